import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { parse } from "../../protocol/parse.ts";
import { isOwnHook, type Hooks } from "../hooks/definitions.ts";
import { removeAt, setAt, type JsonPath } from "./json-edits.ts";
import { editJsonFile, withJsonFile } from "./json-file.ts";

const group = z.looseObject({ hooks: z.array(z.unknown()).optional() });
const settings = z.object({ hooks: z.record(z.string(), z.array(group)).optional() });
type Groups = z.infer<typeof group>[];

export function settingsPath(projectDir: string): string {
  return join(projectDir, ".claude", "settings.local.json");
}

/** Makes `hooks` devpanel's only hooks in the project. Says whether the file changed. */
export function installHooks(projectDir: string, hooks: Hooks): boolean {
  return editJsonFile(settingsPath(projectDir), (text) => withHooks(text, hooks));
}

export function uninstallHooks(projectDir: string): boolean {
  return editJsonFile(settingsPath(projectDir), withoutHooks);
}

/** devpanel's hooks in the project, by event. */
export function installedHooks(projectDir: string): Record<string, Groups> {
  return withJsonFile(settingsPath(projectDir), ownGroups);
}

export function withHooks(text: string, hooks: Hooks): string {
  if (isDeepStrictEqual(ownGroups(text), hooks)) return text;
  let edited = withoutHooks(text);
  for (const [event, groups] of Object.entries(hooks)) {
    for (const each of groups) edited = setAt(edited, ["hooks", event, Infinity], each);
  }
  return edited;
}

export function withoutHooks(text: string): string {
  const own = firstOwnPath(text);
  return own ? withoutHooks(removeAt(text, own)) : text;
}

function eventsIn(text: string): [string, Groups][] {
  return Object.entries(parse(settings, JSON.parse(text)).hooks ?? {});
}

function ownGroups(text: string): Record<string, Groups> {
  const own = eventsIn(text).map(([event, groups]): [string, Groups] => [
    event,
    groups
      .map((each) => ({ ...each, hooks: each.hooks?.filter(isOwnHook) }))
      .filter((each) => each.hooks?.length),
  ]);
  return Object.fromEntries(own.filter(([, groups]) => groups.length > 0));
}

/** The first own hook, or the largest container that holds nothing else. */
function firstOwnPath(text: string): JsonPath | undefined {
  const events = eventsIn(text);
  for (const [event, groups] of events) {
    for (const [groupIndex, { hooks = [] }] of groups.entries()) {
      const index = hooks.findIndex(isOwnHook);
      if (index < 0) continue;
      if (hooks.length > 1) return ["hooks", event, groupIndex, "hooks", index];
      if (groups.length > 1) return ["hooks", event, groupIndex];
      return events.length > 1 ? ["hooks", event] : ["hooks"];
    }
  }
  return undefined;
}
