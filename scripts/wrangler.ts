// Runs `wrangler dev` or `wrangler deploy` on the built hub, with telemetry off.
import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const QUIET = {
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
};
const HUB_SETTING = /^DEVPANEL_(SECRET|RATE_LIMIT|RETENTION_DAYS|PUBLIC_URL|GITHUB_\w+)$/;

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

/** The hub's settings go in a private file, because anyone on the machine can read a command line. */
function settingsFlags(): string[] {
  if (!process.env.DEVPANEL_SECRET) {
    if (existsSync(".dev.vars")) return [];
    fail("The hub has no secret. Set DEVPANEL_SECRET to a long random text, here or in .dev.vars.");
  }
  const folder = mkdtempSync(join(tmpdir(), "devpanel-wrangler-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const lines = Object.entries(process.env)
    .filter(([name]) => HUB_SETTING.test(name))
    .map(([name, value = ""]) => `${name}='${value.replaceAll("$", "\\$")}'\n`);
  writeFileSync(join(folder, "hub.env"), lines.join(""), { mode: 0o600 });
  return ["--env-file", join(folder, "hub.env")];
}

const args = process.argv.slice(2);
if (args[0] === "dev") {
  if (args.some((arg) => arg.startsWith("--ip"))) {
    fail(
      "wrangler dev gives stored data to whoever reaches it, so it stays on loopback. Use `devpanel up --host`.",
    );
  }
  args.push("--ip", "127.0.0.1", "--var", "DEVPANEL_LOOPBACK:1", ...settingsFlags());
}

const wrangler = spawn(process.execPath, ["node_modules/wrangler/bin/wrangler.js", ...args], {
  stdio: "inherit",
  env: { ...process.env, ...QUIET },
});
for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => wrangler.kill(signal));
wrangler.on("exit", (code) => process.exit(code ?? 1));
