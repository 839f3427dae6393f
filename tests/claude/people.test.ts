import { existsSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchBrowser, openPanel, servePages } from "../harness/browser.ts";
import { claudeProject } from "../harness/claude.ts";
import { startHub, type TestHub } from "../harness/hub.ts";

let hub: TestHub;
beforeAll(async () => void (hub = await startHub()));
afterAll(() => hub.stop());

test("an element picked in DevTools wakes an idle Claude, and its reply shows in the panel", async () => {
  const session = await hub.session();
  const { model, launch } = await claudeProject(hub, session.id);
  const claude = launch();
  const site = await servePages({ "/": `<button class="checkout">Check out</button>` });
  const chrome = await launchBrowser();
  onTestFinished(async () => void (await Promise.all([chrome.close(), site.close()])));
  const panel = await openPanel(await chrome.open(site.url));
  await panel.connect((await hub.invite("QA", "operator", session.id)).link);
  await claude.shows("for shortcuts");

  model.say(async () => {
    const chat_id = /too close to the edge \(.*from QA.*item (\w+)\)/.exec(model.requests[0].text)?.[1];
    return {
      tool: "mcp__devpanel__reply",
      input: { chat_id, text: "Moved it **in** a little.", resolved: true },
    };
  });
  await panel.pick("button", "too close to the edge");
  await panel.waitForText("Moved it in a little.");
  expect(await session.items()).toMatchObject([{ kind: "element", from: "QA", state: "resolved" }]);
});

test("a prompt that is answered in the terminal disappears, and after Esc the doorbell still works", async () => {
  const session = await hub.session();
  const { model, launch, devpanel, cwd } = await claudeProject(hub, session.id);
  // With the hooks both installed and passed by `devpanel claude`, each must still run once.
  expect(await devpanel("install-hooks")).toMatchObject({ code: 0 });
  const approvals = () =>
    expect.poll(async () =>
      (await session.timeline({ kind: "approval" })).entries.map(({ status }) => status),
    );
  const claude = launch();
  await claude.shows("for shortcuts");
  model.say(
    ...["yes", "no"].map((name) => ({ tool: "Bash", input: { command: `touch ${name}` } })),
    "Awake.",
  );
  await claude.submit("make two files");

  await approvals().toEqual(["pending"]);
  await claude.shows("Do you want to proceed?");
  await claude.answer("\r", () => existsSync(join(cwd, "yes")));
  await approvals().toEqual(["pending", "withdrawn"]);
  await claude.shows("touch no");
  await claude.answer("\x1b", () => claude.screen().includes("Interrupted"));
  await approvals().toEqual(["withdrawn", "withdrawn"]);
  expect(existsSync(join(cwd, "no"))).toBe(false);

  await session.push({ kind: "message", text: "still there?" });
  await claude.shows("Awake.");
  const { entries } = await session.timeline({ kind: "tool" });
  expect(entries).toMatchObject([
    { summary: "touch no", status: "err" },
    { summary: "touch yes", status: "ok" },
  ]);
  await expect.poll(async () => (await session.summary()).peers[0].state).toBe("idle");
  expect((await session.timeline({ kind: "words" })).entries).toMatchObject([{ text: "Awake." }]);
});
