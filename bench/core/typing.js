// The typing that suites race in two documents: bursts of keys at random places. Every fifth key is Backspace.

import { createRandom } from "../../tests/support/random.js";

const [PLACES, KEYS] = [1000, 20];

export function press(doc, offset, isBackspace) {
  if (isBackspace) doc.delete(offset, 1);
  else doc.insert(offset, "x");
}

/** `open` gives a copy of `original` with its listeners, and `pressKey` makes one key's edit there. */
export function typing(original, open, pressKey = press) {
  return {
    prepare: () => open(original),
    run(doc) {
      const random = createRandom(1);
      for (let place = 0; place < PLACES; place++) {
        let caret = random.below(doc.length);
        for (let key = 1; key <= KEYS; key++) {
          const isBackspace = key % 5 === 0;
          pressKey(doc, isBackspace ? --caret : caret++, isBackspace);
        }
      }
    },
    check: (_, doc) => doc.length === original.length + 0.6 * PLACES * KEYS,
    release: (_, doc) => doc.free(),
  };
}
