import { strict as assert } from "node:assert";
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "puppeteer-core";
import { launchBrowser } from "../../tests/harness/browser.ts";
import { compare, median, race, rounded, type Report } from "../figures.ts";
import { until, type Rig } from "../rig.ts";

const ROUNDS = 5;
const TICKS = 150;
const TICK_MS = 10;
/** DevTools goes on drawing its console after the page has finished. */
const SETTLE_MS = 700;

async function work(page: Page, sums: number): Promise<number> {
  await sleep(SETTLE_MS);
  return Number(await page.evaluate(`work(${TICKS}, ${sums})`));
}

export async function busy(rig: Rig): Promise<Report> {
  const [hub, site] = [await rig.hub(), await rig.site()];
  const session = await hub.session("bench");
  const channel = await rig.channel(hub, session.id);
  await until("the channel is online", async () => (await session.summary()).online);
  const { page: shared } = await rig.sharedTab(hub.link, `${site}/busy`);
  const browser = await launchBrowser({ extension: false, observe: false });
  rig.later(browser.close);
  const plain = await browser.open(`${site}/busy`);
  await (await plain.openDevTools()).waitForSelector(">>> .main-tabbed-pane");

  // Sizes the sums so that, with only DevTools open, a tick takes about 10 ms.
  let sums = 1_000_000;
  for (let step = 0; step < 3; step++)
    sums = Math.round((sums * TICKS * TICK_MS) / (await work(plain, sums)));

  const [ours = [], alone = []] = await race(ROUNDS, [() => work(shared, sums), () => work(plain, sums)]);
  assert.match(
    (await channel.call("console")).text,
    new RegExp(`tick ${TICKS - 1}`),
    "The logs weren't recorded.",
  );
  assert.match(
    (await channel.call("network", { url: `ping?${TICKS - 1}` })).text,
    /200/,
    "The requests weren't recorded.",
  );
  const name = `only DevTools open, at ${rounded((TICKS * 10 * 1000) / median(alone))} logs a second`;
  return { figures: [compare("A busy page while shared", ours, [{ name, samples: alone }], 1.1)] };
}
