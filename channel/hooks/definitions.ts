import { realpathSync } from "node:fs";
import { variable } from "../../client/node/login.ts";
import { HOOK_COMMAND, HOOK_TOOL } from "./names.ts";

type Hook =
  | { type: "mcp_tool"; server: string; tool: string; input: Record<string, string>; timeout: number }
  | { type: "command"; command: string; timeout: number };

/** The `hooks` object of Claude Code's settings. */
export type Hooks = Record<string, { matcher?: string; hooks: Hook[] }[]>;

/** How long a permission prompt can be answered from afar. */
export const APPROVAL_SECONDS = 3600;

/** Without the two labels, a wake-up reads as a Stop hook's error, to the person and to Claude. */
const REWAKE = { asyncRewake: true, rewakeSummary: "New in devpanel", rewakeMessage: "Doorbell:" };

const TOOL_FIELDS = ["tool_name", "tool_input", "tool_use_id"];
const FIELDS = {
  UserPromptSubmit: ["prompt"],
  PreToolUse: TOOL_FIELDS,
  PostToolUse: [...TOOL_FIELDS, "tool_response", "duration_ms"],
  PostToolUseFailure: [...TOOL_FIELDS, "error", "duration_ms"],
  PermissionRequest: ["tool_name", "tool_input"],
  Stop: ["last_assistant_message"],
  StopFailure: [],
  SubagentStop: ["agent_type", "last_assistant_message"],
};

/** The server's name in `.mcp.json`. */
export function sourceName(): string {
  return variable("DEVPANEL_SOURCE") ?? "devpanel";
}

/** The program and arguments that run this copy of devpanel. */
export function ownCommand(): [string, string] {
  return [process.execPath, realpathSync(process.argv[1] ?? "")];
}

export function shellWord(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

export function hookDefinitions(source: string = sourceName(), program: string[] = ownCommand()): Hooks {
  const command = `${program.map(shellWord).join(" ")} ${HOOK_COMMAND}`;
  const calls = Object.entries(FIELDS).map(([event, fields]): [string, Hooks[string]] => {
    const names = ["hook_event_name", "session_id", "transcript_path", "agent_id", ...fields];
    const input = Object.fromEntries(names.map((name) => [name, `\${${name}}`]));
    const timeout = event === "PermissionRequest" ? APPROVAL_SECONDS + 10 : 5;
    return [event, [{ hooks: [{ type: "mcp_tool", server: source, tool: HOOK_TOOL, input, timeout }] }]];
  });
  return {
    SessionStart: [{ hooks: [{ type: "command", command, timeout: 5 }] }],
    FileChanged: [{ hooks: [{ type: "command", command, timeout: 5, ...REWAKE }] }],
    ...Object.fromEntries(calls),
  };
}

/** Whether one hook in a settings file is devpanel's, whichever copy or version put it there. */
export function isOwnHook(hook: unknown): boolean {
  if (typeof hook !== "object" || hook === null) return false;
  if ("tool" in hook) return hook.tool === HOOK_TOOL;
  return "command" in hook && typeof hook.command === "string" && hook.command.endsWith(` ${HOOK_COMMAND}`);
}
