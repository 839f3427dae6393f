import * as fc from "fast-check";
import { expect, test } from "vitest";
import { LINE_CHARS, LineReader } from "./lines.ts";

const LINES = ["Error: café is €5", "", "    at pay (a.js:1:1)"];
const utf16 = (text: string) => Buffer.from(text, "utf16le");

function read(bytes: Buffer, size: number, reader = new LineReader()) {
  const lines: string[] = [];
  for (let at = 0; at < bytes.length; at += size) lines.push(...reader.write(bytes.subarray(at, at + size)));
  return [...lines, ...reader.end()];
}

test("every encoding and line end gives the same lines, however the bytes are chunked", async () => {
  const encode = fc.constantFrom(Buffer.from, utf16, (text: string) => utf16(text).swap16());
  const [mark, end] = [fc.constantFrom("", "\ufeff"), fc.constantFrom("\n", "\r\n", "\r")];
  await fc.assert(
    fc.property(encode, mark, end, fc.integer({ min: 1, max: 9 }), (encode, mark, end, size) => {
      const reader = new LineReader();
      expect(read(encode(mark + LINES.join(end)), size, reader)).toEqual(LINES);
      expect(reader.undecodable).toBeUndefined();
    }),
    { seed: 6, numRuns: 300 },
  );
});

test("a code page is read when it is named, and pointed out when it isn't", () => {
  const bytes = Buffer.from("ok\nError: caf\xe9 is \x805\n", "latin1");
  expect(read(bytes, 5, new LineReader("windows-1252"))).toEqual(["ok", LINES[0]]);

  const reader = new LineReader();
  expect(read(bytes, 100, reader)).toHaveLength(2);
  expect(reader.undecodable).toEqual({ line: 2, encoding: "utf-8" });
  expect(() => new LineReader("klingon")).toThrow("isn't a known text encoding");
});

test("a line that never ends is cut, and the next is whole", () => {
  const lines = read(Buffer.from(`${"x".repeat(3 * LINE_CHARS)}\nnext`), 65_536);
  expect(lines.map((line) => line.length)).toEqual([LINE_CHARS, 4]);
});
