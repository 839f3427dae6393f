import { HubError } from "../protocol/hub-error.ts";

/**
 * Brings an object's tables up to date. A released migration is never edited: add one to the end.
 * Each runs in a transaction with the version that records it.
 */
export function migrate(storage: DurableObjectStorage, migrations: readonly string[]): void {
  const version = storage.kv.get<number>("schema") ?? 0;
  if (version > migrations.length) {
    throw new HubError("unavailable", "This hub's data was written by a newer devpanel. Upgrade the hub.");
  }
  migrations.slice(version).forEach((statements, step) =>
    storage.transactionSync(() => {
      storage.sql.exec(statements);
      storage.kv.put("schema", version + step + 1);
    }),
  );
}

/** An object has one alarm. This sets it for the earliest of the times that its parts ask for. */
export class Alarm {
  readonly #storage: DurableObjectStorage;
  #at: Promise<number | null> | undefined;

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
  }

  ringBy(time: number | undefined): void {
    if (time === undefined) return;
    this.#at = (this.#at ?? this.#storage.getAlarm()).then((at) => {
      if (at !== null && at <= time) return at;
      void this.#storage.setAlarm(Math.ceil(time));
      return time;
    });
  }

  /** Call it first in `alarm()`: the one that is ringing no longer counts as set. */
  rang(): void {
    this.#at = Promise.resolve(null);
  }
}
