// Reading changes, events and patches where the core left them, as `src/wasm/transfer.rs` lays them out.

import type { Edit } from "../values/types.js";
import { memoryBuffer } from "./engine.js";

/** As many arguments as every engine takes in one call. */
const MOST_ARGUMENTS = 8192;

const ROW_LENGTH = 4;

// One object, since an engine checks a module's variable for being set at each use.
const memory = { numbers: new Uint32Array(0), units: new Uint16Array(0), bytes: new Uint8Array(0) };
const next = { row: 0, unit: 0 };

/** @internal Starts reading at the address that the core returned, and takes the first row. No other call may come in between. */
export function openTransfer(address: number): number {
  if (memory.numbers.length === 0) {
    memory.numbers = new Uint32Array(memoryBuffer());
    memory.units = new Uint16Array(memoryBuffer());
    memory.bytes = new Uint8Array(memoryBuffer());
  }
  next.row = address >>> 2;
  const row = takeRow();
  next.unit = numberAt(row, 0) >>> 1;
  return row;
}

/** @internal Returns what `numberAt` knows the row by. */
export function takeRow(): number {
  return (next.row += ROW_LENGTH) - ROW_LENGTH;
}

/** @internal */
export function numberAt(row: number, column: number): number {
  return memory.numbers[row + column] as number;
}

/** @internal One that takes two columns, low half first. Most stay small integers, which engines store without boxing. */
export function wideNumberAt(row: number, column: number): number {
  const high = numberAt(row, column + 1);
  return high === 0 ? numberAt(row, column) : high * 2 ** 32 + numberAt(row, column);
}

/** @internal A copy of the bytes whose address and length a row starts with. */
export function bytesAt(row: number): Uint8Array {
  const address = numberAt(row, 0);
  return memory.bytes.slice(address, address + numberAt(row, 1));
}

/** @internal */
export function takeEdits(count: number): Edit[] {
  return count === 1 ? [takeEdit()] : Array.from({ length: count }, takeEdit);
}

function takeEdit(): Edit {
  const row = takeRow();
  return { start: numberAt(row, 0), end: numberAt(row, 1), text: takeText(numberAt(row, 2)) };
}

/** @internal */
export function takeText(length: number): string {
  if (length === 1) return String.fromCharCode(memory.units[next.unit++] as number);
  let text = "";
  for (const end = next.unit + length; next.unit < end;) {
    const chunk = memory.units.subarray(next.unit, Math.min(end, next.unit + MOST_ARGUMENTS));
    text += String.fromCharCode.apply(null, chunk as unknown as number[]);
    next.unit += chunk.length;
  }
  return text;
}
