// Between node:http and the web's Request and Response, which the MCP transport speaks.
import type { IncomingMessage, ServerResponse } from "node:http";
import { HubError } from "../../protocol/hub-error.ts";
import { formatBytes } from "../../protocol/limits.ts";

export const BODY_BYTES = 16 * 1024 * 1024;

export async function webRequest(url: URL, incoming: IncomingMessage): Promise<Request> {
  const chunks: Buffer[] = [];
  let size = 0;
  // It is read to the end either way, or the sender would get a reset in place of the reason.
  for await (const chunk of incoming) if ((size += chunk.length) <= BODY_BYTES) chunks.push(chunk);
  if (size > BODY_BYTES)
    throw new HubError("too_large", `A request may be at most ${formatBytes(BODY_BYTES)}.`);
  const headers = Object.entries(incoming.headers).map(([name, value]): [string, string] => [
    name,
    String(value),
  ]);
  const body = incoming.method === "POST" ? Buffer.concat(chunks) : undefined;
  return new Request(url, { method: incoming.method, headers, body });
}

export async function writeResponse(response: Response, outgoing: ServerResponse): Promise<void> {
  const reader = response.body?.getReader();
  const cancel = (): void => void reader?.cancel().catch(() => undefined);
  if (outgoing.destroyed) return cancel();
  outgoing.on("close", cancel);
  // An event stream may have nothing to say for a long time.
  outgoing.writeHead(response.status, Object.fromEntries(response.headers)).flushHeaders();
  try {
    for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
      const chunk = part.value;
      await new Promise((written) => outgoing.write(chunk, written));
    }
    outgoing.end();
  } catch {
    outgoing.destroy();
  }
}
