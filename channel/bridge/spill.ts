import { openAsBlob } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { extname, join, sep } from "node:path";
import { HubError } from "../../protocol/hub-error.ts";

const TYPES: Record<string, string> = { ".png": "image/png", ".json": "application/json" };

/** Serves a file by its URL-encoded path below the spill folder. Neither `..` nor a link leads out of it. */
export async function spilledFile(folder: string, encodedName: string): Promise<Response> {
  try {
    const root = await realpath(folder);
    const path = await realpath(join(root, decodeURIComponent(encodedName)));
    if (path.startsWith(root + sep) && (await stat(path)).isFile()) {
      const headers = { "content-type": TYPES[extname(path)] ?? "application/octet-stream" };
      return new Response(await openAsBlob(path), { headers });
    }
  } catch {
    // Whatever the reason, there is no such file to serve.
  }
  throw new HubError("not_found", `There is no file ${encodedName} in ${folder}.`);
}
