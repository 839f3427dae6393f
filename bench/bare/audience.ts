// Many connected views, in a process of their own so that their reading isn't timed as the benchmark's.
import { WebSocket } from "ws";

const [url = "", token, count] = process.argv.slice(2);
const REPORT_CHARS = 128 * 1024;

function join(n: number): Promise<unknown> {
  const socket = new WebSocket(url, ["devpanel", `bearer.${token}`]);
  let chars = 0;
  socket.on("open", () =>
    socket.send(JSON.stringify({ type: "hello", protocol: 1, as: "view", client: `view-${n}` })),
  );
  socket.on("message", (frame: Buffer) => {
    if ((chars += frame.length) < REPORT_CHARS) return;
    socket.send(JSON.stringify({ type: "read", chars }));
    chars = 0;
  });
  return new Promise((welcomed) => socket.once("message", welcomed));
}

await Promise.all(Array.from({ length: Number(count) }, (_, n) => join(n)));
console.log("connected");
