// An authorized connection's place in its room: its welcome, and what it sends from then on.

import type { Properties } from "varve";
import {
  type Batch,
  type ClientMessage,
  type Hello,
  type HistoryRequest,
  MAX_NAME_LENGTH,
  type Position,
  presenceBytes,
  PROTOCOL_VERSION,
  ProtocolError,
  type Reply,
  type WirePresence,
} from "../../../js/protocol/messages.js";
import { demand, type Permit } from "../access/permit.js";
import type { Context } from "../context.js";
import type { Replica } from "../documents/replica.js";
import type { Room } from "../documents/room.js";
import type { Member, Task } from "../documents/task.js";
import { encode } from "../encode.js";
import { isUnparsed } from "../json/fields.js";
import type { Holding } from "../memory.js";
import { readOnlyRefusal, Refusal } from "../refusal.js";
import { historyReply } from "./history-reply.js";
import type { Wire } from "./wire.js";

export class Seat implements Member {
  readonly permit: Permit;
  readonly #wire: Wire;
  readonly #documentId: string;
  readonly #context: Context;
  readonly #room: Room;
  /** For the change that it is sending. */
  readonly #holding: Holding;
  /** Each version of the protocol reads saves of the format with its number. */
  readonly #version: 1 | 2 | 3;
  #isWelcomed = false;
  #hasBatchInFlight = false;
  #hasRequestInFlight = false;
  /** The start of a change that comes in parts. */
  #parts: Uint8Array[] = [];
  #partBytes = 0;
  /** Whether its next batch is what it once got from this server, and the server has since lost. */
  #bringsLostChanges = false;

  constructor(wire: Wire, documentId: string, permit: Permit, hello: Hello, context: Context) {
    const { position, version = 1 } = hello;
    const initial: unknown = permit.write && (hello.blocks ?? hello.initial);
    const prepare = async (replica: Replica) => {
      if (initial) await replica.startWith({ content: initial, properties: hello.properties as Properties });
      if (!permit.history && position?.stamp !== replica.position.stamp)
        await replica.edit(["releaseHiddenText"]);
    };
    this.permit = permit;
    this.#wire = wire;
    this.#documentId = documentId;
    this.#context = context;
    this.#holding = context.memory.hold();
    this.#version = Math.min(version, PROTOCOL_VERSION) as 1 | 2 | 3;
    this.#room = context.rooms.open(documentId);
    const heldContent = context.memory.hold();
    heldContent.set(isUnparsed(initial) ? initial.json.length : 0);
    this.#room.enqueue({
      edit: initial || !permit.history ? prepare : undefined,
      onStored: heldContent.release,
      finish: (replica) => this.#welcome(replica, position),
      fail: (refusal) => {
        heldContent.release();
        this.refuse(refusal);
      },
    });
  }

  get id(): string {
    return this.#wire.id;
  }

  get #isFirstRelease(): boolean {
    return this.#version === 1;
  }

  get isWelcomed(): boolean {
    return this.#isWelcomed;
  }

  get followsHistory(): boolean {
    return this.permit.history && !this.#isFirstRelease;
  }

  send(message: Uint8Array): void {
    this.#wire.send(message);
  }

  refuse(refusal: Refusal): void {
    this.#wire.refuse(refusal);
  }

  leave(): void {
    // A batch is held until its turn is over.
    if (!this.#hasBatchInFlight) this.#holding.release();
    this.#room.leave(this);
  }

  receive(message: Exclude<ClientMessage, { type: "hello" | "heartbeat" }>): void {
    if (message.type === "batch") this.#submit(message);
    else if (message.type === "presence") this.#show(message.presence);
    else if (message.type === "part") this.#holdPart(message.payloads[0]);
    else void this.#answer(message);
  }

  async #welcome(replica: Replica, known: Position | undefined): Promise<void> {
    if (this.#wire.isClosed) return;
    const { maxMessageBytes, maxPresenceBytes, messagesPerSecond, heartbeatMs, log } = this.#context.settings;
    const { author, access, history } = this.permit;
    const missed = known && replica.ring.after(known);
    // The changes that it missed hold whatever was typed and deleted meanwhile.
    const whole = !missed || (!history && missed.length > 0);
    const payloads = whole
      ? [await replica.save({ history, format: this.#version })]
      : missed.map(({ change }) => change);
    if (this.#wire.isClosed) return;

    // Later clients know for themselves whether they have edited.
    this.#bringsLostChanges =
      this.#isFirstRelease && !missed && (known?.revision ?? -1) >= replica.ring.startRevision;
    this.#isWelcomed = true;
    this.#room.join(this);
    this.#wire.sendLarge(
      encode({
        type: "welcome",
        id: this.id,
        author,
        readOnly: access !== "write",
        access: this.#version < 3 ? undefined : access,
        terms: { maxMessageBytes, maxPresenceBytes, messagesPerSecond, heartbeatMs },
        position: replica.position,
        whole,
        version: this.#isFirstRelease ? undefined : this.#version,
        edition: this.followsHistory ? replica.held.edition : undefined,
        payloads,
      }),
    );
    const { peers } = this.#room.roster;
    if (peers.length > 0) this.send(encode({ type: "peers", peers }));
    log.debug({ document: this.#documentId, client: this.id, whole }, "client joined");
  }

  #holdPart(part: Uint8Array | undefined): void {
    const { maxDocumentBytes, maxMessageBytes } = this.#context.settings;
    const maxBytes = Math.max(maxDocumentBytes, maxMessageBytes);
    if (!part?.length) throw new ProtocolError("a part message holds no bytes");
    if (this.#hasBatchInFlight) throw new ProtocolError("a part came before the last batch was acknowledged");
    demand(this.permit, "comment");
    this.#context.memory.demandRoom();
    this.#partBytes += part.length;
    if (this.#partBytes > maxBytes)
      throw new Refusal("LIMIT_EXCEEDED", `a change is over the limit of ${maxBytes} bytes`);
    this.#parts.push(part);
    this.#holding.set(this.#partBytes);
  }

  #submit({ payloads: [last], landmark, age }: Batch): void {
    if (this.#hasBatchInFlight) throw new ProtocolError("a batch came before the last was acknowledged");
    const { access, author } = this.permit;
    const change =
      this.#partBytes > 0 ? Buffer.concat([...this.#parts.splice(0), last ?? new Uint8Array()]) : last;
    const isNoEdit = this.#bringsLostChanges;
    [this.#bringsLostChanges, this.#partBytes] = [false, 0];
    const task: Task = {
      edit:
        change &&
        (async (replica) => {
          if (access === "write" || (access !== "read" && !isNoEdit)) {
            const edited = await replica.edit(["receive", change, author, { landmark, age, access }]);
            task.needsOwnChange = edited?.isAmended;
          }
          // A reader's second tab passes on what its first got from this server. That is no edit, and nor is forgetting.
          else if (!isNoEdit && !(await replica.run("contains", change))) throw readOnlyRefusal();
        }),
      sender: this,
      onStored: () => {
        this.#hasBatchInFlight = false;
        this.#holding.release();
      },
      fail: (refusal) => {
        this.#holding.release();
        this.refuse(refusal);
      },
    };
    const room = this.#context.rooms.open(this.#documentId);
    this.#hasBatchInFlight = true;
    this.#holding.set(change?.length ?? 0);
    room.enqueue(task);
  }

  #show({ name, color, selections }: WirePresence): void {
    const { maxPresenceBytes } = this.#context.settings;
    if (presenceBytes({ name, color, selections }) > maxPresenceBytes) {
      throw new Refusal("PRESENCE_TOO_LARGE", `a presence is over the limit of ${maxPresenceBytes} bytes`);
    }
    const presence = {
      name: this.permit.author?.slice(0, MAX_NAME_LENGTH).toWellFormed() ?? name,
      color,
      selections,
    };
    this.#room.roster.updateLocal({ id: this.id, presence });
  }

  /** A request that is turned down leaves the connection as it is. After passing trouble, the client asks again. */
  async #answer(request: HistoryRequest): Promise<void> {
    if (this.#hasRequestInFlight)
      return this.#wire.fail(new ProtocolError("a request came before the last was answered"));
    this.#hasRequestInFlight = true;
    let reply: Reply;
    try {
      reply = await this.#carryOut(request);
    } catch (error) {
      const refusal = Refusal.of(error, this.#context.settings.log);
      if (["STORAGE_FAILED", "SERVER_FULL", "SHUTTING_DOWN"].includes(refusal.code))
        return this.refuse(refusal);
      reply = { type: "reply", error: { code: refusal.code, message: refusal.message }, payloads: [] };
    }
    this.#hasRequestInFlight = false;
    this.#wire.sendLarge(encode(reply));
  }

  async #carryOut(request: HistoryRequest): Promise<Reply> {
    const { rooms, settings } = this.#context;
    demand(this.permit, "history");
    if (request.type === "history")
      return rooms.view(this.#documentId, (replica) =>
        historyReply(replica, request.after, this.#version, settings),
      );
    demand(this.permit, "write");
    await rooms.amend(this.#documentId, request);
    return { type: "reply", payloads: [] };
  }
}
