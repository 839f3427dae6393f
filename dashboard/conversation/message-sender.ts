import type { SessionClient } from "../../client/session-client.ts";
import { HubError } from "../../protocol/hub-error.ts";
import { newId } from "../../protocol/ids.ts";
import { LIMITS } from "../../protocol/limits.ts";

/** Sends messages so that trying again repeats neither a finished upload nor the message itself. */
export class MessageSender {
  readonly #session: SessionClient;
  readonly #uploaded = new WeakMap<File, string>();
  #unconfirmed: { id: string; content: string } | undefined;

  constructor(session: SessionClient) {
    this.#session = session;
  }

  async send(text: string, attached: File[], onProgress: (fraction: number) => void): Promise<void> {
    if (attached.length > LIMITS.filesPerItem) {
      throw new HubError("too_large", `A message takes at most ${LIMITS.filesPerItem} files. Remove some.`);
    }
    const files = await this.#upload(attached, onProgress);
    const content = JSON.stringify([text, files]);
    if (this.#unconfirmed?.content !== content) this.#unconfirmed = { id: newId(), content };
    await this.#session.push({ id: this.#unconfirmed.id, kind: "message", text, files });
    this.#unconfirmed = undefined;
  }

  async #upload(attached: File[], onProgress: (fraction: number) => void): Promise<string[]> {
    const total = attached.reduce((sum, { size }) => sum + size, 0) || 1;
    const ids: string[] = [];
    let done = 0;
    for (const file of attached) {
      const report = (sent: number): void => onProgress((done + sent) / total);
      report(0);
      const id =
        this.#uploaded.get(file) ?? (await this.#session.upload(file.name, file, { onProgress: report })).id;
      this.#uploaded.set(file, id);
      ids.push(id);
      done += file.size;
    }
    return ids;
  }
}
