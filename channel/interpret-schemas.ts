import * as z from "zod";

/** Zod compiles each schema at its first use, which costs a start more than it saves. Call this before any is built. */
export function interpretSchemas(): void {
  z.config({ jitless: true });
}
