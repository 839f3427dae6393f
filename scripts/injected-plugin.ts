import { build } from "esbuild";
import type { Plugin } from "vite";

const QUERY = "?injected";

/**
 * `import source from "./x.ts?injected"` gives x.ts and its imports as one JavaScript expression, whose
 * value is the module's exports. The debugger can evaluate that in a page, whatever the page's CSP.
 */
export function injected(): Plugin {
  return {
    name: "injected",
    enforce: "pre",
    async load(id) {
      if (!id.endsWith(QUERY)) return undefined;
      const { outputFiles } = await build({
        entryPoints: [id.slice(0, -QUERY.length)],
        bundle: true,
        write: false,
        minify: true,
        format: "iife",
        globalName: "exported",
        target: "chrome125",
      });
      return `export default ${JSON.stringify(`(()=>{${outputFiles[0]?.text}return exported})()`)};`;
    },
  };
}
