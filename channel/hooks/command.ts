import { json } from "node:stream/consumers";
import * as z from "zod";
import { claudeProject } from "../../client/node/project.ts";
import { answerBell, installBell } from "../delivery/doorbell.ts";
import { WAKE_LINE } from "./event.ts";

const commandEvent = z.discriminatedUnion("hook_event_name", [
  z.object({
    hook_event_name: z.literal("SessionStart"),
    session_id: z.string(),
    transcript_path: z.string(),
  }),
  z.object({ hook_event_name: z.literal("FileChanged"), file_path: z.string() }),
]);

/** The two hooks that can't be tool calls: one names the doorbell, the other answers it. Neither ever fails. */
export async function runCommandHook(): Promise<void> {
  try {
    const event = commandEvent.parse(await json(process.stdin));
    if (event.hook_event_name === "SessionStart") {
      const pid = Number(process.env.CLAUDE_PID) || process.ppid;
      const bell = installBell(claudeProject().path, event.session_id, {
        pid,
        transcript: event.transcript_path,
      });
      console.log(
        JSON.stringify({ hookSpecificOutput: { hookEventName: "SessionStart", watchPaths: [bell] } }),
      );
    } else if (answerBell(event.file_path)) {
      // From an `asyncRewake` hook, exit code 2 wakes Claude and shows it stderr.
      console.error(WAKE_LINE);
      process.exitCode = 2;
    }
  } catch {
    // Without a doorbell, items still come with the next prompt, and `status` says that it is missing.
  }
}
