import { InvalidArgumentError, type Command } from "commander";
import type { UpOptions } from "../up/up.ts";

function port(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("Use a number from 0 to 65535.");
}

export function addHubCommands(program: Command): void {
  program
    .command("up")
    .alias("start")
    .description("run a hub and your terminals on this machine")
    .option("--port <port>", "the port to listen on; 0 picks a free one", port, 8787)
    .option("--host <host>", "the address to listen on", "127.0.0.1")
    .option("--public-url <url>", "the URL that others reach the hub at, for join links")
    .option("--no-terminal", "don't offer terminals")
    .option("--background", "return once it is ready; stop it with `devpanel down`")
    .option("--inspect", "open loopback debuggers on the hub and the PTY agent")
    .option("--json", "when ready, print one line: {url, token, link, extension}")
    .action(async (options: UpOptions) => (await import("../up/up.ts")).up(options));

  program
    .command("down")
    .description("stop the hub that runs on this machine")
    .action(async () => (await import("../up/up.ts")).down());
}
