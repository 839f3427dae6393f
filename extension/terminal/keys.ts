export type Command = "copy" | "find" | "larger" | "smaller" | "usual-size";

export type KeyAction =
  /** xterm turns it into bytes. */
  | { to: "terminal" }
  /** The browser's own paste, which needs no permission. */
  | { to: "browser" }
  /** The palette's shortcut. */
  | { to: "panel" }
  | { to: "shell"; data: string }
  | { to: "view"; command: Command };

export type Key = Pick<KeyboardEvent, "key" | "code" | "ctrlKey" | "metaKey" | "altKey" | "shiftKey">;

/** Chrome or the panel takes Ctrl with these letters, so Ctrl+Alt stands in. */
export const TAKEN_LETTERS = ["k", "v", "w", "t", "n"];
const SIZES: Record<string, Command> = { "=": "larger", "+": "larger", "-": "smaller", "0": "usual-size" };

export function controlCode(letter: string): string {
  return String.fromCharCode(letter.toUpperCase().charCodeAt(0) - 64);
}

export function routeKey(event: Key, context: { isMac: boolean; hasSelection: boolean }): KeyAction {
  const { ctrlKey, metaKey, altKey, shiftKey } = event;
  const { isMac, hasSelection } = context;
  // On a layout without Latin letters, shortcuts go by the key's place. With Alt, that could be AltGr typing one.
  const byPlace = !altKey && /^[^\p{Script=Latin}\P{L}]$/u.test(event.key);
  const key = (byPlace ? event.code.replace("Key", "") : event.key).toLowerCase();

  // Claude Code reads Alt+Enter as a new line; a terminal can't tell Shift+Enter from Enter.
  if (key === "enter" && shiftKey && !ctrlKey && !altKey && !metaKey) return { to: "shell", data: "\x1b\r" };
  if (ctrlKey && altKey && !shiftKey && TAKEN_LETTERS.includes(key))
    return { to: "shell", data: controlCode(key) };
  if (!(isMac ? metaKey : ctrlKey) || altKey) return { to: "terminal" };

  const size = SIZES[key];
  if (size) return { to: "view", command: size };
  if (event.key.toLowerCase() === "k" && !shiftKey) return { to: "panel" };
  if (key === "v") return { to: "browser" };
  if (key === "c" && (isMac || shiftKey || hasSelection)) return { to: "view", command: "copy" };
  if (key === "f" && (isMac || shiftKey)) return { to: "view", command: "find" };
  return { to: "terminal" };
}
