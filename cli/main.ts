import { reportFailure } from "./failure.ts";

// Claude Code waits for the server at every start, so it must not pay for loading the commands.
async function main(): Promise<void> {
  await (await import("./program.ts")).runProgram();
}

process.on("uncaughtException", (error) => void reportFailure(error));
main().catch(reportFailure);
