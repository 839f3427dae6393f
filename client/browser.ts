import type { HttpRequest, HttpResponse, Platform } from "./platform.ts";

async function* chunks(stream: ReadableStream<Uint8Array<ArrayBuffer>> | null): HttpResponse["body"] {
  const reader = stream?.getReader();
  for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) yield part.value;
}

// fetch can't report an upload's progress over HTTP/1.1.
function upload({ method, url, headers, body, signal, onProgress }: HttpRequest): Promise<HttpResponse> {
  return new Promise((resolve, reject) => {
    const xhr = new XMLHttpRequest();
    xhr.open(method, url);
    for (const [name, value] of Object.entries(headers)) xhr.setRequestHeader(name, value);
    xhr.upload.onprogress = (event) => onProgress?.(event.loaded);
    xhr.onload = () => resolve({ status: xhr.status, body: chunks(new Blob([xhr.responseText]).stream()) });
    xhr.onerror = xhr.onabort = () => reject(new Error("the upload was cut off"));
    signal?.addEventListener("abort", () => xhr.abort());
    xhr.send(body);
  });
}

export const browserPlatform: Platform = {
  async request(request) {
    if (request.onProgress && typeof XMLHttpRequest !== "undefined") return upload(request);
    const { url, method, headers, body, signal } = request;
    const response = await fetch(url, { method, headers, body, signal, credentials: "omit" });
    return { status: response.status, body: chunks(response.body) };
  },

  connect(url, protocols, events) {
    const socket = new WebSocket(url, protocols);
    socket.binaryType = "arraybuffer";
    socket.onopen = () => events.open();
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) =>
      events.frame(typeof data === "string" ? data : new Uint8Array(data));
    socket.onclose = ({ code, reason }) => events.close(code, reason);
    return { send: (frame) => socket.send(frame), close: () => socket.close() };
  },
};
