import { base64url } from "jose";
import * as z from "zod";
import type { Env } from "../env.ts";

const ANSWER_MS = 10_000;

export interface GitHubApp {
  clientId: string;
  clientSecret: string;
  /** Logins, in lower case. */
  allowed: string[];
  site: string;
  api: string;
}

/** One sign-in. The verifier ties GitHub's code to the browser that asked for it (PKCE). */
export interface Attempt {
  state: string;
  verifier: string;
  callback: string;
}

const user = z.object({ id: z.int(), login: z.string() });
const grant = z.union([z.object({ access_token: z.string() }), z.object({ error: z.string() })]);

/** Without a list of logins there is no sign-in at all: an empty list never means everyone. */
export function githubApp(env: Env): GitHubApp | undefined {
  const clientId = env.DEVPANEL_GITHUB_CLIENT_ID?.trim();
  const clientSecret = env.DEVPANEL_GITHUB_CLIENT_SECRET?.trim();
  const allowed = env.DEVPANEL_GITHUB_ALLOW?.toLowerCase().match(/[^\s,;@"']+/g);
  if (!clientId || !clientSecret || !allowed) return undefined;
  const site = env.DEVPANEL_GITHUB_URL?.trim().replace(/\/+$/, "") || "https://github.com";
  const api = site === "https://github.com" ? "https://api.github.com" : `${site}/api/v3`;
  return { clientId, clientSecret, allowed, site, api };
}

/** It asks for no scope: a login is public. */
export async function authorizeUrl(app: GitHubApp, { state, verifier, callback }: Attempt): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(verifier));
  const query = new URLSearchParams({
    client_id: app.clientId,
    redirect_uri: callback,
    state,
    code_challenge: base64url.encode(new Uint8Array(digest)),
    code_challenge_method: "S256",
    allow_signup: "false",
  });
  return `${app.site}/login/oauth/authorize?${query}`;
}

/** Trades a code for who signed in. GitHub's access token is used once and not kept. */
export async function userOf(app: GitHubApp, attempt: Attempt, code: string): Promise<z.infer<typeof user>> {
  const body = new URLSearchParams({
    client_id: app.clientId,
    client_secret: app.clientSecret,
    code,
    redirect_uri: attempt.callback,
    code_verifier: attempt.verifier,
  });
  // A refusal comes with status 200.
  const granted = grant.parse(await ask(`${app.site}/login/oauth/access_token`, {}, body));
  if ("error" in granted) throw new Error(`GitHub answered ${granted.error}`);
  return user.parse(await ask(`${app.api}/user`, { authorization: `Bearer ${granted.access_token}` }));
}

async function ask(url: string, headers: Record<string, string>, body?: URLSearchParams): Promise<unknown> {
  const response = await fetch(url, {
    method: body ? "POST" : "GET",
    headers: { accept: "application/json", "user-agent": "devpanel", ...headers },
    body,
    redirect: "manual",
    signal: AbortSignal.timeout(ANSWER_MS),
  });
  if (!response.ok) throw new Error(`${url} answered HTTP ${response.status}`);
  return response.json();
}
