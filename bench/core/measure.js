// Timing. Contestants take turns, so that a busy moment on the machine falls on all of them alike.

import assert from "node:assert/strict";

/**
 * The median milliseconds of each contestant, by name, after warming up. A contestant is
 * `{ prepare?, run, check, release? }`. Only `run(prepared)` is timed, and `check(result, prepared)` must pass.
 */
export function race(contestants, { rounds = 7, warmUps = 2 } = {}) {
  const samples = Object.fromEntries(Object.keys(contestants).map((name) => [name, []]));
  for (let round = -warmUps; round < rounds; round++) {
    for (const [name, { prepare, run, check, release }] of Object.entries(contestants)) {
      const prepared = prepare?.();
      const start = performance.now();
      const result = run(prepared);
      const elapsed = performance.now() - start;
      assert.ok(check(result, prepared), `${name} gave a wrong result`);
      release?.(result, prepared);
      if (round >= 0) samples[name].push(elapsed);
    }
  }
  return Object.fromEntries(Object.entries(samples).map(([name, times]) => [name, median(times)]));
}

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}
