import { strict as assert } from "node:assert";
import { copyFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { workerdConfig } from "../../cli/up/workerd-config.ts";
import { end, start, tempDir, waitForOutput } from "../../tests/harness/processes.ts";
import { amount, compare, race, timed, type Report } from "../figures.ts";
import type { Rig } from "../rig.ts";
import { itemsOf, postMany, type Endpoint } from "../traffic.ts";

const ROUNDS = 5;
const ITEMS = 1000;

async function bareObject(rig: Rig): Promise<string> {
  const dir = tempDir("bare");
  writeFileSync(join(dir, "config.capnp"), workerdConfig([]));
  copyFileSync(join(import.meta.dirname, "../bare/inserts.js"), join(dir, "worker.js"));
  const args = ["serve", "config.capnp", "--control-fd=1", "-s", "http=127.0.0.1:0", "-d", "data=.", "-d", "assets=."];
  const child = start(createRequire(import.meta.url)("workerd").default, args, { cwd: dir });
  rig.later(() => end(child, "SIGKILL"));
  return `http://127.0.0.1:${(await waitForOutput(child, /"port":(\d+)/))[1]}`;
}

export async function throughput(rig: Rig): Promise<Report> {
  const hub = await rig.hub();
  const session = await hub.session();
  const url = await bareObject(rig);
  const rate = (endpoint: Endpoint) => async (): Promise<number> =>
    (ITEMS * 1000) / (await timed(() => postMany(endpoint, ITEMS)))[0];
  const [ours = [], bare = []] = await race(ROUNDS, [rate(itemsOf(session)), rate({ url, token: hub.token })]);

  const stored = [(await session.summary()).queue.waiting, await (await fetch(url)).json()];
  assert.deepEqual(stored, [(ROUNDS + 1) * ITEMS, (ROUNDS + 1) * ITEMS]);
  const figure = compare("Items a second in one session", ours, [{ name: "bare inserts", samples: bare }], 0, amount("/s"));
  return { figures: [{ ...figure, target: { atLeast: 0.3 } }] };
}
