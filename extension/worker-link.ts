import { newId } from "../protocol/ids.ts";
import type { Output, PortName, RequestName, Requests, ViewState, WorkerMessage } from "./view-messages.ts";

const RECONNECT_MS = 100;

interface Awaited {
  resolve(output: Output<RequestName>): void;
  reject(error: Error): void;
}

/** A view's line to the service worker, for one tab. It wakes the worker again whenever Chrome stops it. */
export class WorkerLink {
  readonly #name: PortName;
  readonly #onState: (state: ViewState) => void;
  readonly #awaited = new Map<number, Awaited>();
  #port: chrome.runtime.Port | undefined;
  #lastRef = 0;
  #closed = false;

  constructor(tabId: number, onState: (state: ViewState) => void) {
    this.#name = { view: newId(), tabId };
    this.#onState = onState;
    this.#open();
  }

  ask<N extends RequestName>(name: N, ...input: Parameters<Requests[N]>): Promise<Output<N>>;
  ask(name: RequestName, input?: unknown): Promise<Output<RequestName>> {
    return new Promise((resolve, reject) => {
      this.#open()?.postMessage({ ref: ++this.#lastRef, name, input });
      if (this.#closed) reject(new Error("This view is closed."));
      else this.#awaited.set(this.#lastRef, { resolve, reject });
    });
  }

  /** Also ends the sharing that this view began. */
  close(): void {
    this.#closed = true;
    this.#port?.disconnect();
  }

  #open(): chrome.runtime.Port | undefined {
    if (this.#closed) return undefined;
    if (this.#port) return this.#port;
    const port = chrome.runtime.connect({ name: JSON.stringify(this.#name) });
    port.onMessage.addListener((message: WorkerMessage) => this.#receive(message));
    port.onDisconnect.addListener(() => {
      // Reading the error keeps Chrome from logging it as unchecked.
      void chrome.runtime.lastError;
      this.#port = undefined;
      for (const { reject } of this.#awaited.values())
        reject(new Error("The extension restarted before it answered. Try again."));
      this.#awaited.clear();
      setTimeout(() => this.#open(), RECONNECT_MS);
    });
    return (this.#port = port);
  }

  #receive(message: WorkerMessage): void {
    if (message.type === "state") return this.#onState(message.state);
    const awaited = this.#awaited.get(message.ref);
    this.#awaited.delete(message.ref);
    if (message.error === undefined) awaited?.resolve(message.output);
    else awaited?.reject(new Error(message.error));
  }
}
