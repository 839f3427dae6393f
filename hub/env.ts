import type { Context } from "hono";
import { LIMITS } from "../protocol/limits.ts";
import type { DirectoryObject } from "./directory/directory-object.ts";
import type { FeedsObject } from "./feeds/feeds-object.ts";
import type { FilesObject } from "./files/files-object.ts";
import type { SessionObject } from "./session/session-object.ts";
import type { TerminalsObject } from "./terminals/terminals-object.ts";

/** An object as its callers see it. Cloudflare's own stub type gives up on fields that are `unknown`. */
export type Remote<T> = {
  [K in keyof T]-?: T[K] extends (...args: infer A) => infer R ? (...args: A) => Promise<Awaited<R>> : never;
};

interface Objects<T> {
  getByName(name: string): Remote<T>;
}

export interface Env {
  /** Named by session id. */
  SESSIONS: Objects<SessionObject>;
  FILES: Objects<FilesObject>;
  FEEDS: Objects<FeedsObject>;
  /** Named by person id. */
  TERMINALS: Objects<TerminalsObject>;
  DIRECTORY: Objects<DirectoryObject>;
  ASSETS: Fetcher;
  /** Requests are refused before any route runs when this is missing. */
  DEVPANEL_SECRET: string;
  DEVPANEL_RATE_LIMIT?: string;
  DEVPANEL_RETENTION_DAYS?: string;
  DEVPANEL_LOOPBACK?: string;
  DEVPANEL_PUBLIC_URL?: string;
  DEVPANEL_GITHUB_CLIENT_ID?: string;
  DEVPANEL_GITHUB_CLIENT_SECRET?: string;
  DEVPANEL_GITHUB_ALLOW?: string;
  DEVPANEL_GITHUB_URL?: string;
}

export interface HubApp {
  Bindings: Env;
}
export type HubContext = Context<HubApp>;

export function directoryOf(env: Env): Remote<DirectoryObject> {
  return env.DIRECTORY.getByName("directory");
}

const positive = (text: string | undefined): number | undefined =>
  Number(text) > 0 ? Number(text) : undefined;

/** Falling back to the default in silence would delete data sooner than its keeper meant. */
export function unreadableSetting(env: Env): string | undefined {
  return (["DEVPANEL_RETENTION_DAYS", "DEVPANEL_RATE_LIMIT"] as const).find(
    (name) => env[name] && !positive(env[name]),
  );
}

export function retentionMs(env: Env): number {
  const days = positive(env.DEVPANEL_RETENTION_DAYS);
  return days ? days * 86_400_000 : LIMITS.retentionMs;
}

export function requestsPerSecond(env: Env): number {
  return positive(env.DEVPANEL_RATE_LIMIT) ?? LIMITS.requestsPerSecond;
}

/** The hub's address as the caller knows it, without a trailing slash. */
export function publicUrl(c: HubContext): string {
  if (c.env.DEVPANEL_PUBLIC_URL) return c.env.DEVPANEL_PUBLIC_URL.replace(/\/$/, "");
  const { protocol, host } = new URL(c.req.url);
  return `${c.req.header("x-forwarded-proto") === "https" ? "https:" : protocol}//${host}`;
}
