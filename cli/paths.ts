import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";

/** The running bundle, behind whatever link npm made to it. */
export function cliPath(): string {
  return join(dirname(realpathSync(__filename)), "cli.cjs");
}

/** A path among the built parts, such as `distPath("extension")`. */
export function distPath(...segments: string[]): string {
  return join(dirname(cliPath()), ...segments);
}

/** What starts this program in another shell. npm's own additions to PATH won't be there. */
export function typedCommand(): string {
  const isOnPath = (process.env.PATH ?? "")
    .split(delimiter)
    .some((dir) => !dir.includes("node_modules") && existsSync(join(dir, "devpanel")));
  return isOnPath ? "devpanel" : `node ${/\s/.test(cliPath()) ? `"${cliPath()}"` : cliPath()}`;
}
