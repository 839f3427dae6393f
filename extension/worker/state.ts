import { tasksOf } from "../tools/tasks.ts";
import type { PortName, Sharing, ViewState, WorkerMessage } from "../view-messages.ts";
import { Account } from "./account.ts";
import { siteOf } from "./consent.ts";
import { dispatch } from "./dispatch.ts";
import type { Link } from "./link.ts";
import { Links } from "./links.ts";
import { Outbox } from "./outbox.ts";
import { Seats } from "./seats.ts";
import { Shares, showBadge } from "./shares.ts";

export interface View extends PortName {
  post(message: WorkerMessage): void;
  /** The state that it last got, as JSON. */
  shown?: string;
}

export interface WorkerState {
  account: Account;
  links: Links;
  shares: Shares;
  seats: Seats;
  outbox: Outbox;
  views: Set<View>;
  /** Brings the views, the hub and the disk up to date. */
  publish(): void;
}

const PUBLISH_MS = 20;

export async function loadState(): Promise<WorkerState> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const publish = (): void => {
    clearTimeout(timer);
    timer = undefined;
    publishState(state);
  };
  const changed = (): void => void (timer ??= setTimeout(publish, PUBLISH_MS));
  const opened = (link: Link): void => {
    link.socket.on("connection", changed);
    link.socket.on("welcome", () => {
      publish();
      void outbox.send();
    });
    link.socket.on("command", (call) => void dispatch(call, link, shares.get(call.chromeId), outbox));
  };

  const account = await Account.load();
  const [links, shares, outbox] = await Promise.all([
    Links.load(account, opened),
    Shares.load(changed),
    Outbox.open(account, changed),
  ]);
  const seats = new Seats(account, links, shares);
  const state: WorkerState = { account, links, shares, seats, outbox, views: new Set(), publish };
  return state;
}

function publishState(state: WorkerState): void {
  const { links, shares, seats, views } = state;
  links.keepOnly(seats.sessions);
  for (const link of links.all())
    link.offer(shares.all().flatMap((share) => (share.link === link ? share.offer : [])));
  for (const { tab, paused } of shares.all()) void showBadge(tab.chromeId, paused ? "II" : "ON");
  void shares.save();
  for (const view of views) {
    // A view that has found a restarted worker keeps what it shows until sharing has resumed.
    if (shares.dormant(view.tabId)?.view === view.view) continue;
    const next = stateOfTab(state, view.tabId);
    const json = JSON.stringify(next);
    if (json !== view.shown) view.post({ type: "state", state: next });
    view.shown = json;
  }
}

function stateOfTab({ account, links, shares, seats, outbox }: WorkerState, tabId: number): ViewState {
  const { session, problem } = seats.at(tabId);
  const link = session === undefined ? undefined : links.to(session);
  const connection = link?.socket.connection;
  const share = shares.get(tabId);
  const sharing: Sharing = share
    ? {
        state: share.paused ? "paused" : "on",
        site: siteOf(share.tab.url),
        control: share.control,
        tasks: tasksOf(share.tab),
      }
    : { state: "off", why: shares.causes.get(tabId) };
  return {
    login: account.login,
    session: session ?? null,
    role: link?.role ?? account.me?.role ?? null,
    connection: connection?.state ?? (problem === undefined && account.login ? "connecting" : "offline"),
    problem: connection?.state === "offline" ? connection.why.message : problem,
    sharing,
    stage: account.stage,
    picker: share?.picker.state ?? { state: "off" },
    outbox: outbox.list(),
    activity: share?.activity ?? [],
  };
}
