import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { launchBrowser, openPanel } from "../harness/browser.ts";
import { refOf, send, useRig } from "./rig.ts";

const swagger = (file: string) =>
  readFileSync(createRequire(import.meta.url).resolve(`swagger-ui-dist/${file}`));
const text = { type: "string" };
const API = {
  openapi: "3.0.0",
  info: { title: "Kennel", version: "1" },
  components: { securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Api-Key" } } },
  security: [{ key: [] }],
  paths: {
    "/pets": {
      post: {
        summary: "Add a pet",
        parameters: [
          { name: "owner", in: "query", required: true, schema: text },
          { name: "size", in: "query", schema: { ...text, enum: ["small", "large"] } },
        ],
        requestBody: {
          content: { "application/json": { schema: { type: "object", properties: { name: text } } } },
        },
        responses: { 201: { description: "Added" } },
      },
    },
  },
};
const received: unknown[] = [];
let onHeld = () => {};

const rig = useRig({
  "/docs": `<!doctype html><link rel=stylesheet href=/ui.css><div id=ui></div><script src=/ui.js></script>
    <script>SwaggerUIBundle({ url: "/api.json", dom_id: "#ui", validatorUrl: null })</script>`,
  "/ui.css": send("text/css", swagger("swagger-ui.css")),
  "/ui.js": send("text/javascript; charset=utf-8", swagger("swagger-ui-bundle.js")),
  "/api.json": send("application/json", JSON.stringify(API)),
  "/pets": async (request, response) => {
    received.push([request.url, request.headers["x-api-key"], await json(request)]);
    send("application/json", '{"id":"pet-7731"}', 201)(request, response);
  },
  "/api/ping": send("text/plain", "pong"),
  "/held": () => onHeld(),
  "/second": "<h1>Second tab</h1>",
});
const taskOf = (result: string) => /task_id: (\w+)/.exec(result)?.[1];
const pushed = (words: string) => rig.channel.nextNotification(({ content }) => content.includes(words));
const results = async () =>
  (await (await rig.hub.session(rig.channel.session)).items()).filter(({ kind }) => kind === "result");

test("a tab in the background gives a fresh screenshot and takes a click, and stays in the background", async () => {
  await rig.page.evaluate(`document.body.innerHTML = "<button onclick='this.append(1)'>Clicks: </button>"`);
  const front = await rig.chrome.open(`${rig.site.url}/second`);
  await front.bringToFront();
  await expect.poll(() => rig.page.evaluate("document.hidden")).toBe(true);
  const before = await rig.channel.call("screenshot");
  await rig.page.evaluate(`document.body.style.background = "red"`);
  const after = await rig.channel.call("screenshot");
  expect(after.images[0].data).not.toBe(before.images[0].data);
  await rig.ok("click", { selector: "button" });
  expect(await rig.ok("tree")).toContain("Clicks: 1");
  expect(await front.evaluate("document.hidden")).toBe(false);
  await front.close();
});

test("with the tools alone, a client authorizes and adds a pet in Swagger UI", async () => {
  const ref = async (find: string) => refOf(await rig.ok("tree", { find }), find);
  const click = async (find: string) => rig.ok("click", { selector: await ref(find) });
  await rig.ok("navigate", { url: "/docs" });
  await rig.ok("wait_for", { text: "Add a pet" });
  await click('button "Authorize"');
  await rig.ok("type", { selector: await ref("textbox"), text: "kennel-key" });
  await click('button "Apply credentials"');
  await click('button "Close"');
  await click("Add a pet");
  await rig.ok("wait_for", { text: "Try it out" });
  await click("Try it out");
  await rig.ok("type", { selector: await ref('textbox "owner"'), text: "Ada" });
  await rig.ok("type", { selector: await ref("small | large"), text: "large" });
  await rig.ok("type", { selector: "textarea", text: '{"name": "Rex"}' });
  await click('button "Execute"');
  await rig.ok("wait_for", { text: "pet-7731" });
  expect(received).toEqual([["/pets?owner=Ada&size=large", "kennel-key", { name: "Rex" }]]);
  expect(await rig.ok("network", { method: "POST" })).toContain("/pets?owner=Ada&size=large → 201");
});

test("deferred js answers at once, is listed by status, and pushes its result", async () => {
  await rig.show("<p>Tasks</p>");
  const task = taskOf(
    await rig.ok("js", { code: "await new Promise((go) => (window.go = go)); 'fin' + 'ished'", defer: true }),
  );
  await expect.poll(() => rig.ok("status")).toContain(task);
  await rig.page.waitForFunction("window.go");
  await rig.page.evaluate("go()");
  expect((await pushed("finished")).meta.kind).toBe("result");
  await expect.poll(() => rig.ok("status")).not.toContain(task);
});

test("cancel ends a deferred loop in the page", async () => {
  const code =
    "try { while (true) await new Promise((go) => (window.turning = setTimeout(go, 10))) } finally { window.ended = true }";
  const task_id = taskOf(await rig.ok("js", { code, defer: true }));
  await rig.page.waitForFunction("window.turning");
  await rig.ok("cancel", { task_id });
  await expect.poll(() => rig.page.evaluate("window.ended")).toBe(true);
});

test("repeating js pushes each new value, across a navigation, until it is cancelled", async () => {
  const task_id = taskOf(
    await rig.ok("js", { code: "`says ${document.querySelector('p')?.innerText}`", every: 0.1 }),
  );
  await pushed("says Tasks");
  await rig.show("<p>Later</p>");
  await pushed("says Later");
  await rig.ok("cancel", { task_id });
  expect(await rig.fails("cancel", { task_id })).toContain("No task");
  expect((await results()).filter((item) => item.text === "says Tasks")).toHaveLength(1);
});

test("sendChannel pushes from the code, later too, and the page's scripts can't use it", async () => {
  await rig.show("<button id=b>B</button><iframe src=/second></iframe>");
  await rig.ok("js", {
    code: "sendChannel({ step: 1n }); b.onclick = () => sendChannel('was ' + 'clicked'); 0",
  });
  await pushed('{"step":1n}');
  const reachable = await rig.page.evaluate(`
    for (const frame of [window, frames[0]])
      for (const name of Object.getOwnPropertyNames(frame)) if (/^_/.test(name)) frame[name]?.("forged");
    typeof sendChannel`);
  expect(reachable).toBe("undefined");
  await rig.page.evaluate("b.click()");
  await pushed("was clicked");
  expect(JSON.stringify(await results())).not.toContain("forged");
});

test("watch pushes the requests that match", async () => {
  const task_id = taskOf(await rig.ok("watch", { url_pattern: "/api/*ng" }));
  await rig.page.evaluate(`fetch("/second").then(() => fetch("/api/ping")).then((answer) => answer.text())`);
  const { content, meta } = await pushed("/api/ping → 200");
  expect(meta.kind).toBe("watch");
  expect(content).not.toContain("/second");
  await rig.ok("cancel", { task_id });
});

test("with two people's tabs and DevTools undocked, a call goes to the one that it names, and then to the last one used", async () => {
  const theirs = await launchBrowser();
  onTestFinished(() => theirs.close());
  const second = await theirs.open(`${rig.site.url}/second`);
  const panel = await openPanel(second);
  await panel.connect((await rig.hub.invite("QA", "operator", rig.channel.session)).link);
  await panel.click("Allow control", "switch");
  await expect.poll(async () => (await rig.channel.call("js", { tab: 2, code: "1" })).isError).toBe(false);
  await expect
    .poll(async () => (await rig.channel.call("tree", { tab: 2 })).text)
    .toMatch(/^Tab 2 \(.*, QA\)[^]*Second tab/);
  expect(await rig.ok("js", { code: "location.pathname" })).toMatch(/^Tab 2 [^]*\n\/second\n/);
  expect(await rig.ok("tree", { tab: 1 })).toMatch(/^Tab 1 [^]*button "B"/);

  const held = new Promise<void>((resolve) => (onHeld = resolve));
  const waiting = rig.fails("js", { tab: 2, code: "await fetch('/held')", timeout: 60 });
  await held;
  await second.close();
  expect(await waiting).toMatch(/closed|no longer shared/);
  await expect
    .poll(() => rig.fails("tree", { tab: 2 }))
    .toMatch(/Tab 2 isn't shared now: it was closed[^]*- Tab 1/);
});

test("when the browser goes away in mid-call, the outcome is said to be unknown", async () => {
  const held = new Promise<void>((resolve) => (onHeld = resolve));
  const waiting = rig.fails("js", { code: "await fetch('/held')", timeout: 60 });
  await held;
  rig.chrome.browser.process()?.kill("SIGKILL");
  expect(await waiting).toContain("the outcome is unknown");
});
