import { createHash, randomUUID } from "node:crypto";
import { text } from "node:stream/consumers";
import { servePages } from "../harness/browser.ts";

export const OAUTH_APP = { id: "mock-client-id", secret: "mock-client-secret" };

interface Grant {
  user: { id: number; login: string };
  asked: URLSearchParams;
}

/** GitHub's web application flow, laid out as on Enterprise Server, where the API is under /api/v3. */
export async function mockGitHub() {
  const codes = new Map<string, Grant>();
  const tokens = new Map<string, Grant["user"]>();
  /** Who is at the consent screen. Nobody means that they press Cancel. */
  const visitor: { user?: Grant["user"] } = {};

  function exchange(form: URLSearchParams): Record<string, string> {
    const code = form.get("code") ?? "";
    const grant = codes.get(code);
    codes.delete(code);
    if (form.get("client_id") !== OAUTH_APP.id || form.get("client_secret") !== OAUTH_APP.secret)
      return { error: "incorrect_client_credentials" };
    const challenge = createHash("sha256")
      .update(form.get("code_verifier") ?? "")
      .digest("base64url");
    if (!grant || grant.asked.get("code_challenge") !== challenge) return { error: "bad_verification_code" };
    if (form.get("redirect_uri") !== grant.asked.get("redirect_uri"))
      return { error: "redirect_uri_mismatch" };
    const token = `gho_${randomUUID()}`;
    tokens.set(`Bearer ${token}`, grant.user);
    return { access_token: token, scope: "", token_type: "bearer" };
  }

  const site = await servePages({
    "/login/oauth/authorize": (request, response) => {
      const asked = new URL(request.url ?? "", "http://github").searchParams;
      if (asked.get("client_id") !== OAUTH_APP.id) return void response.writeHead(404).end();
      const code = randomUUID();
      if (visitor.user) codes.set(code, { user: visitor.user, asked });
      const answer = new URLSearchParams(visitor.user ? { code } : { error: "access_denied" });
      answer.set("state", asked.get("state") ?? "");
      response.writeHead(302, { location: `${asked.get("redirect_uri")}?${answer}` }).end();
    },
    "/login/oauth/access_token": async (request, response) => {
      if (request.method !== "POST") return void response.writeHead(404).end();
      const answer = exchange(new URLSearchParams(await text(request)));
      const asJson = request.headers.accept === "application/json";
      response.end(asJson ? JSON.stringify(answer) : String(new URLSearchParams(answer)));
    },
    "/api/v3/user": ({ headers }, response) => {
      const user = tokens.get(headers.authorization ?? "");
      response.writeHead(!headers["user-agent"] ? 403 : user ? 200 : 401);
      response.end(JSON.stringify(user ?? { message: "Bad credentials" }));
    },
  });
  return { ...site, visitor };
}
