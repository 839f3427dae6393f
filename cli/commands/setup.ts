import type { Command } from "commander";
import type { LoginOptions } from "../login.ts";
import type { SessionOptions } from "../target.ts";
import { sessionCommand } from "./session.ts";

export function addSetupCommands(program: Command): void {
  program
    .command("login")
    .description("save a hub and a token")
    .argument("[link]", "a join link; - reads it from stdin")
    .option("--hub <url>", "without a link: sign an admin token for this hub from DEVPANEL_SECRET")
    .option("--name <name>", "with --hub: the name that others see")
    .option("--json", "print JSON")
    .action(async (link: string | undefined, options: LoginOptions) =>
      (await import("../login.ts")).logIn(link, options),
    );

  program
    .command("init")
    .description("add the server to .mcp.json and the hooks to .claude/settings.local.json")
    .action(async () => (await import("../init.ts")).init());

  program
    .command("install-hooks")
    .description("add only the hooks")
    .action(async () => (await import("../init.ts")).addHooks());

  program
    .command("uninstall-hooks")
    .description("remove the hooks")
    .action(async () => (await import("../init.ts")).removeHooks());

  sessionCommand(program, "doctor", "check the whole set-up, with a remedy for each failure").action(
    async (options: SessionOptions) => (await import("../doctor/doctor.ts")).doctor(options),
  );
}
