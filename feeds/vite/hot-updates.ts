import { setTimeout as sleep } from "node:timers/promises";
import { isStale, type Frame } from "./frames.ts";

export const QUIET_MS = 2000;

/** When files were last hot-updated, and so which errors are the noise of modules being swapped. */
export class HotUpdates {
  #recent: { file: string; at: number }[] = [];

  record(file: string, at: number): void {
    this.#recent = [...this.#recent.slice(-99), { file, at }];
  }

  /** The time of the update in whose wake `at` falls, if it does. */
  before(at: number): number | undefined {
    return this.#recent.findLast((update) => update.at <= at && at < update.at + QUIET_MS)?.at;
  }

  changedSince(file: string, at: number): boolean {
    return this.#recent.some((update) => update.file === file && update.at > at);
  }

  /** Whether an error in the wake of an update still stands, rather than being the noise of the swap. */
  persists(frames: Frame[], isUncaught: boolean, pageLoadedAt: number, updatedAt: number): boolean {
    if (frames.some((frame) => isStale(frame, pageLoadedAt))) return false;
    if (pageLoadedAt >= updatedAt || frames.some(({ version }) => version > updatedAt - QUIET_MS))
      return true;
    // A framework renders later, so new code can crash an unchanged child and appear in none of its frames.
    const isLastSave = this.#recent.at(-1)?.at === updatedAt;
    return isUncaught && isLastSave && frames.some(({ module }) => module);
  }

  /** Waits out the update, since the next save of a series often mends what this one broke. */
  settled(updatedAt: number): Promise<void> {
    return sleep(Math.max(0, updatedAt + QUIET_MS - Date.now()), undefined, { ref: false });
  }
}
