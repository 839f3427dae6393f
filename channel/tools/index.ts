import { browserTools } from "../browser/tools.ts";
import { feedTools } from "../feeds/tools.ts";
import type { Tool } from "../tool.ts";
import { attachFile } from "./attach-file.ts";
import type { ChannelContext } from "./context.ts";
import { drain } from "./drain.ts";
import { reply } from "./reply.ts";
import { saveToCorpus } from "./save-to-corpus.ts";
import { status } from "./status.ts";
import { xroute } from "./xroute.ts";

export const allTools: Tool<ChannelContext>[] = [
  status,
  drain,
  reply,
  attachFile,
  saveToCorpus,
  xroute,
  ...browserTools,
  ...feedTools,
];
