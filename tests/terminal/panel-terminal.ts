import type { KeyInput } from "puppeteer-core";
import { expect } from "vitest";
import type { Panel } from "../harness/browser.ts";

/** The terminal in a real panel, driven by keys and read from the screen. */
export class PanelTerminal {
  readonly panel: Panel;

  constructor(panel: Panel) {
    this.panel = panel;
  }

  /** Waits for a prompt or the given screen, and puts the focus there. */
  static async in(panel: Panel, pattern = /[$#]$/m): Promise<PanelTerminal> {
    const terminal = new PanelTerminal(panel);
    await terminal.shows(pattern);
    await terminal.focus();
    return terminal;
  }

  focus(): Promise<void> {
    return this.panel.frame.click(".xterm-screen");
  }

  screen(): Promise<string> {
    return this.panel.frame.$$eval(".xterm-rows > div", (rows) =>
      rows.map((row) => row.textContent.replaceAll("\u00a0", " ").trimEnd()).join("\n"),
    );
  }

  async shows(pattern: RegExp): Promise<string[]> {
    await expect.poll(() => this.screen(), { timeout: 60_000 }).toMatch(pattern);
    return pattern.exec(await this.screen()) ?? [];
  }

  async run(command: string): Promise<void> {
    await this.panel.window.keyboard.sendCharacter(command);
    await this.press("Enter");
  }

  /** Each chord is like `Control+Shift+F`. */
  async press(...chords: string[]): Promise<void> {
    const { keyboard } = this.panel.window;
    for (const chord of chords) {
      const keys = chord.split("+") as KeyInput[];
      for (const key of keys) await keyboard.down(key);
      for (const key of keys.reverse()) await keyboard.up(key);
    }
  }
}
