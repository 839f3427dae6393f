import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];
const MAC = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";
const INSTALL = "apt-get update && apt-get install -y chromium";

function find() {
  const dirs = (process.env.PATH ?? "").split(delimiter);
  return [...NAMES.flatMap((name) => dirs.map((dir) => join(dir, name))), MAC].find(existsSync);
}

/** Leaves a browser's path in CHROME_PATH for the tests, installing Debian's Chromium where it can. */
export function setup() {
  const given = process.env.CHROME_PATH;
  if (given && !existsSync(given)) throw new Error(`CHROME_PATH names ${given}, which doesn't exist.`);
  if (!given && !find() && process.getuid?.() === 0 && existsSync("/usr/bin/apt-get")) {
    spawnSync(INSTALL, {
      shell: true,
      stdio: "inherit",
      env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
    });
  }
  const path = given || find();
  if (!path)
    throw new Error(`The tests need Chrome or Chromium. Set CHROME_PATH, or run: sudo sh -c '${INSTALL}'`);
  process.env.CHROME_PATH = path;
}
