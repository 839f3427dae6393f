import devpanel from "devpanel-channel/vite";
import { defineConfig } from "vite";

export default defineConfig({ plugins: [devpanel()] });
