import * as z from "zod";

/** Claude Code fills a field that an event lacks with "", and sends objects as JSON text. */
const field = z
  .unknown()
  .optional()
  .transform((value) => (typeof value === "string" ? value : (JSON.stringify(value) ?? "")));

export const hookEvent = z.object({
  hook_event_name: field,
  session_id: field,
  transcript_path: field,
  /** Set inside a subagent. */
  agent_id: field,
  agent_type: field,
  prompt: field,
  tool_name: field,
  tool_input: field,
  tool_use_id: field,
  tool_response: field,
  error: field,
  duration_ms: field,
  last_assistant_message: field,
});
export type HookEvent = z.output<typeof hookEvent>;

/** What the doorbell's hook tells Claude. It comes back in the prompt of the turn that it starts. */
export const WAKE_LINE = "devpanel: new items arrived. If none follow, call the devpanel drain tool.";

/** Who began a turn: a person at the keyboard, our doorbell, or something else that wakes Claude. */
export function promptOrigin(prompt: string): "typed" | "doorbell" | "other" {
  if (!/^\s*<(?:task-notification|channel)\b/.test(prompt)) return "typed";
  return prompt.includes(WAKE_LINE) ? "doorbell" : "other";
}
