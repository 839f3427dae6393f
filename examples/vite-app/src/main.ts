import type {} from "devpanel-channel/global";
import { mistakes } from "./mistakes.ts";

for (const [id, mistake] of Object.entries(mistakes)) {
  document.getElementById(id)?.addEventListener("click", mistake);
}

async function showConnection(indicator: HTMLElement): Promise<void> {
  const status = await window.__claudeConsole?.status();
  indicator.dataset.connected = String(status?.connected ?? false);
  indicator.textContent = status?.connected
    ? `Connected to session ${status.detail}`
    : `Not connected. ${status?.detail ?? "Errors are reported only by the dev server."}`;
  if (status) setTimeout(showConnection, 2000, indicator);
}

const indicator = document.getElementById("connection");
if (indicator) void showConnection(indicator);
