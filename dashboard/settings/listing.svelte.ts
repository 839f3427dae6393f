import { messageOf } from "../../protocol/hub-error.ts";

/** Something fetched from the hub, which stays on screen while it is fetched again. */
export class Listing<T> {
  rows: T[] | undefined = $state.raw();
  error = $state("");
  readonly #fetch: () => Promise<T[]>;
  #turn = 0;

  constructor(fetch: () => Promise<T[]>) {
    this.#fetch = fetch;
  }

  load = async (): Promise<void> => {
    const turn = ++this.#turn;
    try {
      const rows = await this.#fetch();
      if (turn === this.#turn) [this.rows, this.error] = [rows, ""];
    } catch (error) {
      if (turn === this.#turn) this.error = messageOf(error);
    }
  };
}
