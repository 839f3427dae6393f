const MAC = navigator.userAgent.includes("Macintosh");

export const PALETTE_KEY = MAC ? "⌘K" : "Ctrl+K";

/** On a Mac, Ctrl+K stays the shell's. */
export function isPaletteKey({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): boolean {
  return key.toLowerCase() === "k" && (metaKey || (ctrlKey && !MAC)) && !shiftKey && !altKey;
}

/** Handles Esc before DevTools does, which would open its console drawer. */
export function onEscape(handle: () => void): (event: KeyboardEvent) => void {
  return (event) => {
    if (event.key !== "Escape" || event.isComposing) return;
    event.preventDefault();
    event.stopPropagation();
    handle();
  };
}
