// What a process uses, as Linux's /proc tells it.
import { readdirSync, readFileSync, readlinkSync, writeFileSync } from "node:fs";

export function megabytesIn(status: string, field: "VmRSS" | "VmHWM"): number {
  return Number(new RegExp(`${field}:\\s+(\\d+)`).exec(status)?.[1]) / 1024;
}

const statusOf = (pid: number): string => readFileSync(`/proc/${pid}/status`, "utf8");

export const residentMb = (pid: number): number => megabytesIn(statusOf(pid), "VmRSS");

/** Returns a function that gives how far the process's memory has peaked above what it is now. */
export function watchGrowth(pid: number): () => number {
  writeFileSync(`/proc/${pid}/clear_refs`, "5");
  const before = residentMb(pid);
  return () => megabytesIn(statusOf(pid), "VmHWM") - before;
}

export function cpuMs(pid: number): number {
  const threads = readdirSync(`/proc/${pid}/task`);
  return threads.reduce(
    (sum, id) => sum + Number.parseInt(readFileSync(`/proc/${pid}/task/${id}/schedstat`, "utf8")) / 1e6,
    0,
  );
}

export function openFiles(pid: number): string[] {
  return readdirSync(`/proc/${pid}/fd`).flatMap((fd) => {
    try {
      return [readlinkSync(`/proc/${pid}/fd/${fd}`)];
    } catch {
      // It was closed between the listing and the look.
      return [];
    }
  });
}
