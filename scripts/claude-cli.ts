import { join } from "node:path";

export const CLAUDE_VERSION = "2.1.353";

/** At over 300 MB, the Claude Code that tests run is cached rather than a dependency. */
export const CLAUDE_FOLDER = join(import.meta.dirname, "../.cache", `claude-code-${CLAUDE_VERSION}`);
export const CLAUDE_BIN = join(CLAUDE_FOLDER, "node_modules/.bin/claude");
