// The executable. It is a file of its own because V8 must be set up before it compiles the rest.
import Module from "node:module";
import { keepFootprintSmall } from "../channel/small-footprint.ts";
import { distPath } from "./paths.ts";

if (process.argv.length === 2) {
  keepFootprintSmall();
  // Beside the code, since others can write to the default folder. Node 20 has no such cache.
  if ("enableCompileCache" in Module) Module.enableCompileCache(distPath("compile-cache"));
}
Module.createRequire(__filename)(distPath("main.cjs"));
