// Short here. `npm run soak` runs it with 10,000 items; SOAK_SEED picks another order of faults.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { HubClient } from "../../client/hub-client.ts";
import { nodePlatform } from "../../client/node/platform.ts";
import { startHub } from "../harness/hub.ts";
import { startChannel } from "../harness/mcp.ts";
import { tempDir } from "../harness/processes.ts";
import { startProxy } from "./proxy.ts";

const LONG = import.meta.env.MODE === "soak";
const SEED = process.env.SOAK_SEED ?? "1";
const SENDERS = 5;
const EACH = LONG ? 2000 : 120;
const ROUNDS = LONG ? 12 : 2;
const DEADLINE_MS = LONG ? 900_000 : 180_000;

/** A number below `limit` that depends only on the seed and `label`. */
const roll = (label: string, limit: number) =>
  createHash("sha256").update(`${SEED} ${label}`).digest().readUInt32BE() % limit;
const hasFile = (id: string) => roll(`file ${id}`, 20) === 0;
const contentOf = (id: string) =>
  Buffer.alloc(1 + roll(`size ${id}`, roll(`big ${id}`, 8) ? 20_000 : 3_000_000), id);

/** An evicted object has closed its database, which only Linux shows. Elsewhere, workerd evicts after 10 s. */
async function evicted(pid: number) {
  if (process.platform !== "linux") return pause(12_000);
  const open = () => readdirSync(`/proc/${pid}/fd`).map((fd) => readlinkSync(`/proc/${pid}/fd/${fd}`));
  await expect
    .poll(() => open().filter((path) => /sessions.\w{64}\.sqlite$/.test(path)), {
      timeout: 60_000,
      interval: 200,
    })
    .toEqual([]);
}

test(
  `every acknowledged item is seen, in order and whole, whatever fails (seed ${SEED})`,
  { timeout: DEADLINE_MS + 60_000 },
  async () => {
    const hub = await startHub({ env: { DEVPANEL_RATE_LIMIT: "100000" } });
    const proxy = await startProxy(hub.url);
    const session = await hub.session();
    const setup = { session: session.id, project: tempDir("project"), online: false };
    const connect = () => startChannel({ url: proxy.url, token: hub.token }, setup);
    let channel = await connect();
    let ended = false;
    const deadline = Date.now() + DEADLINE_MS;
    const running = () => !ended && Date.now() < deadline;
    onTestFinished(async () => {
      ended = true;
      await channel.stop();
      proxy.close();
      await hub.stop();
    });

    let acknowledged = 0;
    /** Senders and the reader stop at this count, so that every fault falls among items under way. */
    let allowed = 0;
    let quiet = false;
    let retries = 0;
    async function persist<T>(attempt: () => Promise<T>): Promise<T> {
      for (;;) {
        try {
          return await attempt();
        } catch (error) {
          if (!error.temporary || !running()) throw error;
          retries++;
          await pause(50);
        }
      }
    }
    async function send(sender: number, token: string) {
      const remote = new HubClient({ hub: proxy.url, token }, nodePlatform).session(session.id);
      for (let n = 0; n < EACH; n++) {
        while (running() && (quiet || acknowledged >= allowed)) await pause(10);
        const id = `s${sender}-n${n}`;
        const file =
          hasFile(id) && (await persist(() => remote.upload(`${id}.bin`, new Blob([contentOf(id)]))));
        await persist(() =>
          remote.push({ id, kind: "message", text: `<${id}>`, files: file ? [file.id] : [] }),
        );
        acknowledged++;
      }
    }

    const seen = new Set<string>();
    const wholeFiles = new Set<string>();
    let repeats = 0;
    async function read() {
      while (
        running() &&
        (seen.size < SENDERS * EACH || (await persist(() => session.summary())).queue.waiting > 0)
      ) {
        const { text } = quiet ? { text: "" } : await channel.call("drain").catch(() => ({ text: "" }));
        const ids = [...text.matchAll(/<(s\d-n\d+)>/g)].map(([, id]) => id);
        for (const [path, id] of text.matchAll(/\/\S+\/(s\d-n\d+)\.bin/g))
          if (readFileSync(path).equals(contentOf(id))) wholeFiles.add(id);
        repeats += ids.filter((id) => seen.has(id)).length;
        for (const id of ids) seen.add(id);
        if (ids.length === 0) await pause(20);
      }
    }

    const stall = (then: "resume" | "cut") => async () => {
      const stalled = proxy.stall();
      await pause(300);
      stalled[then]();
    };
    const faults = {
      "kill the hub": () => hub.kill().then(hub.restart),
      "kill the channel": () => channel.kill().then(async () => void (channel = await connect())),
      "cut the sockets": proxy.cut,
      "stall the sockets": stall("resume"),
      "stall, then cut": stall("cut"),
      async "evict the objects"() {
        quiet = true;
        await evicted(hub.pid);
        quiet = false;
      },
    };
    const script = Array.from({ length: ROUNDS }, (_, round) =>
      Object.keys(faults)
        .filter((name) => name !== "evict the objects" || round % 4 === 1)
        .sort((a, b) => roll(`${round} ${a}`, 1e6) - roll(`${round} ${b}`, 1e6)),
    ).flat();
    async function disturb() {
      const stride = (SENDERS * EACH) / (script.length + 1);
      for (const [step, name] of script.entries()) {
        allowed = stride * (step + 2);
        while (running() && acknowledged < stride * (step + 1)) await pause(1);
        await faults[name]();
      }
      allowed = Infinity;
    }

    const tokens = await Promise.all(
      Array.from({ length: SENDERS }, (_, n) => hub.invite(`Sender ${n}`, "operator")),
    );
    await Promise.all([...tokens.map(({ token }, sender) => send(sender, token)), read(), disturb()]);

    const stored = await session.items();
    for (let sender = 0; sender < SENDERS; sender++) {
      const sent = Array.from({ length: EACH }, (_, n) => `s${sender}-n${n}`);
      const own = (id: string) => id.startsWith(`s${sender}-`);
      expect(stored.map(({ id }) => id).filter(own)).toEqual(sent);
      expect([...seen].filter(own)).toEqual(sent);
      expect([...wholeFiles].filter(own)).toEqual(sent.filter(hasFile));
    }
    expect(stored.filter(({ state }) => state !== "seen")).toEqual([]);
    expect(retries).toBeGreaterThan(0);
    if (LONG)
      console.log({ items: stored.length, files: wholeFiles.size, faults: script.length, retries, repeats });
  },
);
