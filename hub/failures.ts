import { errorBody, HubError, messageOf } from "../protocol/hub-error.ts";

/** Anything thrown, as the error that the caller is told. */
export function toHubError(error: unknown): HubError {
  if (error instanceof HubError) return error;
  // An error that crossed from a Durable Object keeps its fields and loses its class.
  const crossed = error instanceof Error && error.name === "HubError" && errorBody.safeParse(error).data;
  if (crossed) return HubError.from(crossed);
  const cause = messageOf(error);
  if (/SQLITE_(FULL|READONLY|IOERR|CANTOPEN)|disk is full/.test(cause)) {
    return new HubError(
      "full",
      "The hub can't write: its disk is full or read-only. Fix that, then send again.",
    );
  }
  console.error(error);
  return new HubError(
    "internal",
    `The hub failed (${cause}). Try again; if it lasts, check that its disk has space and can be written.`,
  );
}

export function errorResponse(thrown: unknown): Response {
  const error = toHubError(thrown);
  const headers = new Headers();
  if (error.status === 401) headers.set("www-authenticate", "Bearer");
  if (error.status === 429) headers.set("retry-after", "1");
  return Response.json({ error: error.body }, { status: error.status, headers });
}
