import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig } from "vite";

export default defineConfig({
  // Relative URLs let a proxy put the hub under any path.
  base: "./",
  plugins: [svelte({ configFile: false })],
  build: {
    outDir: "../dist/dashboard",
    emptyOutDir: true,
    // The content security policy allows nothing inline.
    assetsInlineLimit: 0,
    modulePreload: false,
  },
});
