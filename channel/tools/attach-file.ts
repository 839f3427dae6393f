import * as z from "zod";
import { uploadProjectFile } from "../files/upload.ts";
import { defineTool } from "../tool.ts";

export const attachFile = defineTool({
  name: "attach_file",
  description: "Upload a project file. Gives a fileId for reply's attachments.",
  input: z.object({ path: z.string().min(1), label: z.string().trim().min(1).max(200).optional() }),
  async run({ path, label }, context) {
    const { id, name, size } = await uploadProjectFile(context, path, label);
    return JSON.stringify({ fileId: id, name, size });
  },
});
