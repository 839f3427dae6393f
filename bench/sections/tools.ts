import { openSidePanel } from "../../tests/harness/browser.ts";
import { chromeDevtools, installPeers, playwright, type Driver } from "../drivers.ts";
import { ACTS, driveSharedTab, runErrand, type Act, type Errand } from "../errand.ts";
import {
  amount,
  compare,
  inTurn,
  markdownTable,
  rounded,
  timing,
  type Entrant,
  type Figure,
  type Report,
} from "../figures.ts";
import { SUBJECTS } from "../pages.ts";
import type { Rig } from "../rig.ts";
import { residentMb } from "../usage.ts";

const ROUNDS = 9;
const TARGETS: Record<Act, number> = {
  js: 0.25,
  click: 0.6,
  type: 0.6,
  tree: 0.6,
  navigate: 0.9,
  screenshot: 0.9,
};

export async function tools(rig: Rig): Promise<Report> {
  installPeers();
  const [hub, site] = [await rig.hub(), await rig.site()];
  const ours = await driveSharedTab(rig, hub, `${site}/form`);
  const peers: Driver[] = [];
  for (const waits of [true, false])
    peers.push(await chromeDevtools(rig, { waits }), await playwright(rig, { waits }));
  // Only shown, never scored: it tells what DevTools, which the peers don't open, adds to each call.
  const beside = await driveSharedTab(rig, await rig.hub(), `${site}/form`, openSidePanel);
  const all = [ours, { ...beside, name: "devpanel, from the side panel" }, ...peers];

  const figures: Figure[] = [];
  const details: string[] = [];
  for (const subject of SUBJECTS) {
    const errands = new Map(all.map((driver) => [driver, new Array<Errand>()]));
    for (let round = 0; round <= ROUNDS; round++) {
      for (const driver of inTurn(all, round))
        errands.get(driver)?.push(await runErrand(driver, site, subject));
    }
    // The first round only warms up.
    const samples = (driver: Driver, key: keyof Errand): number[] =>
      errands
        .get(driver)
        ?.slice(1)
        .map((errand) => errand[key]) ?? [];
    const rivals = (key: keyof Errand): Entrant[] =>
      peers.map((peer) => ({ name: peer.name, samples: samples(peer, key) }));
    figures.push(
      ...ACTS.map((act) =>
        compare(`\`${act}\`, ${subject.name}`, samples(ours, act), rivals(act), TARGETS[act]),
      ),
      compare(`\`tree\` size, ${subject.name}`, samples(ours, "treeKb"), rivals("treeKb"), 0.6, amount("KB")),
    );
    const rows = all.map((driver) => [
      driver.name,
      ...ACTS.map((act) => timing(samples(driver, act))),
      amount("KB")(samples(driver, "treeKb")),
    ]);
    details.push(markdownTable([subject.name, ...ACTS, "tree size"], rows));
  }

  const memory = peers.map(({ name, server }) => ({ name, samples: [residentMb(server.pid)] }));
  const hubMb = residentMb(hub.pid);
  figures.push(
    compare("Channel's memory after those calls", [residentMb(ours.server.pid)], memory, 0.65, amount("MB")),
    {
      measure: "Hub's memory after those calls",
      ours: `${rounded(hubMb)} MB`,
      value: hubMb,
      unit: "MB",
    },
  );
  return { figures, details: details.join("\n\n") };
}
