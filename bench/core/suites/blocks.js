// What blocks cost: typing among 10,000 of them beside the same text without any, and reading one.

import { createRandom } from "../../../tests/support/random.js";
import { race } from "../measure.js";
import { typing } from "../typing.js";
import { Document } from "../varve.js";

const LINE = "A line of a long list of things";
const PLACES = 1000;

const listItems = (count) =>
  Array.from({ length: count }, () => ({
    parents: [{ type: "bulletList" }, { type: "listItem" }],
    delta: [{ insert: LINE }],
  }));

export default function blocks(report) {
  const [rich, short] = [new Document(listItems(10_000)), new Document(listItems(100))];
  const plain = new Document(rich.text);
  const row = { input: "10,000 blocks", isPeer: false };
  const typed = race({ varve: typing(rich, inEditor), plain: typing(plain, inEditor) }, { rounds: 21 });
  report.add({
    ...row,
    work: "20,000 keys in 1,000 places",
    varve: typed.varve,
    against: { "no blocks": typed.plain },
    target: 2,
  });
  const read = race({ varve: reading(rich), short: reading(short) });
  report.add({
    ...row,
    work: "Read 1,000 lines",
    varve: read.varve,
    against: { "100 blocks": read.short },
    target: 2,
  });
  for (const doc of [rich, short, plain]) doc.free();
}

/** With a listener, as in an editor. */
function inEditor(original) {
  const doc = original.fork();
  doc.subscribe(() => {});
  return doc;
}

function reading(doc) {
  const random = createRandom(2);
  const offsets = Array.from({ length: PLACES }, () => random.below(doc.length));
  return {
    run: () => offsets.flatMap((offset) => doc.blocks(offset, offset)),
    check: (lines) => lines.length === PLACES && lines.every(({ delta }) => delta[0].insert === LINE),
  };
}
