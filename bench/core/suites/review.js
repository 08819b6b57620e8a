// What suggestions cost: typing among 1,000 that are pending, beside the same text without any.

import { race } from "../measure.js";
import { press, typing } from "../typing.js";
import { Document } from "../varve.js";

const LINE = "A line of a long text, with a cold word in it.\n";
const [LINES, PENDING] = [2000, 1000];

export default function review(report) {
  const reviewed = new Document(LINE.repeat(LINES), { author: "Proofreader" });
  for (let index = PENDING - 1; index >= 0; index--) {
    const at = index * (LINES / PENDING) * LINE.length + LINE.indexOf("cold");
    reviewed.suggest(() => reviewed.splice(at, 4, "warm"));
  }
  const plain = new Document(reviewed.text);
  // As the bindings do it.
  const suggesting = (doc, offset, isBackspace) =>
    doc.suggestTyped(
      () => press(doc, offset, isBackspace),
      { group: true },
      () => {},
    );
  const times = race(
    {
      plain: typing(plain, inEditor),
      among: typing(reviewed, inEditor),
      suggested: typing(plain, inEditor, suggesting),
      suggestedAmong: typing(reviewed, inEditor, suggesting),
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

/** With listeners for events and changes, as in a connected editor. */
function inEditor(original) {
  const doc = original.fork({ author: "Writer" });
  doc.subscribe(() => {});
  doc.subscribeChanges(() => {});
  return doc;
}
