// Checks made before a value crosses into wasm, where -1, 1.5 and NaN would silently become integers.

import { VarveError } from "./errors.js";

/** The longest text, in UTF-16 units. The core has the same limit. */
export const MAX_LENGTH = 100_000_000;
/** Two of these add up without overflow in the core. */
const MAX_COUNT = 2 ** 31 - 1;

/** An offset, length or other count. */
export function checkCount(name: string, value: unknown, max = MAX_COUNT): number {
  if (Number.isInteger(value) && (value as number) >= 0 && (value as number) <= max) return value as number;
  if (!Number.isInteger(value)) throw invalid(name, "a whole number", value);
  throw new VarveError("OUT_OF_RANGE", `${name} must be 0 to ${max}, not ${value}`);
}

export function checkOptionalCount(name: string, value: unknown): number | undefined {
  return value === undefined ? undefined : checkCount(name, value);
}

export function checkSerial(name: string, value: unknown): number {
  return checkCount(name, value, Number.MAX_SAFE_INTEGER);
}

export function checkString(name: string, value: unknown): string {
  if (typeof value !== "string") throw invalid(name, "a string", value);
  checkLength(name, value.length);
  return value;
}

export function checkOptionalString(name: string, value: unknown): string | undefined {
  return value === undefined ? undefined : checkString(name, value);
}

export function checkLength(name: string, length: number): number {
  if (length <= MAX_LENGTH) return length;
  throw new VarveError("LIMIT_EXCEEDED", `${name} has ${length} units, over the limit of ${MAX_LENGTH}`);
}

export function checkFlag(name: string, value: unknown, byDefault: boolean): boolean {
  if (value !== undefined && typeof value !== "boolean") throw invalid(name, "true or false", value);
  return value ?? byDefault;
}

const MAX_BYTES = 512 * 2 ** 20;

export function checkBytes(name: string, value: unknown): Uint8Array {
  // Not instanceof, which fails for an array from another frame or a test runner's sandbox.
  const isBytes = ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
  if (!isBytes) throw invalid(name, "a Uint8Array", value);
  checkByteCount(name, value.byteLength);
  return value as Uint8Array;
}

export function checkByteCount(name: string, count: number): void {
  if (count <= MAX_BYTES) return;
  throw new VarveError("LIMIT_EXCEEDED", `${name} has ${count} bytes, over the limit of ${MAX_BYTES}`);
}

export function checkRange(start: number, end: number): [start: number, end: number] {
  return [checkCount("start", start), checkCount("end", end)];
}

/** Milliseconds since 1970. */
export function checkTime(name: string, value: unknown): number {
  const time = value instanceof Date ? value.getTime() : value;
  if (typeof time !== "number" || Number.isNaN(time)) throw invalid(name, "a Date or a number", value);
  return time;
}

export function checkFunction<F>(name: string, value: F): F {
  if (typeof value !== "function") throw invalid(name, "a function", value);
  return value;
}

export function checkOptions<Options extends object>(options: Options | undefined): Partial<Options> {
  if (options !== undefined && !isRecord(options)) throw invalid("options", "an object", options);
  return options ?? {};
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function invalid(name: string, expected: string, value: unknown): VarveError {
  return new VarveError("INVALID_ARGUMENT", `${name} must be ${expected}, not ${describe(value)}`);
}

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  const isShortList =
    Array.isArray(value) && value.length <= 3 && !value.some((item) => typeof item === "object");
  if (isShortList) return `[${value.map(describe).join(", ")}]`;
  return `an object of type ${Object.prototype.toString.call(value).slice(8, -1)}`;
}
