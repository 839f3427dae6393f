// Chrome keeps Ctrl+W for itself: no page or panel can cancel it. What a page can do is ask before it
// closes. So the inspected page is made to ask, only while Ctrl is held in the terminal, or every
// reload by a dev server would ask too.

/** The page lets go by itself after this long, in case the panel closes while Ctrl is down. */
const LONGEST_MS = 5000;

function guardSource(ms: number): string {
  return `(() => {
    const key = Symbol.for("devpanel.closeGuard");
    window[key]?.abort();
    const guard = (window[key] = new AbortController());
    addEventListener("beforeunload", (event) => event.preventDefault(), { signal: guard.signal });
    setTimeout(() => guard.abort(), ${ms});
  })()`;
}

export function guardAgainstCtrlW(input: HTMLElement): void {
  // The side panel has no way into the page.
  if (!chrome.devtools) return;
  let guarding = false;
  const follow = (ctrlKey: boolean): void => {
    if (ctrlKey || guarding)
      chrome.devtools.inspectedWindow.eval(guardSource(ctrlKey ? LONGEST_MS : 0), () => {});
    guarding = ctrlKey;
  };
  input.addEventListener("keydown", (event) => follow(event.ctrlKey), true);
  input.addEventListener("keyup", (event) => follow(event.ctrlKey), true);
  input.addEventListener("blur", () => follow(false));
}
