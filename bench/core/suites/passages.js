// Finding deleted passages in a long text with a long history.

import { createRandom } from "../../../tests/support/random.js";
import { withFakeClock } from "../clock.js";
import { race } from "../measure.js";
import { Document } from "../varve.js";

const [LENGTH, SITTINGS, EDITS_A_SITTING] = [1_000_000, 500, 10];
const LIMIT_MS = 230;

export default function passages(report) {
  const random = createRandom(1);
  const word = () => random.text(2 + random.below(7), [..."abcdefghijklmnopqrstuvwxyz"]);
  const sentence = () =>
    `${Array.from({ length: 5 + random.below(12) }, word).join(" ")}.${random.pick("   \n")}`;
  let text = "";
  while (text.length < LENGTH) text += sentence();

  const saved = withFakeClock((setTime) => {
    const doc = new Document(text);
    for (let sitting = 1; sitting <= SITTINGS; sitting++) {
      setTime(sitting * 3600_000);
      for (let count = 0; count < EDITS_A_SITTING; count++)
        doc.splice(random.below(doc.length - 200), random.below(120), sentence());
    }
    return doc.save();
  });
  const doc = Document.load(saved);
  const { varve } = race({
    varve: {
      run: () => doc.history.findDeleted(),
      check: ({ length }) => length > 0.9 * SITTINGS * EDITS_A_SITTING,
    },
  });
  const input = `1 MB, ${doc.history.landmarks().length} landmarks`;
  report.add({ work: "findDeleted", input, varve, against: { limit: LIMIT_MS }, target: 1, isPeer: false });
  doc.free();
}
