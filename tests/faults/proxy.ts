import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";

/** A loopback proxy in front of a hub, whose connections can be cut or stalled. */
export async function startProxy(hubUrl: string) {
  const pairs = new Set<Socket[]>();
  const server = createServer((near) => {
    const far = connect(Number(new URL(hubUrl).port), "127.0.0.1");
    const pair = [near, far];
    pairs.add(pair);
    for (const [from, to] of [pair, pair.toReversed()]) {
      from.setNoDelay().pipe(to);
      from.on("error", () => {}).on("close", () => pairs.delete(pair) && to.destroy());
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const cut = (which = [...pairs]) => which.flat().forEach((socket) => socket.destroy());
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    cut: () => cut(),
    /** Holds back what the hub sends on the connections open now, so requests take effect unacknowledged. */
    stall() {
      const stalled = [...pairs];
      for (const [near, far] of stalled) far.unpipe(near);
      return { resume: () => stalled.forEach(([near, far]) => far.pipe(near)), cut: () => cut(stalled) };
    },
    close() {
      cut();
      server.close();
    },
  };
}
