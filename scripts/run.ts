// Runs a script that imports the product's sources, which Node can't load by itself: they import JSON as bundlers do.
import { resolve } from "node:path";
import { runnerImport } from "vite";

await runnerImport(resolve(process.argv[2] ?? ""));
