// Reading and checking what a request brings: its body, its query and its idempotency key.

import { createHash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { TextRange } from "varve";
import { arrayOf, count, object } from "../../../js/protocol/checks.js";
import type { Context } from "../context.js";
import type { Task } from "../documents/task.js";
import { FieldReader, isUnparsed, type Unparsed } from "../json/fields.js";
import { maxJsonValues } from "../limits.js";
import type { Holding } from "../memory.js";
import { invalid, Refusal } from "../refusal.js";
import { type Format, FORMATS } from "../work/formats.js";
import type { Target } from "../work/text-edits.js";
import { type Showing, SHOWINGS } from "../work/views.js";

export interface Body {
  fields: Record<string, unknown>;
  bytes: Buffer;
}

const MAX_KEY_LENGTH = 255;

/** A JSON object. No body at all counts as an empty one. */
export async function readBody({
  request,
  settings,
  memory,
  holding,
}: Context & { request: IncomingMessage; holding: Holding }): Promise<Body> {
  const { maxMessageBytes, maxParts } = settings;
  const reader = new FieldReader(maxJsonValues(maxParts));
  const chunks: Buffer[] = [];
  let length = 0;
  function take(chunk: Buffer): void {
    if ((length += chunk.length) > maxMessageBytes) throw tooLarge(maxMessageBytes);
    memory.demandRoom();
    holding.set(length);
    reader.weigh(chunk);
    chunks.push(chunk);
  }
  if (Number(request.headers["content-length"]) > maxMessageBytes) throw tooLarge(maxMessageBytes);
  if (request.readableEnded) take(bodyReadBefore(request));
  else await readStream(request, take);

  const bytes = Buffer.concat(chunks.splice(0));
  const fields = length > 0 ? reader.finish(bytes) : {};
  if (!fields) throw invalid("the body must be a JSON object, in UTF-8");
  return { fields, bytes };
}

/** A key belongs to its author, so that one user's cannot block or reveal another's. */
export function readIdempotency(
  request: IncomingMessage,
  path: string,
  body: Body,
  author: string | undefined,
): Task["idempotency"] {
  const key = request.headers["idempotency-key"];
  if (key === undefined) return undefined;
  if (key.length === 0 || key.length > MAX_KEY_LENGTH) {
    throw invalid(`an Idempotency-Key is 1 to ${MAX_KEY_LENGTH} characters`);
  }
  const hash = (head: unknown[], bytes: Uint8Array = Buffer.alloc(0)) =>
    createHash("sha256").update(JSON.stringify(head)).update(bytes).digest("base64url");
  return { key: hash([key, author]), request: hash([request.method, path], body.bytes) };
}

export function readFormat(query: URLSearchParams): Format {
  return readChoice(query, "format", FORMATS);
}

export function readShowing(query: URLSearchParams): Showing {
  return readChoice(query, "suggestions", SHOWINGS);
}

/** Offsets mean nothing without the revision that they were read from. */
export function readPlace({ start, end, find, baseRevision }: Record<string, unknown>): Target {
  if (find === "") throw invalid("find must not be empty");
  if (find !== undefined) return { find: checkString("find", find) };
  checkCount("baseRevision", baseRevision);
  return { start: checkCount("start", start), end: checkCount("end", end) };
}

export function readCount(query: URLSearchParams, name: string): number | undefined {
  const text = query.get(name);
  return text === null ? undefined : checkCount(name, /^\d+$/.test(text) ? Number(text) : NaN);
}

export function checkCount(name: string, value: unknown): number {
  if (!count(value)) throw invalid(`${name} must be a whole number, 0 or more`);
  return value as number;
}

export function checkOptionalCount(name: string, value: unknown): number | undefined {
  return value === undefined ? undefined : checkCount(name, value);
}

export function checkFlag(name: string, value: unknown): boolean {
  if (typeof value !== "boolean") throw invalid(`${name} must be true or false`);
  return value;
}

export function checkRanges(name: string, value: unknown): TextRange[] {
  if (!arrayOf(object({ start: count, end: count }))(value))
    throw invalid(`${name} must be a list of {start, end}`);
  return value as TextRange[];
}

export function checkText(name: string, value: unknown): string | Unparsed {
  return isUnparsed(value) ? value : checkString(name, value);
}

export function checkString(name: string, value: unknown): string {
  if (typeof value !== "string") throw invalid(`${name} must be a string`);
  return value;
}

/** The first is the default. */
function readChoice<Choice extends string>(
  query: URLSearchParams,
  name: string,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find((each) => each === (query.get(name) ?? choices[0]));
  if (!choice) throw invalid(`${name} must be one of ${choices.join(", ")}`);
  return choice;
}

/**
 * A framework's body parser came first, and has left what it made of the body. Only a parser of JSON, text or bytes
 * leaves what was sent. Taking another's for that could turn the restore of a passage into one of everything.
 */
function bodyReadBefore({ body, headers }: IncomingMessage & { body?: unknown }): Buffer {
  if (body instanceof Uint8Array || typeof body === "string") return Buffer.from(body);
  if (!headers["transfer-encoding"] && !Number(headers["content-length"])) return Buffer.alloc(0);
  if (body !== undefined && /^[^;]*[/+]json\s*(;|$)/i.test(headers["content-type"] ?? ""))
    return Buffer.from(JSON.stringify(body));
  throw invalid(
    "the application's body parser has read the body, and not as JSON; send it with Content-Type: application/json",
  );
}

function readStream(request: IncomingMessage, take: (chunk: Buffer) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    const cutShort = () => reject(invalid("the body was cut short"));
    if (request.destroyed) return cutShort();
    function onData(chunk: Buffer): void {
      try {
        take(chunk);
      } catch (error) {
        request.off("data", onData);
        reject(error);
      }
    }
    request.on("data", onData).on("end", resolve).on("error", cutShort);
  });
}

function tooLarge(maxBytes: number): Refusal {
  return new Refusal("MESSAGE_TOO_LARGE", `the body is over the limit of ${maxBytes} bytes`);
}
