import * as z from "zod";

/** A value that outlives the service worker. One that is missing or damaged reads as the schema's fallback. */
export class Saved<T> {
  #value: T;
  readonly #area: chrome.storage.StorageArea;
  readonly #key: string;

  private constructor(area: chrome.storage.StorageArea, key: string, value: T) {
    this.#area = area;
    this.#key = key;
    this.#value = value;
  }

  static async load<T>(area: "local" | "session", key: string, schema: z.ZodType<T>): Promise<Saved<T>> {
    const stored = await chrome.storage[area].get(key);
    return new Saved(chrome.storage[area], key, z.parse(schema, stored[key]));
  }

  get value(): T {
    return this.#value;
  }

  async set(value: T): Promise<void> {
    if (JSON.stringify(value) === JSON.stringify(this.#value)) return;
    this.#value = value;
    await this.#area.set({ [this.#key]: value });
  }
}
