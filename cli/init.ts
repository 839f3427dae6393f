import { hookDefinitions, ownCommand, sourceName } from "../channel/hooks/definitions.ts";
import { installedHooks, installHooks, settingsPath, uninstallHooks } from "../channel/settings/hooks.ts";
import { addServer, mcpConfigPath } from "../channel/settings/servers.ts";
import { findLogin } from "../client/node/login.ts";
import { claudeProject } from "../client/node/project.ts";
import { messageOf } from "../protocol/hub-error.ts";

export function init(): void {
  const dir = claudeProject().path;
  const name = sourceName();
  // Reading the settings first means that a broken file stops this before anything has changed.
  installedHooks(dir);
  const [command, ...args] = ownCommand();
  const isAdded = addServer(dir, name, {
    command,
    args,
    ...(name !== "devpanel" && { env: { DEVPANEL_SOURCE: name } }),
  });
  console.log(
    `${isAdded ? `Added the ${name} server to` : `The ${name} server is already in`} ${mcpConfigPath(dir)}.`,
  );
  addHooks();
  try {
    findLogin();
  } catch (error) {
    console.log(messageOf(error));
  }
  console.log(
    `Now start Claude Code here. For delivery by channel, run:\n  claude --dangerously-load-development-channels server:${name}`,
  );
}

export function addHooks(): void {
  const dir = claudeProject().path;
  const isAdded = installHooks(dir, hookDefinitions());
  console.log(`${isAdded ? "Added the hooks to" : "The hooks are already in"} ${settingsPath(dir)}.`);
}

export function removeHooks(): void {
  const dir = claudeProject().path;
  console.log(
    uninstallHooks(dir)
      ? `Removed the hooks from ${settingsPath(dir)}. The server adds them again when it starts, unless DEVPANEL_DISABLE_HOOK_INSTALL=1.`
      : `There are no devpanel hooks in ${settingsPath(dir)}.`,
  );
}
