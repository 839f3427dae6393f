import type { Revocation } from "./directory/tokens.ts";
import type { Env } from "./env.ts";

/** Closes the sockets of tokens that the directory has just revoked. */
export async function closeSocketsOf(env: Env, revocations: Revocation[]): Promise<void> {
  await Promise.all(
    revocations.flatMap(({ token, person, sessions }) => [
      env.TERMINALS.getByName(person).revoke(token),
      ...sessions.map((session) => env.SESSIONS.getByName(session).revoke(token)),
    ]),
  );
}
