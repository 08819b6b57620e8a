// The protocol as docs/protocol.md gives it, written apart from the product's own encoder.

import { once } from "node:events";
import { Document } from "varve";
import WebSocket, { WebSocketServer } from "ws";
import { defer, until } from "./harness.js";

/** `fields` may be JSON already, as bytes. */
export function frame(fields, ...payloads) {
  const parts = [Buffer.isBuffer(fields) ? fields : Buffer.from(JSON.stringify(fields)), ...payloads].flatMap(
    (part) => {
      const length = Buffer.alloc(4);
      length.writeUInt32BE(part.length);
      return [length, part];
    },
  );
  return Buffer.concat([Buffer.of(1), ...parts]);
}

export function unframe(bytes) {
  const parts = [];
  for (let offset = 1; offset < bytes.length; offset += 4 + parts.at(-1).length) {
    parts.push(bytes.subarray(offset + 4, offset + 4 + bytes.readUInt32BE(offset)));
  }
  return { ...JSON.parse(parts[0]), payloads: parts.slice(1) };
}

/** A bare socket. `next(type)` takes the first message of that type, and `closed` gives the close code. */
export async function openBareSocket(server, { path = "/docs/doc", ...options } = {}) {
  const socket = new WebSocket(server.url.replace("http", "ws") + path, options);
  const messages = [];
  socket.on("message", (data) => messages.push(unframe(data)));
  const closed = new Promise((resolve) => socket.on("close", resolve));
  await once(socket, "open");
  async function next(type) {
    const message = await until(() => messages.find((candidate) => candidate.type === type));
    messages.splice(messages.indexOf(message), 1);
    return message;
  }
  return { socket, messages, closed, next, send: (...parts) => socket.send(frame(...parts)) };
}

/** One that ends with the test. */
export async function openSocket(t, server, options) {
  const peer = await openBareSocket(server, options);
  defer(t, () => peer.socket.terminate());
  return peer;
}

/** A bare socket that has been welcomed. */
export async function join(t, server, hello = {}, options = {}) {
  const peer = await openSocket(t, server, options);
  peer.send({ type: "hello", ...hello });
  return { ...peer, welcome: await peer.next("welcome") };
}

/** The change that `edit` makes to `doc`. */
export function changeOf(edit, doc = new Document()) {
  let change;
  const stop = doc.subscribeChanges((bytes) => (change = bytes));
  edit(doc);
  stop();
  return change;
}

/** A server that answers each hello by calling `script` with the socket. */
export async function startScriptedServer(t, script) {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  server.on("connection", (socket) => socket.once("message", (hello) => script(socket, hello)));
  await once(server, "listening");
  defer(t, () => server.close());
  return { url: `http://127.0.0.1:${server.address().port}` };
}
