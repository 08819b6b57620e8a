// Real traps, for Node and browsers. No public call is known to panic, so these go behind the package's checks.

import { engine, runningInstance } from "../../dist/esm/js/wasm/engine.js";

/** Makes Rust index an empty slice, and returns what is thrown. */
export function panic() {
  return thrownBy(() => engine().composePatches([], "", [], ""));
}

/** Takes all the pages that the wasm could still get. They are never touched, so they cost nothing. */
export function takeSparePages() {
  const { memory } = runningInstance();
  for (let pages = 1 << 16; pages >= 1; pages /= 2) thrownBy(() => memory.grow(pages));
}

/** Unlike `takeSparePages`, it also takes what is free within the heap. */
export function leaveNoMemory() {
  engine().limitWork(engine().bytesInUse(), 2 ** 31);
}

/** Writes to `doc` until the memory is full, and returns what is thrown. */
export function overfill(doc) {
  takeSparePages();
  const text = "x".repeat(1_000_000);
  return thrownBy(() =>
    doc.transact(() => {
      for (;;) doc.insert(0, text);
    }),
  );
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}
