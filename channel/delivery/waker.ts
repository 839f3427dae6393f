import { messageOf } from "../../protocol/hub-error.ts";
import type { DeliveryOptions, DeliveryParts } from "./delivery.ts";
import { Doorbell } from "./doorbell.ts";
import { isInherited, type Parcel, type Queue } from "./queue.ts";
import type { Receipts } from "./receipts.ts";

/** How long an idle Claude gets to show a receipt. The transcript can lag, so a channel that works gets longer. */
const GRACE_MS = { off: 0, unknown: 1500, on: 5000 };
const SOONEST_MS = 500;
const LATEST_MS = 30_000;
/** During a turn the transcript is still read, since only it shows that Esc ended the turn. */
const MID_TURN_MS = 1500;
/** Each ring costs a turn, so an item that can't be handed over mustn't ring for ever. */
const MOST_RINGS = 3;

interface Parts extends DeliveryParts {
  queue: Queue;
  receipts: Receipts;
}

/** Looks for receipts while items wait, and rings the doorbell when an idle Claude shows none. */
export class Waker {
  readonly #parts: Parts;
  readonly #options: DeliveryOptions;
  #conversation: string | undefined;
  #doorbell: Doorbell | undefined;
  #rung = false;
  #stopped = false;
  #timer: NodeJS.Timeout | undefined;
  #nextAt = Infinity;

  constructor(parts: Parts, options: DeliveryOptions) {
    this.#parts = parts;
    this.#options = options;
    this.#conversation = options.conversation;
  }

  get standing(): string {
    if (!this.#options.wake) return "off";
    return this.#findDoorbell()
      ? "ready"
      : "not set up. Claude Code reads hooks when it starts, so restart it.";
  }

  /** What Claude should be interrupted for. What an earlier channel sent waits for a prompt or a drain. */
  due(): Parcel[] {
    return this.#parts.queue.open().filter((parcel) => !isInherited(parcel) && parcel.stuck !== "told");
  }

  /** Whether Claude Code is expected to pass it on by itself, so that a hook would deliver it twice. */
  inTransit(parcel: Parcel): boolean {
    const { receipts, activity } = this.#parts;
    if (receipts.channels !== "on" || parcel.notifiedAt === undefined) return false;
    return activity.state !== "idle" || this.#idleWait(parcel) < GRACE_MS.on;
  }

  follow(conversation: string): void {
    this.#conversation = conversation;
  }

  /** A turn begins. If the doorbell began it and no receipt ever came, channels are off. */
  turnBegins(woken: boolean): void {
    const { receipts } = this.#parts;
    if (woken && this.#rung && receipts.channels === "unknown") receipts.channels = "off";
    this.#hush();
  }

  nudge(): void {
    this.#checkIn(this.#parts.receipts.channels === "off" ? 0 : SOONEST_MS);
  }

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#timer);
    this.#hush();
  }

  #idleWait({ notifiedAt, arrivedAt }: Parcel): number {
    return Date.now() - Math.max(notifiedAt ?? arrivedAt, this.#parts.activity.since);
  }

  #hush(): void {
    if (this.#rung) this.#doorbell?.cancel();
    this.#rung = false;
  }

  #findDoorbell(): Doorbell | undefined {
    if (this.#doorbell || !this.#conversation) return this.#doorbell;
    this.#doorbell = Doorbell.find(this.#options.project.path, this.#conversation);
    const { receipts } = this.#parts;
    if (this.#doorbell && !receipts.hasTranscript) receipts.follow(this.#doorbell.transcript);
    return this.#doorbell;
  }

  #checkIn(ms: number): void {
    if (this.#stopped || Date.now() + ms >= this.#nextAt) return;
    clearTimeout(this.#timer);
    this.#nextAt = Date.now() + ms;
    this.#timer = setTimeout(() => {
      this.#nextAt = Infinity;
      this.#check().catch((error: unknown) =>
        this.#parts.log.write(`The doorbell failed: ${messageOf(error)}`),
      );
    }, ms);
  }

  async #check(): Promise<void> {
    const { link, receipts, activity, log } = this.#parts;
    const doorbell = this.#findDoorbell();
    if (!this.#conversation && !receipts.hasTranscript) return;
    await receipts.scan();
    if (activity.state !== "idle") return this.#checkIn(MID_TURN_MS);
    const due = link.leads ? this.due().filter(({ rings }) => this.#rung || rings < MOST_RINGS) : [];
    const [oldest] = due;
    if (!oldest || this.#stopped) return this.#hush();

    const waited = this.#idleWait(oldest);
    this.#checkIn(Math.min(LATEST_MS, Math.max(SOONEST_MS, waited / 4)));
    if (!doorbell || !this.#options.wake) return;
    if (this.#rung) return doorbell.repeat();
    if (waited < GRACE_MS[receipts.channels]) return;
    doorbell.ring();
    for (const parcel of due) parcel.rings++;
    this.#rung = true;
    log.write("Rang the doorbell");
  }
}
