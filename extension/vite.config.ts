import { crx } from "@crxjs/vite-plugin";
import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig } from "vite";
import { injected } from "../scripts/injected-plugin.ts";
import { manifest } from "./manifest.ts";

export default defineConfig({
  plugins: [injected(), svelte({ configFile: false }), crx({ manifest })],
  build: {
    outDir: "../dist/extension",
    emptyOutDir: true,
    target: "chrome125",
    // The preload helper touches `document`, which a service worker lacks.
    modulePreload: false,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
  },
});
