// Two workerds would open one data folder without complaint. The lock is a local socket rather than
// a pid file: it dies with its process, and `down` can't signal a stranger that got the same pid.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, rmSync, statSync } from "node:fs";
import { connect, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import * as z from "zod";
import { hasCode } from "../../client/node/home.ts";

const SOCKET = "devpanel-hub.sock";
/** A turn takes milliseconds, so one this old was left by a process that died in it. */
const ABANDONED_MS = 10_000;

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

/** A dead hub leaves its socket's file. Of two that replaced it at once, each would think it had the lock. */
async function inTurn<T>(dir: string, work: () => Promise<T>): Promise<T> {
  const turn = join(dir, "taking-lock");
  const endTurn = (): void => rmSync(turn, { recursive: true, force: true });
  for (;;) {
    try {
      mkdirSync(turn, { mode: 0o700 });
      return work().finally(endTurn);
    } catch (error) {
      if (!hasCode(error, "EEXIST")) throw error;
    }
    const began = statSync(turn, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - began) > ABANDONED_MS) endTurn();
    await sleep(20);
  }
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

  const listenIfFree = async (): Promise<boolean> => {
    const holder = await dial(dir);
    holder?.destroy();
    if (holder) return false;
    removeSocket();
    atSocket(dir, (address) => server.listen(address));
    await once(server, "listening");
    return true;
  };

  while (!(await inTurn(dir, listenIfFree))) {
    const holder = await findRunningHub(dir);
    if (holder) return holder;
  }
  return {
    publish(hub) {
      answer = `${JSON.stringify(hub)}\n`;
      for (const socket of callers) socket.write(answer);
    },
    release: removeSocket,
  };
}
