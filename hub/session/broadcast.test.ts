import { expect, test } from "vitest";
import { LIMITS } from "../../protocol/limits.ts";
import { framesOf } from "./broadcast.ts";

test("changes are split into frames within the limit, in order, with nothing left out", () => {
  const items = Array.from({ length: 40 }, (_, id) => ({ id, text: "€".repeat(id * 2000) }));
  const frames = framesOf({ items, removed: ["gone"], entries: [] });
  expect(Math.max(...frames.map((frame) => Buffer.byteLength(frame)))).toBeLessThanOrEqual(LIMITS.frameBytes);
  expect(frames.flatMap((frame) => JSON.parse(frame).items)).toEqual(items);
  expect(frames.flatMap((frame) => JSON.parse(frame).removed)).toEqual(["gone"]);
});
