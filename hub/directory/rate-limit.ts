import { HubError } from "../../protocol/hub-error.ts";
import { LIMITS } from "../../protocol/limits.ts";

const BURST_SECONDS = LIMITS.requestBurst / LIMITS.requestsPerSecond;

/** A bucket for each token. They live in memory: by the time the object is evicted, all have refilled. */
export class RateLimit {
  readonly #perSecond: number;
  readonly #buckets = new Map<string, { left: number; at: number }>();

  constructor(perSecond: number) {
    this.#perSecond = perSecond;
  }

  take(token: string, now: number): void {
    const burst = this.#perSecond * BURST_SECONDS;
    const { left, at } = this.#buckets.get(token) ?? { left: burst, at: now };
    const refilled = Math.min(burst, left + (Math.max(0, now - at) * this.#perSecond) / 1000);
    if (refilled < 1) {
      throw new HubError(
        "rate_limited",
        `A token may make ${this.#perSecond} requests a second, in bursts of ${burst}. Wait a second, or raise DEVPANEL_RATE_LIMIT on the hub.`,
      );
    }
    this.#buckets.set(token, { left: refilled - 1, at: now });
  }
}
