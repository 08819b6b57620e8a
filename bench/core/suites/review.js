// What suggestions cost: typing among 1,000 that are pending, beside the same text without any.

import { createRandom } from "../../../tests/support/random.js";
import { race } from "../measure.js";
import { Document } from "../varve.js";

const LINE = "A line of a long text, with a cold word in it.\n";
const [LINES, PENDING, PLACES, KEYS] = [2000, 1000, 1000, 20];

export default function review(report) {
  const reviewed = new Document(LINE.repeat(LINES), { author: "Proofreader" });
  for (let index = PENDING - 1; index >= 0; index--) {
    const at = index * (LINES / PENDING) * LINE.length + LINE.indexOf("cold");
    reviewed.suggest(() => reviewed.splice(at, 4, "warm"));
  }
  const plain = new Document(reviewed.text);
  const directly = (doc, key) => key();
  // As the bindings do it.
  const suggesting = (doc, key) => doc.suggestTyped(key, { group: true }, () => {});
  const times = race(
    {
      plain: typing(plain, directly),
      among: typing(reviewed, directly),
      suggested: typing(plain, suggesting),
      suggestedAmong: typing(reviewed, suggesting),
    },
    { rounds: 21 },
  );
  const row = { input: "1,000 pending", isPeer: false };
  const [direct, suggested] = ["20,000 keys in 1,000 places", "The same keys, suggested"];
  report.add({ ...row, work: direct, varve: times.among, against: { none: times.plain }, target: 2 });
  report.add({
    ...row,
    work: suggested,
    varve: times.suggestedAmong,
    against: { "none at first": times.suggested },
    target: 2,
  });
  report.add({
    ...row,
    work: suggested,
    varve: times.suggestedAmong,
    against: { "direct, with none": times.plain },
  });
  for (const doc of [reviewed, plain]) doc.free();
}

/** With listeners for events and changes, as in a connected editor. Every fifth key is Backspace. */
function typing(original, make) {
  return {
    prepare() {
      const doc = original.fork({ author: "Writer" });
      doc.subscribe(() => {});
      doc.subscribeChanges(() => {});
      return doc;
    },
    run(doc) {
      const random = createRandom(1);
      for (let place = 0; place < PLACES; place++) {
        let caret = random.below(doc.length);
        for (let key = 1; key <= KEYS; key++)
          make(doc, () => (key % 5 === 0 ? doc.delete(--caret, 1) : doc.insert(caret++, "x")));
      }
    },
    check: (_, doc) => doc.length === original.length + 0.6 * PLACES * KEYS,
    release: (_, doc) => doc.free(),
  };
}
