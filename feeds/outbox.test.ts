import { expect, test } from "vitest";
import { Outbox } from "./outbox.ts";

function outboxTo(hub: { up: boolean }) {
  const [sent, batchIds] = [[] as string[], [] as string[]];
  const outbox = new Outbox<string>({
    async send(entries, batchId) {
      batchIds.push(batchId);
      if (!hub.up) throw new Error("away");
      sent.push(...entries);
    },
    isSpare: (entry) => entry === "traffic",
    onAttempt() {},
  });
  return { outbox, sent, batchIds };
}

test("a writer that waits for room loses nothing, however much it writes", async () => {
  const { outbox, sent } = outboxTo({ up: true });
  const entries = Array.from({ length: 20_000 }, (_, n) => `error ${n}`);
  for (const [n, entry] of entries.entries()) {
    outbox.add(entry);
    if (n % 2000 === 0) await outbox.room();
  }
  expect(await outbox.close(60_000)).toBe(true);
  expect(sent).toEqual(entries);
});

test("while the hub is away, traffic gives way to errors, the rest is counted, and a retry keeps its id", async () => {
  const hub = { up: false };
  const { outbox, sent, batchIds } = outboxTo(hub);
  for (let n = 0; n < 6000; n++) outbox.add("traffic");
  for (let n = 0; n < 5010; n++) outbox.add("error");
  await outbox.room();
  hub.up = true;

  expect(await outbox.close(60_000)).toBe(true);
  expect([sent.length, new Set(sent), outbox.lost]).toEqual([5000, new Set(["error"]), 10]);
  expect(batchIds[1]).toBe(batchIds[0]);
});
