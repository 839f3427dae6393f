import { setTimeout as sleep } from "node:timers/promises";
import { backoff } from "../client/backoff.ts";
import { HubError } from "../protocol/hub-error.ts";
import { newId } from "../protocol/ids.ts";

const BATCH = { entries: 500, bytes: 500_000 };
const ROOM = { entries: 5000, bytes: 8_000_000 };
/** A request for each line of a busy log would use up the rate limit, which the channel may share. */
const GATHER_MS = 100;

export interface OutboxOptions<T> {
  /** A batch that is tried again keeps its id, so that the hub counts it once. */
  send(entries: T[], batchId: string): Promise<void>;
  /** Called after each attempt, with its failure if it had one. */
  onAttempt(failure?: unknown): void;
  /** Entries that give way to the others when there is no room. */
  isSpare?(entry: T): boolean;
}

/** Sends entries in order and in batches, and keeps a bounded number of them while the hub is away. */
export class Outbox<T> {
  /** How many entries, spare ones aside, were given up. */
  lost = 0;

  readonly #options: OutboxOptions<T>;
  readonly #closed = new AbortController();
  #waiting: { entry: T; bytes: number }[] = [];
  #bytes = 0;
  #failures = 0;
  #sending?: Promise<void>;
  #onProgress?: () => void;

  constructor(options: OutboxOptions<T>) {
    this.#options = options;
  }

  add(entry: T): void {
    if (this.#isFilled(1) && !this.#makeRoom(entry)) return;
    const bytes = Buffer.byteLength(JSON.stringify(entry));
    this.#waiting.push({ entry, bytes });
    this.#bytes += bytes;
    this.#sending ??= this.#sendAll();
  }

  /** Holds a fast writer back while the hub is taking entries, but never while it is away. */
  async room(): Promise<void> {
    while (this.#isFilled(0.1) && this.#failures === 0) {
      await new Promise<void>((resolve) => (this.#onProgress = resolve));
    }
  }

  /** Gives what is waiting this long to be sent, then stops. Says whether all of it was. */
  async close(patienceMs: number): Promise<boolean> {
    const { signal } = this.#closed;
    await Promise.race([this.#sending, sleep(patienceMs, undefined, { signal }).catch(() => undefined)]);
    this.#closed.abort();
    return this.#sending === undefined;
  }

  #isFilled(share: number): boolean {
    return this.#waiting.length >= ROOM.entries * share || this.#bytes >= ROOM.bytes * share;
  }

  #makeRoom(entry: T): boolean {
    const { isSpare = () => false } = this.#options;
    if (isSpare(entry)) return false;
    const spare = this.#waiting.findIndex((waiting) => isSpare(waiting.entry));
    if (spare < 0) this.lost++;
    else this.#bytes -= this.#waiting.splice(spare, 1)[0]?.bytes ?? 0;
    return spare >= 0;
  }

  #takeBatch(): T[] {
    let bytes = 0;
    const end = this.#waiting.findIndex((waiting, index) => {
      if (index === BATCH.entries || bytes >= BATCH.bytes) return true;
      bytes += waiting.bytes;
      return false;
    });
    this.#bytes -= bytes;
    return this.#waiting.splice(0, end < 0 ? Infinity : end).map(({ entry }) => entry);
  }

  async #sendAll(): Promise<void> {
    // Lets the entries of one chunk of input gather into one batch.
    await Promise.resolve();
    while (this.#waiting.length > 0 && !this.#closed.signal.aborted) {
      await this.#sendBatch(this.#takeBatch());
      if (!this.#isFilled(0.1)) await sleep(GATHER_MS);
    }
    this.#sending = undefined;
  }

  async #sendBatch(entries: T[]): Promise<void> {
    const batchId = newId();
    const { signal } = this.#closed;
    while (!signal.aborted) {
      try {
        await this.#options.send(entries, batchId);
        this.#failures = 0;
        return this.#options.onAttempt();
      } catch (error) {
        this.#failures++;
        this.#options.onAttempt(error);
        if (error instanceof HubError && (error.code === "invalid" || error.code === "too_large")) {
          this.lost += entries.length;
          return;
        }
      } finally {
        this.#onProgress?.();
      }
      await sleep(backoff(this.#failures), undefined, { signal, ref: false }).catch(() => undefined);
    }
  }
}
