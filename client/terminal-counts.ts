import type { IParser } from "@xterm/headless";

/** Repeat, insert and delete lines, scroll up and down, tab forward and back: xterm does these one at a time. */
const LOOPING = ["b", "L", "M", "S", "T", "I", "Z"];
const LARGEST_COUNT = 10_000;

/** A dozen bytes in a file that someone prints could otherwise keep the emulator busy for an hour. */
export function ignoreHugeCounts(parser: Pick<IParser, "registerCsiHandler">): void {
  for (const final of LOOPING)
    parser.registerCsiHandler({ final }, ([count]) => Number(count) > LARGEST_COUNT);
}
