// What a client needs from where it runs. `browser.ts` and `node/platform.ts` provide it.

export interface HttpRequest {
  method: string;
  url: string;
  headers: Record<string, string>;
  /** In Node, `fs.openAsBlob` gives a Blob that streams from disk. */
  body?: string | Blob;
  signal?: AbortSignal;
  /** Called with the bytes sent so far. */
  onProgress?: (sent: number) => void;
}

export interface HttpResponse {
  status: number;
  body: AsyncIterable<Uint8Array<ArrayBuffer>>;
}

export type Frame = string | Uint8Array<ArrayBuffer>;

export interface SocketEvents {
  open(): void;
  frame(frame: Frame): void;
  close(code: number, reason: string): void;
}

export interface RawSocket {
  send(frame: Frame): void;
  close(): void;
}

export interface Platform {
  request(request: HttpRequest): Promise<HttpResponse>;
  connect(url: string, protocols: string[], events: SocketEvents): RawSocket;
}
