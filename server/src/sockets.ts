// Accepting WebSockets, and keeping track of them.

import { type IncomingMessage, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import { type ServerOptions, WebSocketServer } from "ws";
import { Client } from "./client.js";
import type { Context } from "./context.js";
import { Refusal, shutdownRefusal } from "./refusal.js";
import { logRefusal, pathOf } from "./requests.js";

/** How long a client has to answer a close frame. */
const CLOSE_TIMEOUT_MS = 2000;

export class Sockets {
  readonly #context: Context;
  readonly #server: WebSocketServer;
  readonly #clients = new Set<Client>();

  constructor(context: Context) {
    this.#context = context;
    const options = {
      noServer: true,
      maxPayload: context.settings.maxMessageBytes,
      closeTimeout: CLOSE_TIMEOUT_MS,
    };
    this.#server = new WebSocketServer(options as ServerOptions);
  }

  get size(): number {
    return this.#clients.size;
  }

  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    try {
      this.#context.gate.admit(request);
      // The id is checked after the hello, since a page cannot see why an upgrade was refused.
      const documentId = /^\/docs\/(.*)$/.exec(pathOf(request))?.[1] ?? "";
      this.#server.handleUpgrade(request, stream, head, (socket) => {
        const client = new Client(socket, request, documentId, this.#context);
        this.#clients.add(client);
        socket.on("close", () => this.#clients.delete(client));
      });
    } catch (error) {
      refuseUpgrade(stream, logRefusal(error, request, this.#context.settings.log));
    }
  }

  close(): Promise<void> {
    for (const client of this.#clients) client.refuse(shutdownRefusal());
    return new Promise((resolve) => this.#server.close(() => resolve()));
  }
}

function refuseUpgrade(stream: Duplex, { httpStatus, code, message }: Refusal): void {
  const body = JSON.stringify({ code, message });
  const lines = [
    `HTTP/1.1 ${httpStatus} ${STATUS_CODES[httpStatus]}`,
    "Connection: close",
    "Content-Type: application/json; charset=utf-8",
    `Content-Length: ${Buffer.byteLength(body)}`,
  ];
  stream.on("error", () => stream.destroy());
  stream.end(`${lines.join("\r\n")}\r\n\r\n${body}`, () => stream.destroy());
}
