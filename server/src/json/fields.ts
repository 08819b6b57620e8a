// Reading a stranger's JSON object. A few bytes can stand for much memory, so it is weighed as it arrives, and a
// document's content in it is left for a job to parse.

import { isRecord } from "../../../js/protocol/checks.js";
import { invalid, Refusal } from "../refusal.js";

/** The JSON of a field, as it came. */
export type Unparsed = { json: Uint8Array };

const CONTENT_FIELDS = new Set(["text", "markdown", "html", "blocks", "patch", "initial"]);
/** Content that is no larger is parsed with the rest. */
const MAX_PARSED_CONTENT_BYTES = 8 * 1024;
const MAX_OTHER_BYTES = 2 ** 20;
/** An attribute may nest 32 deep, inside a few levels of blocks. */
const MAX_DEPTH = 64;
/** More than fit in an attribute. Objects with far more are slow to make and to list. */
const MAX_FIELDS = 16_384;
/** Each takes several times the memory and time of a number or a string. */
const VALUES_PER_CONTAINER = 3;

const [QUOTE, COMMA, COLON, BACKSLASH] = [0x22, 0x2c, 0x3a, 0x5c];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const decoder = new TextDecoder("utf-8", { fatal: true });

/** Where a field's name and value start, and where it ends. */
type FieldBounds = [name: number, value: number, end: number];

export class FieldReader {
  readonly #maxValues: number;
  readonly #largeFields: FieldBounds[] = [];
  /** For each depth, the fields so far of the object that is open there. */
  readonly #fieldCounts = new Uint16Array(MAX_DEPTH + 1);
  #offset = 0;
  #values = 0;
  #depth = 0;
  #isInString = false;
  #isEscaped = false;
  #nameStart = 0;
  #valueStart = 0;

  constructor(maxValues: number) {
    this.#maxValues = maxValues;
  }

  /** Takes the next bytes, and throws LIMIT_EXCEEDED as soon as they pass a limit. */
  weigh(chunk: Uint8Array): void {
    let [isInString, index] = [this.#isInString, Number(this.#isEscaped)];
    for (; index < chunk.length; index++) {
      const byte = chunk[index] as number;
      if (byte === QUOTE) isInString = !isInString;
      else if (!isInString) this.#weighSyntax(byte, this.#offset + index);
      else if (byte === BACKSLASH) index++;
    }
    [this.#isInString, this.#isEscaped] = [isInString, index > chunk.length];
    this.#offset += chunk.length;
  }

  /** `bytes` are all that was weighed. Undefined unless they are a JSON object in UTF-8. */
  finish(bytes: Uint8Array): Record<string, unknown> | undefined {
    const kept: Uint8Array[] = [];
    const content: [string, Unparsed][] = [];
    let done = 0;
    for (const [nameStart, valueStart, end] of this.#largeFields) {
      const name = valueStart - nameStart < 1024 && tryParse(bytes.subarray(nameStart, valueStart - 1));
      if (typeof name !== "string" || !CONTENT_FIELDS.has(name)) continue;
      kept.push(bytes.subarray(done, valueStart), Buffer.from("null"));
      content.push([name, { json: bytes.subarray(valueStart, end) }]);
      done = end;
    }
    kept.push(bytes.subarray(done));
    if (kept.reduce((sum, { length }) => sum + length, 0) > MAX_OTHER_BYTES)
      throw overLimit(`${MAX_OTHER_BYTES} bytes beside a document's content`);
    const fields = tryParse(done > 0 ? Buffer.concat(kept) : bytes);
    return isRecord(fields) ? Object.assign(fields, Object.fromEntries(content)) : undefined;
  }

  #weighSyntax(byte: number, offset: number): void {
    if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
      if (++this.#depth > MAX_DEPTH) throw overLimit(`${MAX_DEPTH} levels of nesting`);
      this.#fieldCounts[this.#depth] = 0;
      if (this.#depth === 1) this.#nameStart = offset + 1;
      this.#count(VALUES_PER_CONTAINER - 1);
    } else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) {
      if (this.#depth-- === 1) this.#endField(offset);
    } else if (byte === COMMA) {
      if (this.#depth === 1) this.#endField(offset);
      this.#count(1);
    } else if (byte === COLON) {
      if (this.#depth === 1) this.#valueStart = offset + 1;
      if (++(this.#fieldCounts[this.#depth] as number) > MAX_FIELDS)
        throw overLimit(`${MAX_FIELDS} fields in one object`);
    }
  }

  #count(values: number): void {
    if ((this.#values += values) > this.#maxValues) throw overLimit(`${this.#maxValues} values`);
  }

  #endField(end: number): void {
    if (this.#valueStart > this.#nameStart && end - this.#valueStart > MAX_PARSED_CONTENT_BYTES)
      this.#largeFields.push([this.#nameStart, this.#valueStart, end]);
    this.#nameStart = end + 1;
  }
}

export function readFields(bytes: Uint8Array, maxValues: number): Record<string, unknown> | undefined {
  const reader = new FieldReader(maxValues);
  reader.weigh(bytes);
  return reader.finish(bytes);
}

/** No JSON holds bytes, so a field cannot pass for one. */
export function isUnparsed(value: unknown): value is Unparsed {
  return isRecord(value) && value.json instanceof Uint8Array;
}

/** A field's value, whether or not it was left unparsed. */
export function parsed(field: unknown): unknown {
  if (!isUnparsed(field)) return field;
  const value = tryParse(field.json);
  if (value === undefined) throw invalid("the content must be JSON, in UTF-8");
  return value;
}

function tryParse(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(decoder.decode(bytes));
  } catch {
    // The parser's own message quotes the user's text or token, which must stay out of the log.
    return undefined;
  }
}

function overLimit(limit: string): Refusal {
  return new Refusal("LIMIT_EXCEEDED", `the JSON is over the limit of ${limit}`);
}
