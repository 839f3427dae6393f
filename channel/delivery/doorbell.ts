// The files through which a channel wakes its own Claude Code, in `.devpanel/claude/`:
//   CONVERSATION.json  written at SessionStart; names the process and the transcript
//   PID.bell           watched by that process; its id outlasts /clear, as a conversation's doesn't
//   PID.ring           exists while a wake-up is wanted, so that ringing twice wakes once
import { readdirSync, readFileSync, rmSync, unlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import * as z from "zod";
import { hasCode } from "../../client/node/home.ts";
import { makePrivateFolder } from "../files/disk.ts";

const record = z.object({ pid: z.int().positive(), transcript: z.string() });
type ClaudeRecord = z.infer<typeof record>;

const folderOf = (projectDir: string): string => join(projectDir, ".devpanel", "claude");
const ringOf = (bell: string): string => bell.replace(/\.bell$/, ".ring");

function readRecord(path: string): ClaudeRecord | undefined {
  try {
    return record.parse(JSON.parse(readFileSync(path, "utf8")));
  } catch {
    return undefined;
  }
}

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return hasCode(error, "ESRCH");
  }
}

function removeEnded(folder: string): void {
  for (const name of readdirSync(folder)) {
    const pid = Number(/^(\d+)\.(bell|ring)$/.exec(name)?.[1]) || readRecord(join(folder, name))?.pid;
    if (pid && hasEnded(pid)) rmSync(join(folder, name), { force: true });
  }
}

/** Sets up the bell of a Claude Code that is starting, and gives the path for it to watch. */
export function installBell(projectDir: string, conversation: string, claude: ClaudeRecord): string {
  const folder = folderOf(projectDir);
  makePrivateFolder(dirname(folder));
  makePrivateFolder(folder);
  removeEnded(folder);
  const bell = join(folder, `${claude.pid}.bell`);
  writeFileSync(bell, "", { flag: "a" });
  writeFileSync(join(folder, `${basename(conversation)}.json`), JSON.stringify(claude));
  return bell;
}

/** Whether a change to this file is a ring that nobody has answered. It is answered now. */
export function answerBell(path: string): boolean {
  if (!/[/\\]\.devpanel[/\\]claude[/\\]\d+\.bell$/.test(path)) return false;
  try {
    unlinkSync(ringOf(path));
    return true;
  } catch {
    return false;
  }
}

export class Doorbell {
  readonly transcript: string;
  readonly #bell: string;

  private constructor(folder: string, { pid, transcript }: ClaudeRecord) {
    this.transcript = transcript;
    this.#bell = join(folder, `${pid}.bell`);
  }

  /** Nothing, until that conversation's SessionStart hook has run. */
  static find(projectDir: string, conversation: string): Doorbell | undefined {
    const folder = folderOf(projectDir);
    const claude = readRecord(join(folder, `${basename(conversation)}.json`));
    return claude && new Doorbell(folder, claude);
  }

  ring(): void {
    makePrivateFolder(dirname(dirname(this.#bell)));
    makePrivateFolder(dirname(this.#bell));
    writeFileSync(ringOf(this.#bell), "");
    this.repeat();
  }

  /** For a ring that Claude Code missed because it wasn't watching yet. One that it answered does nothing. */
  repeat(): void {
    writeFileSync(this.#bell, String(Date.now()));
  }

  cancel(): void {
    answerBell(this.#bell);
  }
}
