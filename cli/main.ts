import { HOOK_COMMAND } from "../channel/hooks/names.ts";
import { reportFailure } from "./failure.ts";

// Claude Code waits for the server at every start, so it must not pay for loading the commands.
async function main(): Promise<void> {
  const args = process.argv.slice(2);
  if (args.length === 0) {
    (await import("../channel/interpret-schemas.ts")).interpretSchemas();
    await (await import("../channel/stdio.ts")).serveStdio();
  } else if (args[0] === HOOK_COMMAND) {
    await (await import("../channel/hooks/command.ts")).runCommandHook();
  } else {
    await (await import("./program.ts")).runProgram();
  }
}

process.on("uncaughtException", (error) => void reportFailure(error));
main().catch(reportFailure);
