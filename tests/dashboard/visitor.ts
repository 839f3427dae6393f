import type { Browser, Page } from "puppeteer-core";
import { expect, onTestFinished } from "vitest";
import { nodePlatform } from "../../client/node/platform.ts";
import { HubClient } from "../../client/hub-client.ts";
import type { SessionClient } from "../../client/session-client.ts";
import { Panel } from "../harness/browser.ts";
import { joinAs } from "../harness/peer.ts";

export const DESKTOP = { width: 1280, height: 800 };
export const PHONE = { width: 390, height: 780 };

/** A person at the dashboard, with a browser profile of their own. */
export class Visitor extends Panel {
  constructor(page: Page) {
    super(page, page, page.mainFrame());
  }

  async has(name: string, role = "button"): Promise<boolean> {
    return (await this.page.$(`::-p-aria([name="${name}"][role="${role}"])`)) !== null;
  }

  async confirm(verb: string, subject: string): Promise<void> {
    await this.click(`${verb} ${subject}`);
    await this.click(verb);
  }

  rows(): Promise<string[]> {
    return this.page.$$eval("[role=listbox] [role=option]", (rows) => rows.map((row) => row.textContent));
  }

  async openItem(id: string): Promise<void> {
    await this.page.locator(`#item-${id}`).click();
  }

  valueOf(name: string): Promise<string> {
    return this.control(name, "textbox")
      .map((box) => (box as HTMLTextAreaElement).value)
      .wait();
  }
}

/** Opens a URL. The test fails if the page throws or breaks its content security policy. */
export async function visit(browser: Browser, url: string, downloadPath?: string): Promise<Visitor> {
  const context = await browser.createBrowserContext(
    downloadPath ? { downloadBehavior: { policy: "allow", downloadPath } } : {},
  );
  const page = await context.newPage();
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  await page.evaluateOnNewDocument(() =>
    addEventListener("securitypolicyviolation", (event) =>
      reportError(`${event.violatedDirective} ${event.sample}`),
    ),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.setViewport(DESKTOP);
  await page.goto(url);
  return new Visitor(page);
}

export function clientOf(hub: string, token: string): HubClient {
  return new HubClient({ hub, token }, nodePlatform);
}

/** Claude's side of a session, spoken directly on the socket. */
export async function connectChannel(session: SessionClient, pid = 4242) {
  const project = { name: "shop", path: "/home/dev/shop", machine: "studio" };
  return (await joinAs(session, "channel", { project, pid })).socket;
}
