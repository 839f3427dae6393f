// Installs and builds whatever is missing or out of date. Plain JavaScript with no dependencies,
// because on a fresh clone it runs on the system's Node before anything is installed.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function npm(command) {
  // Progress goes to stderr, so that `npm start -- --json` keeps stdout for its one line.
  const { status } = spawnSync(`npm ${command}`, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  npm("ci --include=dev --ignore-scripts=false --loglevel=error");
}
npm("run --silent prepare");
