// A shell behind a WebSocket, and nothing else.
import { spawn } from "node-pty";
import { WebSocketServer } from "ws";

const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
server.on("listening", () => console.log(JSON.stringify(server.address())));
server.on("connection", (socket) => {
  const shell = spawn("/bin/sh", [], { cols: 80, rows: 24 });
  shell.onData((output) => socket.send(output));
  socket.on("message", (keys) => shell.write(String(keys)));
});
