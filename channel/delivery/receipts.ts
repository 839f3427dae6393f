import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { newId } from "../../protocol/ids.ts";
import { LIMITS } from "../../protocol/limits.ts";

const RECEIPT = /rcpt-[0-9a-z]{16}/g;
/** How far back a transcript that was already long is read. */
const LOOK_BACK_BYTES = 2 * 1024 * 1024;

interface Listeners {
  seen(ids: string[]): void;
  /** Someone pressed Esc at this time, which no hook reports. */
  interrupted(at: number): void;
}

/** Learns from Claude Code's transcript which notifications reached the model. */
export class Receipts {
  /** Whether Claude Code passes notifications on. It never says, so this is inferred. */
  channels: "unknown" | "on" | "off" = "unknown";
  readonly #listeners: Listeners;
  readonly #issued = new Map<string, string[]>();
  #transcript: { path: string; read?: number } | undefined;
  #scanning = Promise.resolve();

  constructor(listeners: Listeners) {
    this.#listeners = listeners;
  }

  get hasTranscript(): boolean {
    return this.#transcript !== undefined;
  }

  issue(ids: string[]): string {
    const receipt = `rcpt-${newId(16)}`;
    this.#issued.set(receipt, ids);
    for (const oldest of this.#issued.keys()) {
      if (this.#issued.size <= LIMITS.unseenItems) break;
      this.#issued.delete(oldest);
    }
    return receipt;
  }

  follow(path: string): void {
    if (path !== this.#transcript?.path) this.#transcript = { path };
  }

  /** Takes note of the receipts in text that the model is given. */
  findIn(text: string, reachedModel = true): void {
    for (const receipt of text.match(RECEIPT) ?? []) {
      const ids = this.#issued.get(receipt);
      if (!ids) continue;
      this.channels = "on";
      if (!reachedModel) continue;
      this.#issued.delete(receipt);
      this.#listeners.seen(ids);
    }
  }

  /** Reads what the transcript has gained. One that is missing or unreadable has gained nothing. */
  scan(): Promise<void> {
    return (this.#scanning = this.#scanning.then(() => this.#readOn()).catch(() => undefined));
  }

  async #readOn(): Promise<void> {
    const transcript = this.#transcript;
    if (!transcript) return;
    const { size } = await stat(transcript.path);
    if (transcript.read === undefined || transcript.read > size)
      transcript.read = Math.max(0, size - LOOK_BACK_BYTES);
    if (transcript.read === size) return;
    let line = "";
    // One character a byte, so that lengths are offsets. All that is looked for is ASCII.
    for await (const chunk of createReadStream(transcript.path, {
      start: transcript.read,
      encoding: "latin1",
    })) {
      for (const [index, piece] of String(chunk).split("\n").entries()) {
        if (index > 0) {
          this.#readLine(line);
          transcript.read += line.length + 1;
          line = "";
        }
        line += piece;
      }
    }
  }

  #readLine(line: string): void {
    // Claude Code also records a message when it merely queues it for a later turn.
    this.findIn(line, !line.includes('"type":"queue-operation"'));
    if (!line.includes('"text":"[Request interrupted by user')) return;
    this.#listeners.interrupted(Date.parse(/"timestamp":"([^"]+)"/.exec(line)?.[1] ?? ""));
  }
}
