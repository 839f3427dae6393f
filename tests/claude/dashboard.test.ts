import { existsSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { visit } from "../dashboard/visitor.ts";
import { launchBrowser, type TestBrowser } from "../harness/browser.ts";
import { claudeProject } from "../harness/claude.ts";
import { startHub, type TestHub } from "../harness/hub.ts";

let hub: TestHub;
let chrome: TestBrowser;
beforeAll(
  async () => void ([hub, chrome] = await Promise.all([startHub(), launchBrowser({ extension: false })])),
);
afterAll(() => Promise.all([chrome?.close(), hub?.stop()]));

test("from the dashboard, an approver starts a turn, allows one Bash command, denies another and sees the rows", async () => {
  const session = await hub.session();
  const { model, launch, cwd } = await claudeProject(hub, session.id);
  const touch = (file: string) => ({ tool: "Bash", input: { command: `touch ${file}` } });
  model.say(touch("wanted"), touch("unwanted"), "I made one of the two files.");
  const approver = await visit(chrome.browser, (await hub.invite("Olga", "approver", session.id)).link);
  launch();
  await expect.poll(() => approver.text(), { timeout: 60_000 }).toContain("Idle");

  await approver.submit("Message", "Make both files");
  await approver.waitForText("Waiting for an answer");
  await approver.click("Allow");
  await approver.waitForText("Allowed by Olga");
  await approver.click("Deny");
  await approver.waitForText("I made one of the two files.");

  expect([existsSync(join(cwd, "wanted")), existsSync(join(cwd, "unwanted"))]).toEqual([true, false]);
  expect(await approver.text()).toMatch(
    /▸ Bash touch wanted\s+\(ok[^]*▸ Bash touch unwanted\s+\(err\)[^]*Denied by Olga/,
  );
}, 180_000);
