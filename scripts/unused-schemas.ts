import type { Plugin } from "esbuild";
import { readFile } from "node:fs/promises";

/** A top-level declaration, up to the semicolon before the next line that is neither indented nor a closing bracket. */
const SCHEMA = /^((?:export )?const \w+Schema =)([^]*?);$(?!\n[ \])}])/gm;

/**
 * The MCP SDK builds a schema for every message of the protocol as it loads, which took half of the server's
 * own start. Marking each as free of side effects lets the bundler leave out those that nothing uses.
 */
export const dropUnusedSchemas: Plugin = {
  name: "unused-schemas",
  setup: (build) =>
    build.onLoad(
      { filter: /@modelcontextprotocol[\\/]sdk[\\/]dist[\\/]esm[\\/]types\.js$/ },
      async ({ path }) => ({
        contents: (await readFile(path, "utf8")).replace(SCHEMA, "$1 /* @__PURE__ */ (() => ($2))();"),
      }),
    ),
};
