import * as z from "zod";
import { newId } from "../../protocol/ids.ts";

// Session storage lasts as long as Chrome's tab ids do, so a new tab never inherits an old shell.

const tabShell = z.object({ shell: z.string(), machine: z.string().optional() });
export type TabShell = z.infer<typeof tabShell>;

export async function shellOfTab(tabId: number): Promise<TabShell> {
  const key = `shell:${tabId}`;
  const saved = tabShell.safeParse((await chrome.storage.session.get(key))[key]);
  return saved.data ?? { shell: newId() };
}

export function rememberShell(tabId: number, shell: TabShell): void {
  void chrome.storage.session.set({ [`shell:${tabId}`]: shell });
}
