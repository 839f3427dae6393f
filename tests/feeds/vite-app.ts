import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { end, freePort, ROOT, start, tempDir, waitForOutput, type Env } from "../harness/processes.ts";

/** Another release's folder can be named, to run the same stories on it. */
const VITE = process.env.DEVPANEL_TEST_VITE ?? join(ROOT, "node_modules/vite");
export const VITE_BIN = join(VITE, "bin/vite.js");

/** A copy of the example as a project of its own, with the built package installed. */
export function copyExample(): string {
  const dir = tempDir("shop");
  cpSync(join(ROOT, "examples/vite-app"), dir, { recursive: true });
  writeFileSync(join(dir, "package.json"), '{"type": "module"}');
  mkdirSync(join(dir, ".git"));
  for (const part of ["package.json", "dist/feeds"]) {
    cpSync(join(ROOT, part), join(dir, "node_modules/devpanel-channel", part), { recursive: true });
  }
  symlinkSync(VITE, join(dir, "node_modules/vite"));
  return dir;
}

export interface DevServer {
  url: string;
  log(): string;
  stop(): Promise<void>;
}

export async function startVite(cwd: string, env: Env, args: string[] = []): Promise<DevServer> {
  const port = await freePort();
  const child = start(
    process.execPath,
    [VITE_BIN, "--host", "127.0.0.1", "--port", `${port}`, "--strictPort", ...args],
    {
      cwd,
      env: { ...env, NO_COLOR: "1" },
    },
  );
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (log += chunk));
  await waitForOutput(child, /ready in/);
  return { url: `http://127.0.0.1:${port}`, log: () => log, stop: () => end(child) };
}
