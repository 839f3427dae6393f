import { strict as assert } from "node:assert";
import { text } from "node:stream/consumers";
import { nodePlatform } from "../client/node/platform.ts";
import type { SessionClient } from "../client/session-client.ts";
import { newId } from "../protocol/ids.ts";

const IN_FLIGHT = 32;
const PADDING = " Look at the cart.".repeat(10);

export interface Endpoint {
  url: string;
  token: string;
}

export function itemsOf({ hub, path }: SessionClient): Endpoint {
  return { url: `${hub.login.hub}${path}/items`, token: hub.login.token };
}

/** The same request whether the hub or a bare baseline answers it. The item's text begins with its id. */
export async function post({ url, token }: Endpoint, id: string = newId()): Promise<string> {
  const { status, body } = await nodePlatform.request({
    method: "POST",
    url,
    headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
    body: JSON.stringify({ id, kind: "message", text: id + PADDING }),
  });
  const answer = await text(body);
  assert(status === 201 && answer.includes(id), `${url} answered ${status}: ${answer}`);
  return id;
}

export async function postMany(endpoint: Endpoint, count: number): Promise<string[]> {
  const ids = Array.from({ length: count }, () => newId());
  const waiting = ids.values();
  await Promise.all(
    Array.from({ length: IN_FLIGHT }, async () => {
      for (const id of waiting) await post(endpoint, id);
    }),
  );
  return ids;
}
