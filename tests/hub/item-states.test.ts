// The real hub against a model that is small enough to check by eye.
import * as fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { SessionSocket } from "../../client/session-socket.ts";
import { startHub, type TestHub } from "../harness/hub.ts";
import { http, joinAs } from "../harness/peer.ts";

interface Modelled {
  by: string;
  state: string;
  wasSeen: boolean;
}
type Model = Map<string, Modelled>;

const who = fc.constantFrom("owner", "quinn", "ravi");
const id = fc.constantFrom("a", "b", "c", "held");
const steps = fc.array(
  fc.record({
    act: fc.constantFrom(
      ...["push", "push", "stage", "stage"],
      ..."flush sent seen drain reply settle queue resolve reopen remove".split(" "),
    ),
    who,
    id,
  }),
  { minLength: 25, maxLength: 40 },
);

/** Applies a step to the model, and says whether the hub should accept it. */
function apply(model: Model, { act, who, id }): boolean {
  const item = model.get(id);
  const see = (it?: Modelled) => {
    const open =
      it && (["queued", "sent"].includes(it.state) || (it.state === "staged" && it.by === "owner"));
    if (open) Object.assign(it, { state: "seen", wasSeen: true });
  };
  const disposes = who === "owner" || (item?.by === who && item.state !== "held");
  const move = (state: string) =>
    Boolean(Object.assign(item, { state, wasSeen: item.wasSeen && state !== "queued" }));
  switch (act) {
    case "push":
    case "stage":
      if (!item) model.set(id, { by: who, state: act === "push" ? "queued" : "staged", wasSeen: false });
      return !item || item.by === who || (item.by === "feed" && who === "owner");
    case "flush":
      for (const it of model.values()) if (it.state === "staged" && it.by === who) it.state = "queued";
      return true;
    case "sent":
      if (item?.state === "queued") item.state = "sent";
      return true;
    case "drain":
      model.forEach(see);
      return true;
    case "seen":
    case "reply":
    case "settle":
      see(item);
      if (act === "settle" && item?.state === "seen") item.state = "resolved";
      return true;
    case "queue":
      return Boolean(item) && (item.state === "queued" || (disposes && move("queued")));
    case "resolve":
      return (
        Boolean(item) &&
        (item.state === "resolved" || ((disposes || item.state === "seen") && move("resolved")))
      );
    case "reopen":
      if (item?.state !== "resolved") return item?.state === "seen";
      return item.wasSeen ? move("seen") : disposes && move("queued");
    default:
      return Boolean(item) && disposes && model.delete(id);
  }
}

let hub: TestHub;
beforeAll(async () => void (hub = await startHub({ env: { DEVPANEL_RATE_LIMIT: "100000" } })));
afterAll(() => hub?.stop());

test("whatever anyone does in whatever order, items are in the states that the model says", async () => {
  const clients = { owner: hub.client };
  for (const name of ["quinn", "ravi"]) clients[name] = (await hub.invite(name, "operator")).client;
  const reached = new Set<string>();

  const property = fc.asyncProperty(steps, async (script) => {
    const owner = await hub.session();
    const channel = new SessionSocket(owner, { as: "channel" });
    await new Promise((resolve) => channel.on("welcome", resolve));
    const feed = await hub.client.mintToken({ name: "feed", role: "feed", session: owner.id, hold: true });
    await http({ url: hub.url, token: feed.token }, `POST ${owner.path}/feeds/deploy`, { status: "failed" });
    const held = (await owner.items())[0].id;
    const model: Model = new Map([[held, { by: "feed", state: "held", wasSeen: false }]]);
    try {
      for (const { act, who, ...named } of script) {
        const id = named.id === "held" ? held : named.id;
        const session = clients[who].session(owner.id);
        const real = {
          push: () => session.push({ id, kind: "message", text: id }),
          stage: () => session.push({ id, kind: "message", text: id, staged: true }),
          flush: () => session.flush(),
          sent: () => channel.request({ type: "mark", state: "sent", ids: [id] }),
          seen: () => channel.request({ type: "mark", state: "seen", ids: [id] }),
          drain: () => http(hub, `POST ${owner.path}/drain`),
          reply: () => owner.reply({ items: [id], text: "ok" }),
          settle: () => owner.reply({ items: [id], text: "ok", resolved: true }),
          queue: () => session.change(id, { state: "queued" }),
          resolve: () => session.change(id, { state: "resolved" }),
          reopen: () => session.change(id, { state: "seen" }),
          remove: () => session.remove(id),
        };
        const accepted = await real[act]().then(
          () => true,
          (error) => (error.temporary ? error : false),
        );
        expect(accepted, `${who} ${act} ${id}`).toBe(apply(model, { act, who, id }));
        const states = [...model.values()].map(({ state }) => state);
        expect((await owner.items()).map((item) => [item.id, item.state])).toEqual(
          [...model].map(([id, { state }]) => [id, state]),
        );
        for (const state of states) reached.add(state);
      }
      const count = (...states: string[]) =>
        [...model.values()].filter(({ state }) => states.includes(state)).length;
      expect((await owner.summary()).queue).toEqual({
        staged: count("staged"),
        held: count("held"),
        waiting: count("queued", "sent"),
      });
    } finally {
      channel.close();
    }
  });
  await fc.assert(property, { seed: 20, numRuns: 25 });
  expect(reached.size).toBe(6);
});

test("a note that is edited after its notification went out is queued again", async () => {
  const session = await hub.session();
  const channel = await joinAs(session, "channel");
  await session.push({ id: "a", kind: "message", text: "drop the table" });
  await channel.socket.request({ type: "mark", state: "sent", ids: ["a"] });
  expect(await session.change("a", { text: "don't" })).toMatchObject({ state: "queued", text: "don't" });
});
