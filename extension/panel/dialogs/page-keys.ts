// A pick is a click in the page, which leaves the keyboard there, and Chrome lets no panel take it back.
// So until the person clicks again, what they type in the page is passed on to the note.
import { newId } from "../../../protocol/ids.ts";

export type PageKey = { insert: string } | { key: "Enter" | "Escape" | "Backspace" } | { ended: true };

/** Runs in each frame's isolated world, so it can refer to nothing outside itself. */
function relay(name: string): void {
  chrome.runtime.onConnect.addListener(function serve(port) {
    if (port.name !== name) return;
    chrome.runtime.onConnect.removeListener(serve);
    const stop = new AbortController();
    port.onDisconnect.addListener(() => stop.abort());

    function on<T extends keyof WindowEventMap>(
      type: T,
      read: (event: WindowEventMap[T]) => PageKey | undefined,
    ): void {
      const listener = (event: WindowEventMap[T]): void => {
        // A note counts as the person's own words, so the page's scripts mustn't be able to write one.
        const typed = event.isTrusted && read(event);
        if (!typed) return;
        port.postMessage(typed);
        if ("ended" in typed) return stop.abort();
        event.preventDefault();
        event.stopImmediatePropagation();
      };
      addEventListener(type, listener, { capture: true, signal: stop.signal });
    }

    on("pointerdown", () => ({ ended: true }));
    on("paste", ({ clipboardData }) => ({ insert: clipboardData?.getData("text/plain") ?? "" }));
    on("keydown", ({ key, ctrlKey, metaKey, altKey, shiftKey, isComposing }) => {
      // AltGr comes as Ctrl+Alt.
      if (metaKey || (ctrlKey && !altKey) || isComposing) return undefined;
      if (key === "Tab") return { ended: true };
      if (key === "Enter" && shiftKey) return { insert: "\n" };
      if (key === "Enter" || key === "Escape" || key === "Backspace") return { key };
      return [...key].length === 1 ? { insert: key } : undefined;
    });
  });
}

/** Passes on a tab's keys from `onStart` until the returned function is called. */
export function borrowKeys(tabId: number, onStart: () => void, onKey: (key: PageKey) => void): () => void {
  const name = `keys ${newId()}`;
  const opening = chrome.scripting
    .executeScript({ target: { tabId, allFrames: true }, injectImmediately: true, func: relay, args: [name] })
    .then(() => {
      const port = chrome.tabs.connect(tabId, { name });
      port.onMessage.addListener(onKey);
      port.onDisconnect.addListener(() => (void chrome.runtime.lastError, onKey({ ended: true })));
      onStart();
      return port;
    })
    // Where Chrome allows no script, the note box is one click away.
    .catch(() => undefined);
  return () => void opening.then((port) => port?.disconnect());
}
