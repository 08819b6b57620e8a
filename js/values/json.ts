// Mark values, attributes and properties on their way into the core.

import { invalid, isRecord } from "./arguments.js";
import { VarveError } from "./errors.js";

const MAX_BYTES = 64 * 1024;
const MAX_DEPTH = 32;

/**
 * JSON with sorted keys, so that equal values are equal texts. Unlike `JSON.stringify`, it refuses what
 * would not come back as it went in.
 */
export function canonicalJson(name: string, root: unknown): string {
  let json = "";
  const emit = (text: string) => {
    if (json.length + text.length > MAX_BYTES) throw tooLarge(name);
    json += text;
  };
  const write = (value: unknown, depth: number): void => {
    if (typeof value === "string" && value.length > MAX_BYTES) throw tooLarge(name);
    if (value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) {
      return emit(JSON.stringify(value));
    }
    if (!Array.isArray(value) && !isPlainObject(value)) throw invalid(name, "JSON throughout", value);
    if (depth === MAX_DEPTH) {
      throw new VarveError("LIMIT_EXCEEDED", `${name} nests over ${MAX_DEPTH} deep, or contains itself`);
    }
    const keys = Array.isArray(value) ? value.keys() : Object.keys(value).sort();
    let separator = "";
    emit(Array.isArray(value) ? "[" : "{");
    for (const key of keys) {
      emit(typeof key === "string" ? `${separator}${JSON.stringify(key)}:` : separator);
      write((value as Record<string | number, unknown>)[key], depth + 1);
      separator = ",";
    }
    emit(Array.isArray(value) ? "]" : "}");
  };
  write(root, 0);
  return json;
}

/** Keys alternating with the JSON of their values. The size limit is on the whole object. */
export function attributeEntries(
  attributes: unknown,
  { all, one } = { all: "attributes", one: "attribute" },
): string[] {
  let size = 0;
  return Object.entries(checkAttributes(attributes, all)).flatMap(([key, value]) => {
    const json = canonicalJson(`the ${one} ${JSON.stringify(key.slice(0, 40))}`, value);
    size += key.length + json.length;
    if (size > MAX_BYTES) throw tooLarge(all);
    return [key, json];
  });
}

export function checkAttributes(attributes: unknown, name = "attributes"): Record<string, unknown> {
  if (!isPlainObject(attributes)) throw invalid(name, "a plain object", attributes);
  return attributes;
}

/** Made by `{}` or `Object.create(null)`, in any realm. */
function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function tooLarge(name: string): VarveError {
  return new VarveError("LIMIT_EXCEEDED", `${name} is over the limit of ${MAX_BYTES} bytes of JSON`);
}
