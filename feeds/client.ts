import type { ReportOptions } from "./global.ts";

export type { ReportOptions };

/** Puts a string or an error before Claude. It does nothing in production, on a server, or in tests. */
export function reportToClaude(problem: unknown, options?: ReportOptions): void {
  if (typeof window !== "undefined") window.__claudeConsole?.report(problem, options);
}
