import type { Command } from "commander";
import type { Registration } from "../native/registration.ts";

async function install(options: Registration): Promise<void> {
  const [{ installHost }, { distPath }] = await Promise.all([
    import("../native/registration.ts"),
    import("../paths.ts"),
  ]);
  console.log(`Registered the native host:
  ${installHost(options).join("\n  ")}

Now load the extension: in chrome://extensions switch on Developer mode, choose Load unpacked, and pick
  ${distPath("extension")}

From then on, opening the DevPanel tab in DevTools starts the hub and signs you in. \`devpanel down\` stops it.`);
}

async function uninstall(options: Registration): Promise<void> {
  const removed = (await import("../native/registration.ts")).uninstallHost(options);
  console.log(removed.length > 0 ? `Removed:\n  ${removed.join("\n  ")}` : "No native host is registered.");
}

export function addTerminalCommands(program: Command): void {
  program
    .command("pty")
    .description("offer your panels shells on this machine, through any hub")
    .action(async () => (await import("../terminals.ts")).runAgent());

  program
    .command("install")
    .description("let the extension start the hub and sign you in")
    .option("--extension-id <id>", "the extension's id, if it isn't the fixed one")
    .option("--user-data-dir <folder>", "register in this browser profile only")
    .action(install);

  program
    .command("uninstall")
    .description("undo install")
    .option("--user-data-dir <folder>", "in this browser profile only")
    .action(uninstall);

  program
    .command("open")
    .description("open a browser with the extension loaded and DevTools open")
    .argument("[url]", "the page to open")
    .argument("[flags...]", "for the browser, after --")
    .addHelpText("after", "\nCHROME_PATH names the browser's program.")
    .action(async (url: string | undefined, flags: string[]) => {
      const { openBrowser } = await import("../native/open.ts");
      await (url?.startsWith("-") ? openBrowser(undefined, [url, ...flags]) : openBrowser(url, flags));
    });

  program
    .command("native-host", { hidden: true })
    .action(async () => (await import("../native/host.ts")).serveNativeHost());
}
