import { openAsBlob } from "node:fs";
import { realpath } from "node:fs/promises";
import { basename, extname } from "node:path";
import * as z from "zod";
import { homePath } from "../../client/node/home.ts";
import { segmentsWithin } from "../files/disk.ts";
import { projectFile } from "../files/project-file.ts";
import { isSecretFile } from "../files/rules.ts";
import { defineTool } from "../tool.ts";

/** The kinds that people can preview. Anything else is a download. */
const TYPES = new Map([
  [".png", "image/png"],
  [".jpg", "image/jpeg"],
  [".jpeg", "image/jpeg"],
  [".gif", "image/gif"],
  [".webp", "image/webp"],
  [".json", "application/json"],
  [".md", "text/plain"],
  [".txt", "text/plain"],
]);

/** A label replaces the name, but the download should still open in the right program. */
function nameFor(path: string, label = basename(path)): string {
  return label.toLowerCase().endsWith(extname(path).toLowerCase()) ? label : label + extname(path);
}

export const attachFile = defineTool({
  name: "attach_file",
  description: "Upload a project file. Gives a fileId for reply's attachments.",
  input: z.object({ path: z.string().min(1), label: z.string().trim().min(1).max(200).optional() }),
  async run({ path, label }, { project, session, signal, online }) {
    const { real, segments } = await projectFile(project.path, path);
    const ownData = await realpath(homePath()).catch(() => homePath());
    const isOwnData = segmentsWithin(ownData, real) && !segmentsWithin(ownData, project.path);
    if (isSecretFile(segments) || isSecretFile([basename(path)]) || isOwnData) {
      throw new Error(
        `${path} is a kind of file that holds secrets, so it isn't sent. Describe what is needed from it instead.`,
      );
    }
    await online();
    const blob = await openAsBlob(real, { type: TYPES.get(extname(real).toLowerCase()) ?? "" });
    const { id, name, size } = await session.upload(nameFor(path, label), blob, { signal });
    return JSON.stringify({ fileId: id, name, size });
  },
});
