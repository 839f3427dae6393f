const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);

export function toHex(bytes: ArrayBuffer): string {
  return Array.from(new Uint8Array(bytes), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** HMAC-SHA256, in hex. */
export async function hmac(secret: string, message: string | Uint8Array): Promise<string> {
  const key = await crypto.subtle.importKey(
    "raw",
    bytesOf(secret),
    { name: "HMAC", hash: "SHA-256" },
    false,
    ["sign"],
  );
  return toHex(
    await crypto.subtle.sign("HMAC", key, typeof message === "string" ? bytesOf(message) : message),
  );
}

/** Compares in constant time. */
export function sameSignature(given: string, expected: string): boolean {
  const [a, b] = [bytesOf(given), bytesOf(expected)];
  return a.length === b.length && crypto.subtle.timingSafeEqual(a, b);
}
