import { realpath, stat } from "node:fs/promises";
import { resolve } from "node:path";
import { hasCode } from "../../client/node/home.ts";
import { segmentsWithin } from "./disk.ts";

/** Follows every link in `path`, and makes sure that it ends at an ordinary file in the project. */
export async function projectFile(
  projectDir: string,
  path: string,
): Promise<{ real: string; segments: string[] }> {
  const real = await realpath(resolve(projectDir, path)).catch((error: unknown) => {
    throw hasCode(error, "ENOENT", "ENOTDIR")
      ? new Error(`There is no file at ${path}. Check the path.`)
      : error;
  });
  const segments = segmentsWithin(projectDir, real);
  if (!segments)
    throw new Error(`${path} resolves outside the project. Only files in ${projectDir} can be used.`);
  if (!(await stat(real)).isFile())
    throw new Error(`${path} isn't a file. Name one file, or make an archive first.`);
  return { real, segments };
}
