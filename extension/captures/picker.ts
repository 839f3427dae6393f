import { messageOf } from "../../protocol/hub-error.ts";
import type { NodeRef } from "../tab/cdp.ts";
import { within } from "../tab/deadline.ts";
import type { Tab } from "../tab/tab.ts";
import { dataUrlOf } from "../tools/payload.ts";
import type { Picker as PickerState, PickPurpose } from "../view-messages.ts";
import { takePicked, type Picked } from "./picked.ts";

const HIGHLIGHT = {
  showInfo: true,
  contentColor: { r: 111, g: 168, b: 220, a: 0.66 },
  paddingColor: { r: 147, g: 196, b: 125, a: 0.55 },
  borderColor: { r: 255, g: 229, b: 153, a: 0.66 },
  marginColor: { r: 246, g: 178, b: 107, a: 0.66 },
};
const SWITCH_MS = 2000;

/** Chrome's own crosshair, in every frame of a tab. */
export class Picker {
  state: PickerState = { state: "off" };
  readonly #tab: Tab;
  readonly #changed: () => void;
  #picked: Picked | undefined;
  #reading = false;
  #armed = false;
  /** The page whose HTML has already gone with an element. */
  #pageSent = "";

  constructor(tab: Tab, changed: () => void) {
    this.#tab = tab;
    this.#changed = changed;
    tab.on("Overlay.inspectNodeRequested", (hit, sessionId) => void this.#read({ ...hit, sessionId }));
    tab.on("Overlay.inspectModeCanceled", () => void this.cancel());
    // A frame that arrives, or moves to another process, starts without the crosshair.
    const rearm = (): void => void (this.#armed && this.#switch(true));
    tab.on("Target.attachedToTarget", rearm);
    tab.on("Page.frameNavigated", rearm);
  }

  start(purpose: PickPurpose): Promise<void> {
    return this.#become({ state: "picking", purpose });
  }

  cancel(): Promise<void> {
    return this.#become({ state: "off" });
  }

  /** Gives what was picked to `send`, and keeps it if that fails. */
  async hand(send: (picked: Picked) => Promise<void>): Promise<void> {
    const picked = this.#picked;
    const { state } = this;
    if (!picked) throw new Error("Nothing is picked. Click an element in the page first.");
    this.#picked = undefined;
    try {
      await send(picked);
    } catch (error) {
      if (this.state === state) this.#picked = picked;
      throw error;
    }
    if (picked.html !== undefined) this.#pageSent = picked.page;
    if (this.state === state) await (picked.purpose === "element" ? this.start("element") : this.cancel());
  }

  /** Turns the crosshair on or off, as things now stand. It is off while Claude acts. */
  async refresh(): Promise<void> {
    const wanted = this.state.state === "picking" && !this.#reading && this.#tab.steps.acting === 0;
    if (wanted !== this.#armed) await this.#switch(wanted);
  }

  async #become(state: PickerState, picked?: Picked): Promise<void> {
    const wasArmed = this.#armed;
    this.#picked = picked;
    // Views hear of the crosshair only once it is there to be used.
    if (state.state === "picking" && !wasArmed && this.#tab.steps.acting === 0) await this.#switch(true);
    this.state = state;
    await this.refresh();
    this.#changed();
  }

  async #read(hit: NodeRef): Promise<void> {
    const { state } = this;
    if (state.state !== "picking" || this.#reading) return;
    const { purpose } = state;
    this.#reading = true;
    let next: PickerState;
    let picked: Picked | undefined;
    try {
      // Otherwise the highlight would be in the picture.
      await this.refresh();
      picked = await takePicked(this.#tab, hit, purpose, this.#pageSent);
      const { selector, source, sourceNote } = picked.facts;
      const image = picked.image && (await dataUrlOf(picked.image));
      next = { state: "picked", purpose, selector, source, sourceNote, image };
    } catch (error) {
      next = {
        state: "picking",
        purpose,
        problem: `That element couldn't be read (${messageOf(error)}). Pick again.`,
      };
    }
    this.#reading = false;
    await (this.state === state ? this.#become(next, picked) : this.refresh());
  }

  async #switch(on: boolean): Promise<void> {
    this.#armed = on;
    const tab = this.#tab;
    const inSession = (sessionId: string | undefined): Promise<unknown>[] =>
      on
        ? [
            tab.send("Overlay.enable", undefined, sessionId),
            tab.send(
              "Overlay.setInspectMode",
              { mode: "searchForNode", highlightConfig: HIGHLIGHT },
              sessionId,
            ),
          ]
        : [
            tab.send("Overlay.setInspectMode", { mode: "none", highlightConfig: {} }, sessionId),
            tab.send("Overlay.disable", undefined, sessionId),
          ];
    await within(SWITCH_MS, Promise.allSettled(tab.sessions.flatMap(inSession)));
  }
}
