// Reading and checking what a request brings: its body, its query and its idempotency key.

import { createHash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { TextRange } from "varve";
import { arrayOf, count, isRecord, object } from "../../../js/protocol/shapes.js";
import type { Task } from "../documents/task.js";
import { invalid, Refusal } from "../refusal.js";
import { type Format, FORMATS } from "../work/content.js";

export interface Body {
  fields: Record<string, unknown>;
  bytes: Buffer;
}

const MAX_KEY_LENGTH = 255;

/** A JSON object. No body at all counts as an empty one. */
export async function readBody(request: IncomingMessage, maxBytes: number): Promise<Body> {
  const bytes = request.readableEnded ? bodyReadBefore(request) : await readStream(request, maxBytes);
  if (bytes.length > maxBytes) throw tooLarge(maxBytes);
  return { fields: bytes.length > 0 ? parseObject(bytes) : {}, bytes };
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
  const wanted = query.get("format") ?? "text";
  const format = FORMATS.find((name) => name === wanted);
  if (!format) throw invalid(`format must be one of ${FORMATS.join(", ")}`);
  return format;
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

export function checkString(name: string, value: unknown): string {
  if (typeof value !== "string") throw invalid(`${name} must be a string`);
  return value;
}

/** A framework's body parser came first, and has left what it made of the body. */
function bodyReadBefore({ body }: IncomingMessage & { body?: unknown }): Buffer {
  if (body instanceof Uint8Array) return Buffer.from(body);
  return Buffer.from(typeof body === "string" ? body : (JSON.stringify(body) ?? ""));
}

function readStream(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const refuse = () => reject(tooLarge(maxBytes));
    const cutShort = () => reject(invalid("the body was cut short"));
    if (Number(request.headers["content-length"]) > maxBytes) return refuse();
    if (request.destroyed) return cutShort();
    const chunks: Buffer[] = [];
    let bytes = 0;
    request.on("data", (chunk: Buffer) =>
      (bytes += chunk.length) > maxBytes ? refuse() : chunks.push(chunk),
    );
    request.on("end", () => resolve(Buffer.concat(chunks)));
    request.on("error", cutShort);
  });
}

function parseObject(body: Buffer): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(body));
    if (isRecord(value)) return value;
  } catch {
    // The parser's own message quotes the user's text, which must stay out of the log.
  }
  throw invalid("the body must be a JSON object, in UTF-8");
}

function tooLarge(maxBytes: number): Refusal {
  return new Refusal("MESSAGE_TOO_LARGE", `the body is over the limit of ${maxBytes} bytes`);
}
