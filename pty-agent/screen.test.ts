import { Unicode11Addon } from "@xterm/addon-unicode11";
import { Terminal } from "@xterm/headless";
import * as fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { Screen } from "./screen.ts";
import { Shell } from "./shell.ts";

const size = { cols: 20, rows: 6 };

async function play(text: string) {
  const terminal = new Terminal({ ...size, allowProposedApi: true });
  terminal.loadAddon(new Unicode11Addon());
  terminal.unicode.activeVersion = "11";
  await new Promise<void>((done) => terminal.write(text, done));
  const { active } = terminal.buffer;
  const lines = Array.from({ length: active.length }, (_, y) =>
    active.getLine(y)?.translateToString().trimEnd(),
  );
  return { lines, type: active.type, cursor: [active.cursorX, active.cursorY], modes: { ...terminal.modes } };
}

async function screenAfter(text: string) {
  let parsed = () => {};
  const screen = new Screen(size, { answer() {}, parsed: () => parsed() });
  await new Promise<void>((done) => ((parsed = done), screen.write(text)));
  return screen;
}

test("a redraw taken anywhere in the output, even inside a sequence, leads to the same screen", async () => {
  const output = [
    ..."$ edit\r\n\x1b]0;a title\x07\x1b[?1049h\x1b[?2004h\x1b[?1002h\x1b[H\x1b[38;2;1;2;3mtop 日本 🙂\x1b[0m",
    ..."\x1b[6;1Hstatus\x1b[2;5r\x1b[5;1Hone\r\ntwo\r\nthree\r\nfour\r\nfive\x1b[3;2H",
  ];
  const whole = await play(output.join(""));
  const cut = fc.integer({ min: 1, max: output.length });
  await fc.assert(
    fc.asyncProperty(cut, fc.nat(9), async (at, unparsed) => {
      const screen = await screenAfter(output.slice(0, at).join(""));
      screen.write(output.slice(at, at + unparsed).join(""));
      expect(await play(screen.redraw() + output.slice(at + unparsed).join(""))).toEqual(whole);
    }),
    { seed: 4, numRuns: 80 },
  );
});

test("a full-screen program's colours don't outlast it", async () => {
  const screen = await screenAfter("$ \x1b[?1049h\x1b[44mblue");
  const terminal = new Terminal({ ...size, allowProposedApi: true });
  await new Promise<void>((done) => terminal.write(`${screen.redraw()}\x1b[?1049lx`, done));
  const cell = terminal.buffer.active.getLine(0)?.getCell(2);
  expect([cell?.getChars(), cell?.isBgDefault()]).toEqual(["x", true]);
});

test("a hidden cursor and the mouse's encoding are restored, until a reset", async () => {
  const modes = "\x1b[?25l\x1b[?1002;1006h\x1b[5 q";
  const redraw = (await screenAfter(modes)).redraw();
  for (const sequence of ["\x1b[?25l", "\x1b[?1006h", "\x1b[5 q"]) expect(redraw).toContain(sequence);
  expect((await screenAfter(`${modes}\x1bc`)).redraw()).not.toMatch(/25l|1006h|5 q/);
});

test("a sequence with an absurd count is passed over", async () => {
  const absurd = [..."bLMSTIZ"].map((final) => `\x1b[20000${final}`).join("");
  const { lines } = await play((await screenAfter(`one${absurd} two\x1b[2b`)).redraw());
  expect(lines.filter(Boolean)).toEqual(["one twooo"]);
});

test("a long redraw over a slow link is sent once", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  let print = (_: string) => {};
  const pty = {
    ...size,
    pid: process.pid,
    onData: (hear) => (print = hear),
    onExit() {},
    pause() {},
    resume() {},
    resize() {},
  };
  const shell = new Shell(pty, { id: "a", session: "shop", label: "", folder: "/", title: "sh" }, () => {});
  const step = 64 * 1024;
  print("\x1b[0m".repeat(2 * step));
  const send = vi.fn();
  shell.attach({ address: "view", send, output() {} }, size);
  for (let seconds = 0; seconds < 20; seconds++) {
    vi.advanceTimersByTime(1000);
    shell.drawn(step);
  }
  expect(send.mock.calls).toEqual([[{ type: "screen", shell: "a" }]]);
});
