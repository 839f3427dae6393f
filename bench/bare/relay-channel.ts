// The least that a channel could do: turn each frame into a notification.
import { once } from "node:events";
import { createInterface } from "node:readline";
import { WebSocket } from "ws";

const send = (message: object): boolean =>
  process.stdout.write(`${JSON.stringify({ jsonrpc: "2.0", ...message })}\n`);

const socket = new WebSocket(process.argv[2] ?? "");
socket.on("message", (item) =>
  send({ method: "notifications/claude/channel", params: { content: JSON.parse(String(item)).text } }),
);
await once(socket, "open");

createInterface(process.stdin)
  .once("line", (line) => {
    const { id, params } = JSON.parse(line);
    send({
      id,
      result: {
        protocolVersion: params.protocolVersion,
        capabilities: {},
        serverInfo: { name: "relay", version: "1" },
      },
    });
  })
  .on("close", () => process.exit());
