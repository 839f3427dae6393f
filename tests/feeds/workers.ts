import { cpSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect } from "vitest";
import { end, freshEnv, ROOT, start, tempDir } from "../harness/processes.ts";

const CONFIG = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  sockets = [(name = "http", http = (), service = "app")],
  services = [
    (name = "app", worker = (
      modules = [(name = "app.js", esModule = embed "app.js")],
      compatibilityDate = "2026-12-01",
      durableObjectNamespaces = [(className = "Tasks", uniqueKey = "tasks", enableSql = true)],
      durableObjectStorage = (localDisk = "data"),
      bindings = [(name = "TASKS", durableObjectNamespace = "Tasks")],
      tails = ["tail"],
    )),
    (name = "tail", worker = (
      modules = [
        (name = "tail.js", esModule = embed "tail.js"),
        (name = "devpanel-channel/tail", esModule = embed "package.js"),
      ],
      compatibilityDate = "2026-12-01",
      bindings = [
        (name = "DEVPANEL_HUB_URL", fromEnvironment = "DEVPANEL_HUB_URL"),
        (name = "DEVPANEL_TOKEN", fromEnvironment = "DEVPANEL_TOKEN"),
      ],
    )),
    (name = "data", disk = (writable = true)),
    (name = "internet", network = (allow = ["127.0.0.1/32"])),
  ],
);`;

/** Runs the example Worker on workerd, with the built Tail Worker as its tail. Gives the way to stop it. */
export async function startExampleWorker(port: number, hub: string, token: string) {
  const cwd = tempDir("worker");
  cpSync(join(ROOT, "examples/tail-worker"), cwd, { recursive: true });
  cpSync(join(ROOT, "dist/feeds/tail.js"), join(cwd, "package.js"));
  writeFileSync(join(cwd, "config.capnp"), CONFIG);
  const args = ["serve", "config.capnp", "-s", `http=127.0.0.1:${port}`, "-d", `data=${tempDir("data")}`];
  const env = freshEnv({ DEVPANEL_HUB_URL: hub, DEVPANEL_TOKEN: token });
  const child = start(createRequire(import.meta.url)("workerd").default, args, { cwd, env });
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  await expect
    .poll(() =>
      fetch(`http://127.0.0.1:${port}/`).then(
        ({ status }) => status,
        () => log,
      ),
    )
    .toBe(200);
  return () => end(child, "SIGKILL");
}
