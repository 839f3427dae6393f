import { HubError } from "../../protocol/hub-error.ts";
import type { Identity } from "../../protocol/identity.ts";
import { LIMITS } from "../../protocol/limits.ts";
import type { Peer } from "../../protocol/sessions.ts";
import { type HubMessage, type Rank } from "../../protocol/socket.ts";
import { closeSocket, expired, isSilent, silent, SILENT_MS } from "../sockets.ts";

/** All that is known of a socket. It is kept in the socket's attachment, so it outlives hibernation. */
export interface Link {
  caller: Identity;
  heardAt: number;
  /** Characters sent that the peer hasn't reported reading. */
  unread: number;
  /** From `hello` on. */
  client?: string;
  peer?: Peer;
  rank?: Rank;
}
export type Joined = Link & { client: string; peer: Peer };

const UNREAD_SAVED_EVERY = 16 * 1024;

export const hasJoined = (link: Link): link is Joined => link.peer !== undefined;

/** The sockets of a session, and who is at the other end of each. */
export class Peers {
  readonly #ctx: DurableObjectState;
  readonly #links = new Map<WebSocket, Link>();
  readonly #onLeave: (link: Joined) => void;

  constructor(ctx: DurableObjectState, onLeave: (link: Joined) => void) {
    this.#ctx = ctx;
    this.#onLeave = onLeave;
    for (const socket of ctx.getWebSockets()) {
      const link: Link | null = socket.deserializeAttachment();
      if (link) this.#links.set(socket, link);
    }
  }

  get(socket: WebSocket): Link | undefined {
    return this.#links.get(socket);
  }

  all(): Link[] {
    return [...this.#links.values()];
  }

  joined(kind?: Peer["kind"]): [WebSocket, Joined][] {
    const found: [WebSocket, Joined][] = [];
    for (const [socket, link] of this.#links) {
      if (hasJoined(link) && (!kind || link.peer.kind === kind)) found.push([socket, link]);
    }
    return found;
  }

  /** The channel with the latest claim, then the one that joined first. */
  leader(): Joined | undefined {
    const order = ({ rank: a }: Link, { rank: b }: Link): number =>
      a && b ? b.claim - a.claim || a.joinedAt - b.joinedAt : 0;
    return this.joined("channel")
      .map(([, link]) => link)
      .sort(order)[0];
  }

  save(socket: WebSocket, link: Link): void {
    try {
      socket.serializeAttachment(link);
    } catch {
      throw new HubError("too_large", "One browser's tabs and tasks must fit in 16 KB. Share fewer tabs.");
    }
    this.#links.set(socket, link);
  }

  send(socket: WebSocket, message: HubMessage | string): void {
    const link = this.#links.get(socket);
    if (!link) return;
    const frame = typeof message === "string" ? message : JSON.stringify(message);
    const before = link.unread;
    link.unread += frame.length;
    // The runtime would buffer for a stalled reader without end, and can't say how much it holds.
    if (link.unread > LIMITS.unreadSocketBytes) {
      return this.close(
        socket,
        new HubError("rate_limited", "This socket fell too far behind. Connect again."),
      );
    }
    if (Math.floor(before / UNREAD_SAVED_EVERY) < Math.floor(link.unread / UNREAD_SAVED_EVERY))
      this.save(socket, link);
    try {
      socket.send(frame);
    } catch {
      this.close(socket);
    }
  }

  close(socket: WebSocket, why?: HubError): void {
    const link = this.#links.get(socket);
    this.#links.delete(socket);
    // A closed socket stays listed until its peer answers, which a dead one never does.
    if (link) socket.serializeAttachment(null);
    closeSocket(socket, why);
    if (link && hasJoined(link)) this.#onLeave(link);
  }

  closeWhere(matches: (link: Link) => boolean, why: HubError): void {
    for (const [socket, link] of this.#links) if (matches(link)) this.close(socket, why);
  }

  /** Closes expired and silent sockets, and gives the time by which to look again. */
  sweep(now: number): number | undefined {
    this.closeWhere(({ caller }) => caller.exp * 1000 <= now, expired());
    for (const [socket, link] of this.#links) {
      if (isSilent(this.#ctx, socket, link.heardAt, now)) this.close(socket, silent());
    }
    const times = this.all().map(({ caller }) => caller.exp * 1000);
    // Only a standby needs the hub to wake and notice a dead leader; otherwise the session stays asleep.
    if (this.joined("channel").length > 1) times.push(now + SILENT_MS);
    return times.length > 0 ? Math.min(...times) : undefined;
  }
}
