// Wasm repeats a few sequences of instructions over and over, but each time with other locals and offsets, which hides
// the repeats from a compressor. With those operands in columns of their own, it packs a tenth smaller.
//
// Nothing here depends on the bytes being instructions: any bytes come back as they were.

// The shortest comes first, since the unpacker is then optimised by the time it gets to the longest.
const [BRANCHES, MEMORY, LOCALS, MAIN] = [0, 1, 2, 3];

/** For each opcode, how many numbers follow it, and the column that they go in. */
const [COUNTS, COLUMNS] = [new Uint8Array(256), new Uint8Array(256)];
for (const [first, last, count, column] of [
  [0x02, 0x04, 1, MAIN],
  [0x0c, 0x0d, 1, BRANCHES],
  [0x10, 0x10, 1, MAIN],
  [0x20, 0x22, 1, LOCALS],
  [0x23, 0x24, 1, MAIN],
  [0x28, 0x3e, 2, MEMORY],
  [0x41, 0x42, 1, MAIN],
  [0xfc, 0xfd, 1, MAIN],
] as const) {
  COUNTS.fill(count, first, last + 1);
  COLUMNS.fill(column, first, last + 1);
}

/** @internal For the build. */
export function splitOperands(wasm: Uint8Array): Uint8Array[] {
  const columns: number[][] = [[], [], [], []];
  let [opcode, operands] = [0, 0];
  for (const byte of wasm) {
    columns[operands > 0 ? COLUMNS[opcode]! : MAIN]!.push(byte);
    if (operands === 0) operands = COUNTS[(opcode = byte)]!;
    else if (byte < 0x80) operands--;
  }
  return columns.map((column) => Uint8Array.from(column));
}

/** @internal */
export function joinOperands(columns: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const wasm = new Uint8Array(columns.reduce((sum, { length }) => sum + length, 0));
  const taken = new Uint32Array(columns.length);
  for (let index = 0, opcode = 0, operands = 0; index < wasm.length; index++) {
    const column = operands > 0 ? COLUMNS[opcode]! : MAIN;
    const byte = (wasm[index] = columns[column]![taken[column]!++]!);
    if (operands === 0) operands = COUNTS[(opcode = byte)]!;
    else if (byte < 0x80) operands--;
  }
  return wasm;
}
