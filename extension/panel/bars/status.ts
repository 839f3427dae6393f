import type { Connection } from "../../../client/session-socket.ts";

export interface Status {
  text: string;
  tone?: "ok" | "warn" | "danger";
}

/** The nearest link that is down, or else what Claude is doing. */
export function statusOf(connection: Connection): Status {
  if (connection.state === "connecting") return { text: "Connecting…" };
  if (connection.state === "offline")
    return { text: connection.why.temporary ? "Hub offline" : "No access", tone: "danger" };
  if (!connection.session.online) return { text: "Claude offline" };
  const state = connection.session.peers.find(({ lead }) => lead)?.state;
  if (state === "waiting") return { text: "Claude waiting", tone: "warn" };
  return { text: state === "working" ? "Claude working" : "Claude online", tone: "ok" };
}
