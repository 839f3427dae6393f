import { createParser } from "eventsource-parser";
import { setTimeout as sleep } from "node:timers/promises";
import { backoff } from "../../client/backoff.ts";
import { nodePlatform } from "../../client/node/platform.ts";
import { messageOf } from "../../protocol/hub-error.ts";
import { LINE_CHARS } from "./lines.ts";

export interface SseOptions {
  url: string;
  headers: Record<string, string>;
  signal: AbortSignal;
  onLines(lines: string[]): Promise<void>;
  say(notice: string): void;
}

/** A connection that lasted this long was working, even if it was silent. */
const STEADY_MS = 10_000;

/** Trying again wouldn't help. */
class Refused extends Error {}

/** Follows a stream of server-sent events until `signal`, resuming from the last id after each break. */
export async function followSse(options: SseOptions): Promise<void> {
  const { signal, say } = options;
  const progress = { lastId: "", isNews: true };
  let failures = 0;
  while (!signal.aborted) {
    const began = Date.now();
    const cause = await readStream(options, progress).then(
      () => "it ended",
      (error: unknown) => (error instanceof Refused ? Promise.reject(error) : messageOf(error)),
    );
    if (progress.isNews && !signal.aborted) say(`Lost the event stream (${cause}). Reconnecting.`);
    failures = progress.isNews || Date.now() - began > STEADY_MS ? 0 : failures + 1;
    progress.isNews = false;
    await sleep(backoff(failures), undefined, { signal }).catch(() => undefined);
  }
}

async function readStream(
  { url, headers, signal, onLines }: SseOptions,
  progress: { lastId: string; isNews: boolean },
): Promise<void> {
  const request = new AbortController();
  const stop = (): void => request.abort();
  signal.addEventListener("abort", stop);
  try {
    const { status, body } = await nodePlatform.request({
      method: "GET",
      url,
      signal: request.signal,
      headers: {
        accept: "text/event-stream",
        ...headers,
        ...(progress.lastId && { "last-event-id": progress.lastId }),
      },
    });
    if (status >= 500 || status === 429 || status === 408) throw new Error(`HTTP ${status}`);
    if (status !== 200) {
      throw new Refused(`The event stream answered HTTP ${status}. Check its URL, or sign in with --header.`);
    }
    const messages: string[] = [];
    const parser = createParser({
      onEvent: ({ id, data }) => {
        if (id !== undefined && /^[ -~]{0,500}$/.test(id)) progress.lastId = id;
        messages.push(data);
      },
    });
    const decoder = new TextDecoder();
    let unfinished = 0;
    for await (const chunk of body) {
      parser.feed(decoder.decode(chunk, { stream: true }));
      unfinished = messages.length > 0 ? 0 : unfinished + chunk.length;
      if (unfinished > 4 * LINE_CHARS) throw new Error("an event was over 4 MB");
      if (messages.length === 0) continue;
      progress.isNews = true;
      await onLines(messages.splice(0).flatMap((data) => data.split("\n")));
    }
  } finally {
    signal.removeEventListener("abort", stop);
    stop();
  }
}
