// Reading the body of `POST /docs/ID/changes`, and applying it.

import type { IncomingMessage } from "node:http";
import { Patch } from "varve";
import { count, isRecord } from "../../js/protocol/shapes.js";
import { Refusal } from "./refusal.js";
import type { Replica } from "./replica.js";
import type { Entry } from "./storage/store.js";

export interface HttpEdit {
  baseRevision: number;
  author: string;
  /** A range becomes a patch only once the length of its base is known. */
  change: Patch | { start: number; end: number; text: string };
}

export async function readEdit(request: IncomingMessage, maxBytes: number): Promise<HttpEdit> {
  const {
    baseRevision,
    author = "",
    patch,
    start,
    end,
    text,
  } = parseObject(await readBody(request, maxBytes));
  const common = {
    baseRevision: checkCount("baseRevision", baseRevision),
    author: checkString("author", author),
  };
  if (patch === undefined) {
    const range = { start: checkCount("start", start), end: checkCount("end", end) };
    return { ...common, change: { ...range, text: checkString("text", text) } };
  }
  if ((start ?? end ?? text) !== undefined)
    throw invalid("give a patch, or start, end and text, but not both");
  return { ...common, change: Patch.fromJSON(patch) };
}

export function applyEdit(replica: Replica, { baseRevision, author, change }: HttpEdit): Entry | undefined {
  const { doc } = replica;
  const oldest = doc.serial - doc.recentChanges().length;
  if (baseRevision < oldest || baseRevision > doc.serial) {
    const range = `${oldest} to ${doc.serial}`;
    throw new Refusal(
      "OUTSIDE_WINDOW",
      `baseRevision must be ${range}, not ${baseRevision}; read the text again`,
    );
  }
  const baseLength = () => (baseRevision === doc.serial ? doc : doc.history.textAt(baseRevision)).length;
  const patch = change instanceof Patch ? change : Patch.fromEdits(baseLength(), [change]);
  return replica.applyPatch(patch, baseRevision, author);
}

function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const refuse = () =>
      reject(new Refusal("MESSAGE_TOO_LARGE", `the body is over the limit of ${maxBytes} bytes`));
    if (Number(request.headers["content-length"]) > maxBytes) return refuse();
    const chunks: Buffer[] = [];
    let bytes = 0;
    request.on("data", (chunk: Buffer) =>
      (bytes += chunk.length) > maxBytes ? refuse() : chunks.push(chunk),
    );
    request.on("end", () => resolve(Buffer.concat(chunks)));
    request.on("error", () => reject(invalid("the body was cut short")));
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

function checkCount(name: string, value: unknown): number {
  if (!count(value)) throw invalid(`${name} must be a whole number, 0 or more`);
  return value as number;
}

function checkString(name: string, value: unknown): string {
  if (typeof value !== "string") throw invalid(`${name} must be a string`);
  return value;
}

function invalid(message: string): Refusal {
  return new Refusal("INVALID_ARGUMENT", message);
}
