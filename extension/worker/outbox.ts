import { backoff } from "../../client/backoff.ts";
import type { SessionClient } from "../../client/session-client.ts";
import { HubError, messageOf } from "../../protocol/hub-error.ts";
import { newId } from "../../protocol/ids.ts";
import { dataOf } from "../../protocol/item-data.ts";
import { KINDS } from "../../protocol/items.ts";
import { LIMITS } from "../../protocol/limits.ts";
import type { Unsent } from "../view-messages.ts";
import type { Account } from "./account.ts";
import { OutboxStore, type Draft, type Parcel } from "./outbox-store.ts";

const ALARM = "outbox";
const BRIEF_KEPT = 200;

/** A task's result is worth little once it is old, unlike what a person made. */
const isBrief = ({ kind }: Draft): boolean => kind !== "flush" && KINDS[kind].kept === "briefly";

/** Everything for the hub goes on disk first, and leaves one at a time, in order, under an id that makes retries safe. */
export class Outbox {
  readonly #store: OutboxStore;
  readonly #account: Account;
  readonly #changed: () => void;
  readonly #uploads = new WeakMap<Blob, string>();
  #parcels: Parcel[];
  #lastSeq: number;
  #sending = false;
  #failures = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  private constructor(store: OutboxStore, parcels: Parcel[], account: Account, changed: () => void) {
    this.#store = store;
    this.#parcels = parcels;
    this.#lastSeq = parcels.at(-1)?.seq ?? 0;
    this.#account = account;
    this.#changed = changed;
  }

  static async open(account: Account, changed: () => void): Promise<Outbox> {
    const store = await OutboxStore.open();
    return new Outbox(store, await store.all(), account, changed);
  }

  list(): Unsent[] {
    const elsewhere = ({ hub }: Parcel): string | undefined =>
      hub === this.#account.login?.hub
        ? undefined
        : `This was made for the hub at ${hub}. Connect to it to send it.`;
    return this.#parcels.flatMap((parcel) => {
      const { id, kind, text, staged, at, refused = elsewhere(parcel) } = parcel;
      if (kind === "flush" || isBrief(parcel)) return [];
      return { id, kind, text, staged, at, refused, selector: dataOf(parcel, "screenshot").selector };
    });
  }

  /** Resolves once it is on disk. */
  async add({ hub, id: session }: SessionClient, draft: Draft): Promise<void> {
    const parcel = {
      ...draft,
      seq: ++this.#lastSeq,
      id: newId(),
      hub: hub.login.hub,
      session,
      at: Date.now(),
    };
    await this.#store.put(parcel);
    this.#parcels.push(parcel);
    this.#changed();
    void this.send();
    for (const stale of this.#parcels.filter(isBrief).slice(0, -BRIEF_KEPT)) await this.#drop(stale);
  }

  async edit(id: string, text: string): Promise<void> {
    await this.#store.put(Object.assign(this.#find(id), { text }));
  }

  remove(id: string): Promise<void> {
    return this.#drop(this.#find(id));
  }

  retry(): void {
    for (const parcel of this.#parcels) delete parcel.refused;
    void this.send();
  }

  async send(): Promise<void> {
    if (this.#sending) return;
    this.#sending = true;
    clearTimeout(this.#timer);
    try {
      for (let parcel = this.#next(); parcel; parcel = this.#next()) {
        // The alarm brings the worker back if Chrome stops it with work left.
        void chrome.alarms.create(ALARM, { periodInMinutes: 0.5 });
        await this.#attempt(parcel);
        this.#failures = 0;
      }
      void chrome.alarms.clear(ALARM);
    } catch {
      this.#timer = setTimeout(() => void this.send(), backoff(this.#failures++));
    } finally {
      this.#sending = false;
    }
  }

  #next(): Parcel | undefined {
    return this.#parcels.find(
      ({ hub, refused }) => hub === this.#account.login?.hub && refused === undefined,
    );
  }

  /** Throws if it should be tried again. A refusal sets the parcel aside, so that it holds up nothing else. */
  async #attempt(parcel: Parcel): Promise<void> {
    try {
      const isStale = isBrief(parcel) && Date.now() - parcel.at > LIMITS.briefItemMs;
      if (!isStale) await this.#deliver(this.#account.hub.session(parcel.session), parcel);
    } catch (error) {
      if (error instanceof HubError && error.temporary && error.code !== "full") throw error;
      if (parcel.kind !== "flush" && !isBrief(parcel)) {
        parcel.refused = messageOf(error);
        for (const { blob } of parcel.files) this.#uploads.delete(blob);
        return this.#changed();
      }
    }
    await this.#drop(parcel);
  }

  async #deliver(session: SessionClient, parcel: Parcel): Promise<void> {
    const { id, kind, text, data, staged } = parcel;
    if (kind === "flush") return void (await session.flush());
    const upload = async ({ name, blob }: Draft["files"][number]): Promise<string> => {
      const file = this.#uploads.get(blob) ?? (await session.upload(name, blob)).id;
      this.#uploads.set(blob, file);
      return file;
    };
    const files = await Promise.all(parcel.files.map(upload));
    await session.push({ id, kind, text, data, staged, files });

    // The item has arrived, so a refusal of what follows mustn't mark it as unsent.
    const unlessRefused = (error: unknown): void => {
      if (error instanceof HubError && error.temporary) throw error;
    };
    const { reopens } = dataOf(parcel, "message");
    if (!this.#parcels.includes(parcel)) return session.remove(id).catch(unlessRefused);
    if (parcel.text !== text) await session.change(id, { text: parcel.text }).catch(unlessRefused);
    if (reopens) await session.change(reopens, { state: "seen" }).catch(unlessRefused);
  }

  #find(id: string): Parcel {
    const parcel = this.#parcels.find((waiting) => waiting.id === id);
    if (!parcel) throw new Error("That has just been sent. Find it in the queue.");
    return parcel;
  }

  async #drop(parcel: Parcel): Promise<void> {
    this.#parcels = this.#parcels.filter((other) => other !== parcel);
    this.#changed();
    await this.#store.delete(parcel);
  }
}
