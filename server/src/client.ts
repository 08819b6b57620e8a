// The server's end of one WebSocket.

import { randomBytes } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { WebSocket } from "ws";
import {
  type ClientMessage,
  decodeClientMessage,
  encodeMessage,
  MAX_NAME_LENGTH,
  type Position,
  presenceBytes,
  ProtocolError,
  type WirePresence,
} from "../../js/protocol/messages.js";
import type { Context } from "./context.js";
import { RateLimit } from "./rate-limit.js";
import { readOnlyRefusal, Refusal } from "./refusal.js";
import type { Replica } from "./replica.js";
import type { Member, Room, Task } from "./room.js";
import type { Grant } from "./types.js";

const HELLO_TIMEOUT_MS = 10_000;
const MAX_SILENT_BEATS = 2;
const HEARTBEAT = encodeMessage({ type: "heartbeat" });
const CLOSE_CODES = { goingAway: 1001, policyViolation: 1008 };

type Hello = Extract<ClientMessage, { type: "hello" }>;

export class Client implements Member {
  readonly id = randomBytes(9).toString("base64url");
  readonly #socket: WebSocket;
  readonly #request: IncomingMessage;
  readonly #documentId: string;
  readonly #context: Context;
  readonly #rate: RateLimit;
  /** Runs until the hello comes. */
  #helloTimer: NodeJS.Timeout | undefined;
  /** Each connection keeps its own beat, since thousands at once would stall everyone's edits. */
  readonly #heartbeatTimer: NodeJS.Timeout;
  /** Set by the welcome. */
  #seat: { room: Room; grant: Grant } | undefined;
  #hasBatchInFlight = false;
  #isClosed = false;
  /** A document may be larger than the backlog limit, and must still get through once. */
  #welcomeBytes = 0;
  #bytesRead = 0;
  #silentBeats = 0;

  constructor(socket: WebSocket, request: IncomingMessage, documentId: string, context: Context) {
    this.#socket = socket;
    this.#request = request;
    this.#documentId = documentId;
    this.#context = context;
    this.#rate = new RateLimit(context.settings.messagesPerSecond);
    this.#helloTimer = setTimeout(
      () => this.refuse(new Refusal("TIMED_OUT", "no hello came")),
      HELLO_TIMEOUT_MS,
    );
    this.#heartbeatTimer = setInterval(() => this.#heartbeat(), context.settings.heartbeatMs);

    socket.on("message", (data, isBinary) => {
      try {
        if (!this.#isClosed) this.#receive(data as Buffer, isBinary);
      } catch (error) {
        this.#fail(error);
      }
    });
    // For an oversized or malformed frame, `ws` has already sent the standard close code.
    socket.on("error", ({ message }) => this.#end("warn", { reason: message }));
    socket.on("close", () => this.#end("debug", {}));
  }

  send(message: Uint8Array): void {
    if (this.#isClosed) return;
    const { maxBacklogBytes } = this.#context.settings;
    const backlog = this.#socket.bufferedAmount;
    if (backlog === 0) this.#welcomeBytes = 0;
    if (backlog <= maxBacklogBytes + this.#welcomeBytes) this.#socket.send(message);
    else this.refuse(new Refusal("TOO_SLOW", `over ${maxBacklogBytes} bytes were waiting to be read`));
  }

  refuse({ code, message, isPassing }: Refusal): void {
    if (this.#isClosed) return;
    const isRoutine = code === "SHUTTING_DOWN";
    this.#end(isRoutine ? "debug" : "warn", { code, reason: message });
    this.#socket.send(encodeMessage({ type: "error", code, message, retry: isPassing }));
    this.#socket.close(isRoutine ? CLOSE_CODES.goingAway : CLOSE_CODES.policyViolation, code);
  }

  /** A large upload holds up pongs, so any byte counts as a sign of life. */
  #heartbeat(): void {
    const { bytesRead } = this.#request.socket;
    this.#silentBeats = bytesRead > this.#bytesRead ? 0 : this.#silentBeats + 1;
    this.#bytesRead = bytesRead;
    if (this.#silentBeats >= MAX_SILENT_BEATS) {
      return this.refuse(new Refusal("TIMED_OUT", "the client stopped answering heartbeats"));
    }
    if (!this.#isClosed) this.#socket.ping();
    this.send(HEARTBEAT);
  }

  #receive(data: Buffer, isBinary: boolean): void {
    if (!this.#rate.tryTake()) {
      throw new Refusal("RATE_LIMITED", `over ${this.#context.settings.messagesPerSecond} messages a second`);
    }
    if (!isBinary) throw new ProtocolError("the message is text, not binary");
    const message = decodeClientMessage(data);
    if (message.type === "heartbeat") return;
    if (message.type === "hello") {
      if (!this.#helloTimer) throw new ProtocolError("the client sent a second hello");
      clearTimeout(this.#helloTimer);
      this.#helloTimer = undefined;
      this.#greet(message).catch((error: unknown) => this.#fail(error));
    } else if (!this.#seat) throw new ProtocolError(`a ${message.type} message came before the welcome`);
    else if (message.type === "batch") this.#submit(message.payloads[0], this.#seat.grant);
    else this.#show(message.presence, this.#seat.room, this.#seat.grant);
  }

  async #greet({ token, initial, position }: Hello): Promise<void> {
    const { gate, rooms } = this.#context;
    const grant = await gate.authorize({ documentId: this.#documentId, token, request: this.#request });
    if (this.#isClosed) return;
    const room = rooms.open(this.#documentId);
    room.enqueue({
      edit: initial && grant.access === "write" ? (replica) => replica.startWith(initial) : undefined,
      finish: (replica) => this.#welcome(room, grant, replica, position),
      fail: (refusal) => this.refuse(refusal),
    });
  }

  #welcome(room: Room, grant: Grant, replica: Replica, known: Position | undefined): void {
    if (this.#isClosed) return;
    const { maxMessageBytes, maxPresenceBytes, messagesPerSecond, heartbeatMs, log } = this.#context.settings;
    const missed = known && replica.ring.after(known);
    const welcome = encodeMessage({
      type: "welcome",
      id: this.id,
      author: grant.author,
      readOnly: grant.access === "read",
      terms: { maxMessageBytes, maxPresenceBytes, messagesPerSecond, heartbeatMs },
      position: replica.position,
      whole: !missed,
      payloads: missed ? missed.map(({ change }) => change) : [replica.save],
    });
    this.#seat = { room, grant };
    room.join(this);
    this.#socket.send(welcome);
    this.#welcomeBytes = welcome.length;
    const { peers } = room.roster;
    if (peers.length > 0) this.send(encodeMessage({ type: "peers", peers }));
    log.debug({ document: this.#documentId, client: this.id, whole: !missed }, "client joined");
  }

  #submit(change: Uint8Array | undefined, { access, author }: Grant): void {
    if (this.#hasBatchInFlight) throw new ProtocolError("a batch came before the last was acknowledged");
    this.#hasBatchInFlight = true;
    const edit: Task["edit"] =
      change &&
      ((replica) => {
        if (access === "write") return replica.receive(change, author);
        // A reader's second tab passes on what its first got from this server, and that is no edit.
        if (!replica.doc.contains(change)) throw readOnlyRefusal();
        return undefined;
      });
    this.#context.rooms.open(this.#documentId).enqueue({
      edit,
      sender: this,
      finish: () => (this.#hasBatchInFlight = false),
      fail: (refusal) => this.refuse(refusal),
    });
  }

  #show({ name, color, selections }: WirePresence, room: Room, { author }: Grant): void {
    const { maxPresenceBytes } = this.#context.settings;
    if (presenceBytes({ name, color, selections }) > maxPresenceBytes) {
      throw new Refusal("PRESENCE_TOO_LARGE", `a presence is over the limit of ${maxPresenceBytes} bytes`);
    }
    const presence = { name: author?.slice(0, MAX_NAME_LENGTH).toWellFormed() ?? name, color, selections };
    room.roster.updateLocal({ id: this.id, presence });
  }

  #fail(error: unknown): void {
    this.refuse(Refusal.of(error, this.#context.settings.log));
  }

  #end(level: "debug" | "warn", fields: object): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    clearInterval(this.#heartbeatTimer);
    clearTimeout(this.#helloTimer);
    this.#seat?.room.leave(this);
    const document = this.#documentId.slice(0, 128);
    this.#context.settings.log[level]({ document, client: this.id, ...fields }, "connection closed");
  }
}
