// The same views run in two hosts: a DevTools panel and Chrome's side panel. This is all that differs.
import type { Entry, Log } from "har-format";
import type { Recording } from "../view-messages.ts";

export const inDevTools = chrome.devtools !== undefined;

/** Calls back with the tab to show: DevTools' own, or each tab that becomes active beside the side panel. */
export async function followTab(
  show: (tabId: number) => void,
  closed: (tabId: number) => void,
): Promise<void> {
  if (inDevTools) return show(chrome.devtools.inspectedWindow.tabId);
  const [active] = await chrome.tabs.query({ active: true, currentWindow: true });
  if (active?.id !== undefined) show(active.id);
  chrome.tabs.onActivated.addListener(({ tabId, windowId }) => {
    if (windowId === active?.windowId) show(tabId);
  });
  chrome.tabs.onRemoved.addListener(closed);
}

export function followTheme(set: (dark: boolean) => void): void {
  if (inDevTools) {
    set(chrome.devtools.panels.themeName === "dark");
    chrome.devtools.panels.setThemeChangeHandler((name) => set(name === "dark"));
  } else {
    const system = matchMedia("(prefers-color-scheme: dark)");
    set(system.matches);
    system.addEventListener("change", () => set(system.matches));
  }
}

const BODY_WAIT_MS = 2000;
const BODY_CHARS = 1_000_000;

/** What DevTools has recorded since it opened, with the bodies of failed requests. */
export async function recordedHar(): Promise<Recording | undefined> {
  if (!inDevTools) return undefined;
  const { pages, entries } = await new Promise<Log>((resolve) => chrome.devtools.network.getHAR(resolve));
  return { pages, entries: await Promise.all(entries.map(withFailureBody)) };
}

function hasContent(entry: Entry): entry is chrome.devtools.network.Request {
  return "getContent" in entry;
}

function withFailureBody(entry: Entry): Entry | Promise<Entry> {
  const { response } = entry;
  if (response.status < 400 || response.content.size > BODY_CHARS || !hasContent(entry)) return entry;
  return new Promise((resolve) => {
    // A response that is still streaming never yields its content.
    setTimeout(() => resolve(entry), BODY_WAIT_MS);
    entry.getContent((text, encoding) => {
      const content = { ...response.content, ...(text && { text }), ...(encoding && { encoding }) };
      resolve({ ...entry, response: { ...response, content } });
    });
  });
}
