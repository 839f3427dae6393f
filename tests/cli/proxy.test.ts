import { once } from "node:events";
import { createServer, request } from "node:http";
import { connect } from "node:net";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startHub } from "../harness/hub.ts";
import { startChannel } from "../harness/mcp.ts";
import { freshEnv, runCli } from "../harness/processes.ts";

let hub;
let proxy;
let proxyUrl;
const tunnels = [];

// One server plays a reverse proxy that serves the hub under /team/hub, and a forward proxy. As the
// latter it leads every tunnel to itself, so the name hub.test is never looked up.
beforeAll(async () => {
  hub = await startHub();
  const target = new URL(hub.url);
  const forward = ({ method, url, headers }) =>
    request(hub.url + url.replace(/^\/team\/hub/, ""), {
      method,
      headers: { ...headers, host: target.host },
    });
  const join = (a, b) =>
    a
      .on("error", () => b.destroy())
      .pipe(b)
      .on("error", () => a.destroy())
      .pipe(a);
  proxy = createServer((incoming, outgoing) => {
    if (!incoming.url.startsWith("/team/hub/")) return outgoing.writeHead(404).end();
    incoming
      .pipe(forward(incoming))
      .on("response", (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)));
  });
  proxy.on("upgrade", (incoming, socket) => {
    const upstream = forward(incoming).end();
    upstream.on("upgrade", ({ headers }, other, head) => {
      const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
      socket.write(`HTTP/1.1 101 Switching Protocols\r\n${lines.join("")}\r\n`);
      socket.write(head);
      join(socket, other);
    });
  });
  proxy.on("connect", ({ url }, socket) => {
    tunnels.push(url);
    if (url.endsWith(":443")) return socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    join(socket, connect(proxy.address().port, "127.0.0.1"));
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  proxyUrl = `http://127.0.0.1:${proxy.address().port}`;
});
afterAll(() => (proxy?.close(), hub?.stop()));

const sessions = (url, extra) =>
  runCli(["sessions"], { env: freshEnv({ DEVPANEL_HUB_URL: url, DEVPANEL_TOKEN: hub.token, ...extra }) });

test("a hub URL may have a path prefix, a trailing slash, a ws scheme or none", async () => {
  for (const scheme of ["ws://", ""]) {
    expect(await sessions(`${proxyUrl.replace("http://", scheme)}/team/hub/`)).toMatchObject({ code: 0 });
  }
  expect((await sessions(proxyUrl)).stderr).toMatch(/HTTP 404.*check the URL/);
});

test("the channel's socket and requests go through the proxy", async ({ onTestFinished }) => {
  const session = await hub.session();
  await session.push({ kind: "message", text: "by proxy" });
  const env = { DEVPANEL_HUB_URL: "ws://hub.test:8787/team/hub", HTTP_PROXY: proxyUrl };
  const channel = await startChannel(hub, { session: session.id, env });
  onTestFinished(() => channel.stop());
  expect((await channel.nextNotification()).content).toContain("by proxy");
  expect(tunnels).toContain("hub.test:8787");
});

test("an https hub is reached by HTTPS_PROXY, and loopback never is", async () => {
  expect((await sessions("hub.test", { HTTPS_PROXY: proxyUrl })).stderr).toContain("403");
  expect(tunnels.splice(0)).toContain("hub.test:443");
  expect(await sessions(hub.url, { HTTP_PROXY: proxyUrl, HTTPS_PROXY: proxyUrl })).toMatchObject({ code: 0 });
  expect(tunnels).toEqual([]);
});

test("NO_PROXY takes a host past the proxy", async () => {
  // This spelling of 127.0.0.1 isn't taken for loopback, so only NO_PROXY can exempt it.
  const url = `http://[::ffff:7f00:1]:${proxy.address().port}/team/hub`;
  tunnels.length = 0;
  await sessions(url, { HTTP_PROXY: proxyUrl, NO_PROXY: "example.test,[::ffff:7f00:1]" });
  expect(tunnels).toEqual([]);
  await sessions(url, { HTTP_PROXY: proxyUrl, NO_PROXY: "example.test" });
  expect(tunnels).not.toEqual([]);
});

test("a proxy that can't be used is named without its password, and doesn't end the channel", async ({
  onTestFinished,
}) => {
  const env = { DEVPANEL_HUB_URL: "hub.test", HTTPS_PROXY: "http://me:hunter2@no such" };
  const channel = await startChannel(hub, { env, online: false });
  onTestFinished(() => channel.stop());
  await expect.poll(async () => (await channel.call("status")).text).toContain("the proxy in HTTPS_PROXY");
  expect((await channel.call("status")).text).not.toContain("hunter2");
});
