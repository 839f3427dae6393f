import { expect, test } from "vitest";
import { routeKey } from "./keys.ts";

test.each([
  ["Escape", {}, { to: "terminal" }],
  ["Ctrl+c", {}, { to: "terminal" }],
  ["Ctrl+f", {}, { to: "terminal" }],
  ["Ctrl+Shift+_", {}, { to: "terminal" }],
  ["Ctrl+Alt+@", {}, { to: "terminal" }],
  ["Ctrl+c", { hasSelection: true }, { to: "view", command: "copy" }],
  ["Ctrl+Shift+F", {}, { to: "view", command: "find" }],
  ["Ctrl+v", {}, { to: "browser" }],
  ["Ctrl+м", {}, { to: "browser" }],
  ["Ctrl+Alt+м", {}, { to: "terminal" }],
  ["Ctrl+k", {}, { to: "panel" }],
  ["Ctrl+Alt+k", {}, { to: "shell", data: "\x0b" }],
  ["Ctrl+Alt+w", {}, { to: "shell", data: "\x17" }],
  ["Shift+Enter", {}, { to: "shell", data: "\x1b\r" }],
  ["Ctrl+k", { isMac: true }, { to: "terminal" }],
  ["Ctrl+c", { isMac: true, hasSelection: true }, { to: "terminal" }],
  ["Meta+k", { isMac: true }, { to: "panel" }],
  ["Meta+f", { isMac: true }, { to: "view", command: "find" }],
])("%s with %o", (chord, context, action) => {
  const [ctrlKey, metaKey, altKey, shiftKey] = ["Ctrl", "Meta", "Alt", "Shift"].map((name) =>
    chord.includes(name),
  );
  const event = { key: chord.split("+").at(-1), code: "KeyV", ctrlKey, metaKey, altKey, shiftKey };
  expect(routeKey(event, { isMac: false, hasSelection: false, ...context })).toEqual(action);
});
