// Two workerds would open one data folder without complaint. The lock is a local socket rather than
// a pid file: it dies with its process, and `down` can't signal a stranger that got the same pid.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, rmSync } from "node:fs";
import { connect, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import * as z from "zod";
import { hasCode } from "../../client/node/home.ts";

const SOCKET = "devpanel-hub.sock";

const runningHub = z.object({ url: z.string(), token: z.string(), pid: z.number(), workerdPid: z.number() });
export type RunningHub = z.infer<typeof runningHub>;

export interface Lock {
  /** Answers everyone who asks, or has been waiting, for the hub. */
  publish(hub: RunningHub): void;
  /** For just before the process exits, which is what tells `down` that it is over. */
  release(): void;
}

/** A socket's path may have only about 100 bytes, so it is opened from inside its folder. */
function atSocket<T>(dir: string, open: (address: string) => T): T {
  if (process.platform === "win32") {
    return open(`\\\\.\\pipe\\devpanel-${createHash("sha256").update(dir).digest("hex")}`);
  }
  const cwd = process.cwd();
  process.chdir(dir);
  try {
    return open(SOCKET);
  } finally {
    process.chdir(cwd);
  }
}

async function dial(dir: string): Promise<Socket | undefined> {
  if (!existsSync(dir)) return undefined;
  const socket = atSocket(dir, (address) => connect(address));
  try {
    await once(socket, "connect");
    return socket.on("error", () => socket.destroy());
  } catch (error) {
    if (hasCode(error, "ENOENT", "ECONNREFUSED", "ECONNRESET")) return undefined;
    throw error;
  }
}

/** The hub that holds the lock on `dir`. Waits for one that is still starting. */
export async function findRunningHub(dir: string): Promise<RunningHub | undefined> {
  const socket = await dial(dir);
  if (!socket) return undefined;
  const line = await new Promise<string | undefined>((resolve) => {
    socket.on("close", () => resolve(undefined));
    createInterface(socket)
      .on("line", resolve)
      .on("error", () => resolve(undefined));
  });
  socket.destroy();
  return line === undefined ? undefined : runningHub.parse(JSON.parse(line));
}

/** Resolves once that hub has stopped. False when none was running. */
export async function stopRunningHub(dir: string): Promise<boolean> {
  const socket = await dial(dir);
  if (!socket) return false;
  socket.resume().write("stop\n");
  await new Promise((closed) => socket.on("close", closed));
  return true;
}

/** Takes the lock, or gives the hub that has it. */
export async function takeLock(dir: string, onStop: () => void): Promise<Lock | RunningHub> {
  const callers = new Set<Socket>();
  let answer = "";
  const server = createServer((socket) => {
    callers.add(socket);
    socket.on("close", () => callers.delete(socket));
    socket.on("error", () => socket.destroy());
    socket.on("data", onStop).write(answer);
  });
  const removeSocket = (): void => rmSync(join(dir, SOCKET), { force: true });

  for (let isLastTry = false; ; isLastTry = true) {
    try {
      await once(
        atSocket(dir, (address) => server.listen(address)),
        "listening",
      );
      break;
    } catch (error) {
      if (!hasCode(error, "EADDRINUSE")) throw error;
      const holder = await findRunningHub(dir);
      if (holder) return holder;
      if (isLastTry) throw new Error(`Can't take the lock in ${dir}. Try again.`, { cause: error });
      removeSocket();
    }
  }
  return {
    publish(hub) {
      answer = `${JSON.stringify(hub)}\n`;
      for (const socket of callers) socket.write(answer);
    },
    release: removeSocket,
  };
}
