// The least that a durable hub could do: take a POST, sync it to disk, pass it to a socket.
import { fsyncSync, openSync, writeSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { WebSocketServer } from "ws";

const log = openSync("items.log", "a");
const server = createServer(async (request, response) => {
  const item = await text(request);
  writeSync(log, `${item}\n`);
  fsyncSync(log);
  for (const socket of sockets.clients) socket.send(item);
  response.writeHead(201).end(item);
});
const sockets = new WebSocketServer({ server });
server.listen(0, "127.0.0.1", () => console.log(JSON.stringify(server.address())));
