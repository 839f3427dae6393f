import { messageOf } from "../../protocol/hub-error.ts";

const SHOWN_MS = 4000;

/** Says how an action ended. A failure stays until it is dismissed or replaced. */
class Notices {
  current: { text: string; failed: boolean } | undefined = $state.raw();
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Runs an action, and shows the sentence that it returns or the error that it throws. */
  async attempt(action: () => Promise<string>): Promise<void> {
    const outcome = await action().then(
      (text) => ({ text, failed: false }),
      (error: unknown) => ({ text: messageOf(error), failed: true }),
    );
    clearTimeout(this.#timer);
    this.current = outcome;
    if (!outcome.failed) this.#timer = setTimeout(this.dismiss, SHOWN_MS);
  }

  dismiss = (): void => {
    this.current = undefined;
  };
}

export const notices = new Notices();
