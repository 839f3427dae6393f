import { HubError } from "../../protocol/hub-error.ts";
import type { TokenRecord } from "../directory/tokens.ts";
import { hmac, sameSignature } from "../hmac.ts";

/** Derived, so that it is stored nowhere and ends with its feed's token. */
export function webhookSecretOf(hubSecret: string, tokenId: string): Promise<string> {
  return hmac(hubSecret, `webhook ${tokenId}`);
}

export function unsigned(): HubError {
  return new HubError(
    "unauthorized",
    "X-Hub-Signature-256 matches no feed of this session. Use the secret that `devpanel feed add` printed.",
  );
}

export async function findSigner(
  feeds: TokenRecord[],
  hubSecret: string,
  body: Uint8Array,
  signature: string,
): Promise<TokenRecord> {
  for (const feed of feeds) {
    if (sameSignature(signature, await hmac(await webhookSecretOf(hubSecret, feed.id), body))) return feed;
  }
  throw unsigned();
}
