// Reading changes, events and patches where the core left them, as `src/wasm/transfer.rs` lays them out.

import type { Edit } from "../values/types.js";
import { memoryBuffer } from "./engine.js";

/** As many arguments as every engine takes in one call. */
const MOST_ARGUMENTS = 8192;

let numbers = new Float64Array(0);
let units = new Uint16Array(0);
let bytes = new Uint8Array(0);
let nextNumber = 0;
let nextUnit = 0;

/** @internal Starts reading at the address that the core returned. No other call may come in between. */
export function openTransfer(address: number): void {
  if (numbers.length === 0) {
    numbers = new Float64Array(memoryBuffer());
    units = new Uint16Array(memoryBuffer());
    bytes = new Uint8Array(memoryBuffer());
  }
  nextNumber = address >>> 3;
  nextUnit = takeNumber() >>> 1;
}

/** @internal */
export function takeNumber(): number {
  return numbers[nextNumber++] as number;
}

/** @internal An offset, length or count, as a small integer, which engines store without boxing. */
export function takeSize(): number {
  return takeNumber() | 0;
}

/** @internal A copy of the bytes whose address and length are next. */
export function takeBytes(): Uint8Array {
  const address = takeNumber();
  return bytes.slice(address, address + takeSize());
}

/** @internal */
export function takeEdits(): Edit[] {
  const count = takeSize();
  if (count === 1) return [takeEdit()];
  return Array.from({ length: count }, takeEdit);
}

function takeEdit(): Edit {
  return { start: takeSize(), end: takeSize(), text: takeText(takeSize()) };
}

/** @internal */
export function takeText(length: number): string {
  if (length === 1) return String.fromCharCode(units[nextUnit++] as number);
  let text = "";
  for (const end = nextUnit + length; nextUnit < end;) {
    const chunk = units.subarray(nextUnit, Math.min(end, nextUnit + MOST_ARGUMENTS));
    text += String.fromCharCode.apply(null, chunk as unknown as number[]);
    nextUnit += chunk.length;
  }
  return text;
}
