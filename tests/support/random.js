// Seeded randomness. Set SEED to run one case again, and CASES to run more.

/** A small, fast generator (SplitMix32). */
export function createRandom(seed) {
  let state = seed | 0;
  const next = () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  const pick = (items) => items[below(items.length)];
  return {
    next,
    below,
    pick,
    chance: (probability) => next() < probability,
    text: (length, alphabet = ["a", "b", "c", " ", "\n", "é", "語", "😀", "😁"]) =>
      Array.from({ length }, () => pick(alphabet)).join(""),
    /** An offset in `text` that is not inside a surrogate pair. */
    offset(text) {
      const offset = below(text.length + 1);
      return text.slice(offset).isWellFormed() ? offset : offset - 1;
    },
  };
}

/** Runs `check(random, seed)` once for each seed, and names the seed of a failure. */
export async function forSeeds(count, check) {
  const { SEED, CASES = count } = process.env;
  for (const seed of SEED ? [Number(SEED)] : Array.from({ length: Number(CASES) }, (_, index) => index + 1)) {
    try {
      await check(createRandom(seed), seed);
    } catch (cause) {
      throw new Error(`failed with SEED=${seed}: ${cause.message}`, { cause });
    }
  }
}
