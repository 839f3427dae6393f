import * as z from "zod";

// Ids become URL segments and folder names, where "." and ".." would mean something else.
export const id = z
  .string()
  .regex(/^(?!\.+$)[A-Za-z0-9._-]{1,64}$/, "use 1 to 64 letters, digits, dots, dashes and underscores");

const ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";

/** Five random bits a character. The default is short because Claude reads and repeats item ids. */
export function newId(length = 10): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(length)), (byte) => ALPHABET[byte % 32]).join("");
}

/** Makes a session id out of a folder's or a site's name. */
export function slug(name: string): string {
  return (name.match(/[A-Za-z0-9]+/g) ?? ["project"]).join("-").toLowerCase().slice(0, 48);
}
