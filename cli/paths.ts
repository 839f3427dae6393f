import { realpathSync } from "node:fs";
import { dirname, join } from "node:path";

/** The running bundle, behind whatever link npm made to it. */
export function cliPath(): string {
  return join(dirname(realpathSync(__filename)), "cli.cjs");
}

/** A path among the built parts, such as `distPath("extension")`. */
export function distPath(...segments: string[]): string {
  return join(dirname(cliPath()), ...segments);
}
