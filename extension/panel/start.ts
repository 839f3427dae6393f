import { may } from "../../protocol/roles.ts";
import type { TabView } from "./state/tab-view.svelte.ts";

/** Opening the panel on a tab is the person's act of sharing it. */
export async function start(tab: TabView): Promise<void> {
  const { login, role } = await tab.ready;
  // A page that can't be shared says why in the sharing bar.
  if (login && role && may(role, "share")) await tab.link.ask("share").catch(() => undefined);
}
