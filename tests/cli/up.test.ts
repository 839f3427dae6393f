import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, utimesSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { findRunningHub, takeLock } from "../../cli/up/lock.ts";
import { SessionSocket } from "../../client/session-socket.ts";
import { startHub } from "../harness/hub.ts";
import { CLI, end, freshEnv, runCli, spawnCli, tempDir, waitForOutput } from "../harness/processes.ts";

const isUp = (url) =>
  fetch(`${url}/healthz`).then(
    (response) => response.ok,
    () => false,
  );

async function up(args, env = freshEnv()) {
  const child = spawnCli(["up", "--json", "--port", "0", ...args], { env });
  onTestFinished(() => end(child));
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  const ready = JSON.parse((await waitForOutput(child, /.*\n/))[0]);
  return { child, ready, stderr: () => stderr, dir: join(env.DEVPANEL_HOME, "hub") };
}

test("a hub in the background holds its lock, keeps its secrets to its owner, and stops with down", async () => {
  const env = freshEnv({ DEVPANEL_HOME: join(tempDir(), "a long name ".repeat(12).trim()) });
  onTestFinished(async () => void (await runCli(["down"], { env })));
  const started = await runCli(["start", "--background", "--port", "0", "--no-terminal", "--json"], { env });
  const { url, token, link, extension } = JSON.parse(started.stdout);
  expect(link).toBe(`${url}/join#${token}`);
  expect(extension).toMatch(/dist.extension$/);
  expect(await runCli(["push", "hello"], { env })).toMatchObject({ code: 0 });

  const second = await runCli(["up", "--port", "0"], { env });
  expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining(`already running at ${url}`) });

  const files = readdirSync(env.DEVPANEL_HOME, { recursive: true }).map((name) =>
    join(env.DEVPANEL_HOME, name),
  );
  expect(files.filter((path) => !path.endsWith(".sock") && statSync(path).mode & 0o077)).toEqual([]);
  const holders = files.filter((path) => statSync(path).isFile() && readFileSync(path).includes(token));
  expect(holders.map((path) => path.slice(env.DEVPANEL_HOME.length)).sort()).toEqual([
    "/hub/admin-token",
    "/login.json",
  ]);

  expect((await runCli(["down"], { env })).stdout).toBe("Stopped the hub.\n");
  expect(await isUp(url)).toBe(false);
  expect((await runCli(["down"], { env })).stdout).toBe("No hub is running here.\n");
});

test("an open socket doesn't hold up a stop, and a restart keeps the data and the token", async () => {
  const hub = await startHub();
  onTestFinished(hub.stop);
  const session = await hub.session();
  await session.push({ kind: "message", text: "kept" });
  const socket = new SessionSocket(session, { as: "view" });
  onTestFinished(() => socket.close());
  await new Promise((resolve) => socket.on("welcome", resolve));
  await hub.restart();
  expect(await session.items()).toMatchObject([{ text: "kept" }]);
  expect(JSON.parse(readFileSync(join(hub.home, "login.json"), "utf8")).token).toBe(hub.token);
  expect(hub.log()).not.toContain(hub.token);
});

test("killing up leaves no workerd behind, and no lock in the way", async () => {
  const env = freshEnv();
  const first = await up(["--no-terminal"], env);
  await end(first.child, "SIGKILL");
  await expect.poll(() => isUp(first.ready.url)).toBe(false);

  const second = await up(["--no-terminal"], env);
  second.child.kill("SIGINT");
  expect(await once(second.child, "exit")).toEqual([0, null]);
  expect(existsSync(join(second.dir, "devpanel-hub.sock"))).toBe(false);
});

test("of several hubs that start at once after a crash, one gets the lock", async () => {
  const { child, dir } = await up(["--no-terminal"]);
  await end(child, "SIGKILL");
  mkdirSync(join(dir, "taking-lock"));
  utimesSync(join(dir, "taking-lock"), 0, 0);

  const winners = await Promise.all(
    [1, 2, 3].map(async (pid) => {
      const lock = await takeLock(dir, () => {});
      if ("url" in lock) return lock.pid;
      lock.publish({ url: "", token: "", pid, workerdPid: 0 });
      return pid;
    }),
  );
  expect(new Set(winners).size).toBe(1);
});

test("with terminals on, a crashed workerd is started again on the same port", async () => {
  const { ready, dir } = await up([]);
  const { workerdPid } = await findRunningHub(dir);
  process.kill(workerdPid, "SIGKILL");
  await expect.poll(async () => (await findRunningHub(dir)).workerdPid).not.toBe(workerdPid);
  expect(await isUp(ready.url)).toBe(true);
});

test("--inspect opens two debuggers on loopback", async () => {
  const { stderr } = await up(["--no-terminal", "--inspect"]);
  await expect.poll(stderr).toContain("chrome://inspect");
  for (const address of /hub (127\.0\.0\.1:\d+), PTY agent (127\.0\.0\.1:\d+)/.exec(stderr()).slice(1)) {
    const [target] = await (await fetch(`http://${address}/json/list`)).json();
    expect(target.webSocketDebuggerUrl).toMatch(/^ws:/);
  }
});

test("a taken port gets one line, and a host beyond loopback a warning first", async () => {
  const server = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const port = String(server.address().port);
  const { code, stderr } = await runCli(["up", "--port", port]);
  expect(code).toBe(1);
  expect(stderr).toMatch(new RegExp(`^devpanel: Port ${port} is already in use.*--port.*\n$`));
  // The taken port keeps this hub from ever listening beyond loopback.
  expect((await runCli(["up", "--port", port, "--host", "0.0.0.0"])).stderr).toMatch(
    /without TLS.*reverse proxy/,
  );
});

test("up prints a command that works where devpanel isn't on the PATH", async () => {
  const child = spawnCli(["up", "--port", "0", "--no-terminal"], { env: freshEnv({ PATH: tempDir() }) });
  onTestFinished(() => end(child));
  expect((await waitForOutput(child, /node .* claude\n/))[0]).toContain(CLI);
});

test("a retention that isn't a number stops the hub, rather than falling back to 14 days", async () => {
  const env = freshEnv({ DEVPANEL_RETENTION_DAYS: "90d" });
  expect(await runCli(["up", "--port", "0"], { env })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("DEVPANEL_RETENTION_DAYS must be"),
  });
});
