// The messages between client and server, as docs/protocol.md describes them. The server bundles this file.

import {
  arrayOf,
  boolean,
  type Check,
  count,
  isRecord,
  object,
  optional,
  positive,
  type FieldChecks,
  string,
  tuple,
} from "./checks.js";

/** The first byte of a message, which says how the rest is laid out. */
const FRAMING_VERSION = 1;
/** Each end names its version in the hello or welcome. One that names none is of version 1. */
export const PROTOCOL_VERSION = 3;

/**
 * A point in a document's log on the server. Each revision has a random stamp, which tells it from a
 * revision of the same number on a server that was restored from a backup.
 */
export type Position = { revision: number; stamp: number };

export type WirePresence = { name: string; color: string; selections: [anchor: string, head: string][] };

/** A null presence means that the peer has left. */
export type PeerUpdate = { id: string; presence: WirePresence | null };

/** What a connection may do. Each allows all that those before it do. */
export const GRANTED = ["read", "comment", "suggest", "write"] as const;
export type Granted = (typeof GRANTED)[number];

/** What a client must keep to, and how often it can expect to hear from the server. */
export type Terms = {
  maxMessageBytes: number;
  maxPresenceBytes: number;
  messagesPerSecond: number;
  heartbeatMs: number;
};

/** How far a copy of the shared history goes. */
export type HistoryPosition = [revision: number, stamp: number, edition: number];

/** What a client asks of the shared history. Each gets one reply, and the next must wait for it. */
export type HistoryRequest =
  /** With `after`, it asks only for what has happened since the copy that the client has. */
  | { type: "history"; after?: HistoryPosition }
  | { type: "pin"; revision: number; label: string }
  | { type: "unpin"; revision: number };

export type Hello = {
  type: "hello";
  version?: number;
  token?: string;
  initial?: string;
  /** In place of `initial`. The core checks them. */ blocks?: readonly object[];
  /** Those that came with `blocks`. */ properties?: object;
  position?: Position;
};

/** At most one change. With none, it only asks for an acknowledgement. */
export type Batch = {
  type: "batch";
  landmark?: boolean;
  /** How many milliseconds ago its first and its last edit were made, if that was offline. */
  age?: [first: number, last: number];
  payloads: Uint8Array[];
};

export type ClientMessage =
  | Hello
  | Batch
  /** The next bytes of a change that is too large for one message. A batch brings the last. */
  | { type: "part"; payloads: Uint8Array[] }
  | HistoryRequest
  | { type: "presence"; presence: WirePresence }
  | { type: "heartbeat" };

/** The payloads are one saved document if `whole`, and otherwise the changes since the client's position. */
export type Welcome = {
  type: "welcome";
  id: string;
  author?: string;
  /** True unless it may write. */
  readOnly: boolean;
  /** From version 3 on. */
  access?: Granted;
  terms: Terms;
  position: Position;
  whole: boolean;
  version?: number;
  /** Changes whenever versions are named, unnamed or forgotten. Absent if the client may not read the history. */
  edition?: number;
  payloads: Uint8Array[];
};

/** The reply to "history" holds a saved document, or with `times` the changes since the client's copy. */
export type Reply = {
  type: "reply";
  error?: { code: string; message: string };
  mark?: HistoryPosition;
  /** With a saved document: how much the server keeps, so that the copy thins as it does. */
  keeps?: [window: number, landmarks: number];
  /** Each change's time, as a difference from the one before. */
  times?: number[];
  /** The indexes of the changes before which a version is kept. */
  landmarks?: number[];
  /** All named versions, if those have changed. */
  pins?: [revision: number, label: string][];
  payloads: Uint8Array[];
};

export type ServerMessage =
  | Welcome
  | { type: "changes"; position: Position; ack: boolean; payloads: Uint8Array[] }
  | { type: "peers"; peers: PeerUpdate[] }
  | Reply
  | { type: "edition"; edition: number }
  | { type: "heartbeat" }
  | { type: "error"; code: string; message: string; retry: boolean };

export class ProtocolError extends Error {
  readonly code: "BAD_MESSAGE" | "UNSUPPORTED_PROTOCOL";

  constructor(message: string, code: ProtocolError["code"] = "BAD_MESSAGE") {
    super(message);
    this.code = code;
  }
}

/** More than the bytes that a batch message adds to its change. */
export const BATCH_OVERHEAD = 96;
/** A longer name is cut short in a presence. */
export const MAX_NAME_LENGTH = 100;

const LENGTH_BYTES = 4;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { fatal: true });

/** Where a message's bytes come from. What `allocate` gives need not be zeroed. */
export interface Allocator {
  fromText(text: string): Uint8Array;
  allocate(length: number): Uint8Array<ArrayBuffer>;
}

const FRESH: Allocator = {
  fromText: (text) => encoder.encode(text),
  allocate: (length) => new Uint8Array(length),
};

/** A version byte, then parts that each follow their length: the fields as JSON, then the payloads. */
export function encodeMessage(
  message: ClientMessage | ServerMessage,
  memory = FRESH,
): Uint8Array<ArrayBuffer> {
  const { payloads = [], ...fields } = message as { payloads?: Uint8Array[] };
  const parts = [memory.fromText(JSON.stringify(fields)), ...payloads];
  const bytes = memory.allocate(parts.reduce((sum, part) => sum + LENGTH_BYTES + part.length, 1));
  bytes[0] = FRAMING_VERSION;
  let offset = 1;
  for (const part of parts) {
    for (let shift = 24; shift >= 0; shift -= 8) bytes[offset++] = part.length >>> shift;
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

/** `parse` gives undefined for what is not JSON. It may leave a hello's large content as `{ json: bytes }`. */
export function decodeClientMessage(
  bytes: Uint8Array,
  parse: (header: Uint8Array) => unknown,
): ClientMessage {
  return decode(bytes, CLIENT_MESSAGES, 1, parse) as ClientMessage;
}

export function decodeServerMessage(bytes: Uint8Array): ServerMessage {
  const message = decode(bytes, SERVER_MESSAGES, Infinity, parseJson) as ServerMessage;
  if (message.type === "welcome" && message.whole && message.payloads.length !== 1) {
    throw new ProtocolError("a whole welcome must hold one saved document");
  }
  return message;
}

/** The size that `maxPresenceBytes` limits. */
export function presenceBytes(presence: WirePresence): number {
  return encoder.encode(JSON.stringify(presence)).length;
}

function decode(
  bytes: Uint8Array,
  shapes: Map<unknown, FieldChecks>,
  maxPayloads: number,
  parse: (header: Uint8Array) => unknown,
): unknown {
  const [header, ...payloads] = splitParts(bytes, 1 + maxPayloads);
  const fields = header && parse(header);
  if (!isRecord(fields)) throw new ProtocolError("the message does not start with a JSON object");
  const shape = shapes.get(fields.type);
  if (!shape) throw new ProtocolError("the message is of no known type");
  for (const name in shape) {
    if (!shape[name]?.(fields[name])) throw new ProtocolError(`a ${fields.type} message has a bad "${name}"`);
  }
  fields.payloads = payloads;
  return fields;
}

function splitParts(bytes: Uint8Array, maxParts: number): Uint8Array[] {
  if (bytes.length === 0) throw new ProtocolError("the message is empty");
  if (bytes[0] !== FRAMING_VERSION) {
    const versions = `version ${bytes[0]}; this release reads version ${FRAMING_VERSION}`;
    throw new ProtocolError(`the message is framed in ${versions}`, "UNSUPPORTED_PROTOCOL");
  }
  const parts: Uint8Array[] = [];
  for (let offset = 1; offset < bytes.length;) {
    if (parts.length === maxParts) throw new ProtocolError("the message has too many parts");
    let length = 0;
    for (let count = 0; count < LENGTH_BYTES; count++) length = length * 256 + (bytes[offset++] ?? 0);
    if (offset + length > bytes.length) throw new ProtocolError("the message ends early");
    parts.push(bytes.subarray(offset, (offset += length)));
  }
  return parts;
}

function parseJson(header: Uint8Array): unknown {
  try {
    return JSON.parse(decoder.decode(header));
  } catch {
    return undefined;
  }
}

const orUnparsed =
  (check: Check): Check =>
  (value) =>
    check(value) || (isRecord(value) && value.json instanceof Uint8Array);
const version = optional(positive);
const position = object({ revision: count, stamp: count });
const historyMark = optional(tuple(count, count, count));
const presence = object({
  name: string,
  color: string,
  selections: arrayOf(tuple(string, string)),
});
const terms = object({
  maxMessageBytes: positive,
  maxPresenceBytes: positive,
  messagesPerSecond: positive,
  heartbeatMs: positive,
});

export const isPeerUpdate = object({ id: string, presence: (value) => value === null || presence(value) });

const CLIENT_MESSAGES = new Map<unknown, FieldChecks>([
  [
    "hello",
    {
      version,
      token: optional(string),
      initial: optional(orUnparsed(string)),
      blocks: optional(orUnparsed(arrayOf(isRecord))),
      properties: optional(isRecord),
      position: optional(position),
    },
  ],
  ["batch", { landmark: optional(boolean), age: optional(tuple(count, count)) }],
  ["part", {}],
  ["history", { after: historyMark }],
  ["pin", { revision: count, label: string }],
  ["unpin", { revision: count }],
  ["presence", { presence }],
  ["heartbeat", {}],
]);

const SERVER_MESSAGES = new Map<unknown, FieldChecks>([
  [
    "welcome",
    {
      id: string,
      author: optional(string),
      readOnly: boolean,
      access: optional((value) => GRANTED.includes(value as Granted)),
      terms,
      position,
      whole: boolean,
      version,
      edition: optional(count),
    },
  ],
  ["changes", { position, ack: boolean }],
  [
    "reply",
    {
      error: optional(object({ code: string, message: string })),
      mark: historyMark,
      keeps: optional(tuple(count, count)),
      times: optional(arrayOf(Number.isSafeInteger)),
      landmarks: optional(arrayOf(count)),
      pins: optional(arrayOf(tuple(count, string))),
    },
  ],
  ["edition", { edition: count }],
  ["peers", { peers: arrayOf(isPeerUpdate) }],
  ["heartbeat", {}],
  ["error", { code: string, message: string, retry: boolean }],
]);
