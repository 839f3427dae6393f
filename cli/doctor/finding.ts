import { messageOf } from "../../protocol/hub-error.ts";

/** A `warn` is something optional that is missing. Only a `fail` changes the exit code. */
export type Outcome =
  { status: "ok"; detail: string } | { status: "warn" | "fail"; detail: string; remedy: string };
export type Finding = Outcome & { check: string };

export const ok = (detail: string): Outcome => ({ status: "ok", detail });
export const warn = (detail: string, remedy: string): Outcome => ({ status: "warn", detail, remedy });
export const fail = (detail: string, remedy: string): Outcome => ({ status: "fail", detail, remedy });

/** Turns whatever the check throws into a failure with this remedy. */
export async function attempt(check: () => Outcome | Promise<Outcome>, remedy: string): Promise<Outcome> {
  try {
    return await check();
  } catch (error) {
    return fail(messageOf(error), remedy);
  }
}
