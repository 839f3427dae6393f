import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { dirname, relative, resolve } from "node:path";
import type { ModuleNode, ViteDevServer } from "vite";

const FRAMES = 30;
const OUR_FRAME = /\/@devpanel\/|\/@vite\/client|devpanel-channel(?:_client|\/dist\/)/;

export interface Frame {
  callee: string;
  url: string;
  line: number;
  column: number;
  /** Missing for a script that Vite didn't serve. */
  module?: ModuleNode;
  /** The time of the hot update that loaded this copy of the module, or 0. */
  version: number;
}

/** Reads V8's `at f (url:1:2)`, and the `f@url:1:2` of Firefox and Safari. */
function parseFrame(text: string): Omit<Frame, "version"> | undefined {
  const place = /:(\d{1,9}):(\d{1,9})\)?$/.exec(text);
  const start = text.search(/\bhttps?:\/\//);
  if (!place || start < 0) return undefined;
  const before = text.slice(0, start).trim();
  if (!/^at\b|@$|^$/.test(before)) return undefined;
  const callee = before.replace(/^at\b ?(?:async$)?/, "").replace(/ ?[(@]$/, "");
  return { callee, url: text.slice(start, place.index), line: Number(place[1]), column: Number(place[2]) };
}

export async function readFrames(server: ViteDevServer, stack: string, pageUrl: string): Promise<Frame[]> {
  const origin = URL.canParse(pageUrl) ? new URL(pageUrl).origin : undefined;
  const frames = stack
    .split("\n")
    .flatMap((line) => parseFrame(line.slice(0, 1000)) ?? [])
    .filter(({ url }) => URL.canParse(url) && !OUR_FRAME.test(url));
  const located = await Promise.all(
    frames.slice(0, FRAMES).map(async (frame) => {
      const url = new URL(frame.url);
      const module = url.origin === origin ? await findModule(server, url) : undefined;
      return { ...frame, module, version: Number(url.searchParams.get("t")) };
    }),
  );
  return located.filter(({ callee, module }) => !(module && callee.endsWith("reportToClaude")));
}

async function findModule(server: ViteDevServer, { pathname, search }: URL): Promise<ModuleNode | undefined> {
  const { base } = server.config;
  const path = pathname.startsWith(base) ? pathname.slice(base.length - 1) : pathname;
  try {
    return await server.moduleGraph.getModuleByUrl(decodeURI(path).replace("/@id/__x00__", "\0") + search);
  } catch {
    return undefined;
  }
}

/** Whether the frame ran in a copy of its module that has since been replaced. */
export function isStale({ module, version }: Frame, pageLoadedAt: number): boolean {
  return module !== undefined && module.lastHMRTimestamp > Math.max(version, pageLoadedAt);
}

const traceMaps = new WeakMap<object, TraceMap>();

function originalPlace({
  module,
  line,
  column,
}: Frame): { file: string; line: number; column: number } | undefined {
  if (!module?.file) return undefined;
  const { file } = module;
  const map = module.transformResult?.map;
  // Vite keeps the lines of a file that it serves without a map.
  if (!map?.mappings) return module.transformResult ? { file, line, column } : undefined;
  const trace = traceMaps.get(map) ?? new TraceMap(JSON.stringify(map));
  traceMaps.set(map, trace);
  const found = originalPositionFor(trace, { line: Math.max(1, line), column: Math.max(0, column - 1) });
  if (found.source === null) return undefined;
  const source = found.source.replace(/\?.*/, "");
  return { file: source ? resolve(dirname(file), source) : file, line: found.line, column: found.column + 1 };
}

export function projectPath(projectDir: string, file: string): string {
  return relative(projectDir, file).replaceAll("\\", "/");
}

/** Prints frames as V8 does, in the project's own files. A stale frame keeps its URL: its map is gone. */
export function printFrames(frames: Frame[], projectDir: string, pageLoadedAt: number): string {
  return frames
    .map((frame) => {
      const found = isStale(frame, pageLoadedAt) ? undefined : originalPlace(frame);
      const { line, column } = found ?? frame;
      const place = `${found ? projectPath(projectDir, found.file) : frame.url}:${line}:${column}`;
      return frame.callee ? `    at ${frame.callee} (${place})` : `    at ${place}`;
    })
    .join("\n");
}
