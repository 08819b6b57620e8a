// 100,000 characters with 10,000 marks and 1,000 spans.

import { isDeepStrictEqual } from "node:util";
import { LoroDoc } from "loro-crdt";
import { createRandom } from "../../../tests/support/random.js";
import { spliceString } from "../../../tests/support/traces.js";
import { race } from "../measure.js";
import { Document } from "../varve.js";

const LENGTH = 100_000;
const input = "10,000 marks";

export default function formatting(report) {
  keystrokes(report, "A keystroke", () => {});
  keystrokes(report, "A keystroke, with a listener", (doc) => doc.subscribe(() => {}));
  viewport(report);
  markTypeAndRead(report);
}

function keystrokes(report, work, setUp) {
  const content = generateContent(LENGTH);
  const edits = generateTyping(LENGTH, 50_000, { slips: true });
  const expected = edits.reduce(spliceString, content.text);
  const typing = (create) => ({
    prepare() {
      const doc = create();
      setUp(doc);
      return doc;
    },
    run(doc) {
      for (const [position, deleted, text] of edits) doc.splice(position, deleted, text);
    },
    check: (_, doc) => doc.text === expected,
    release: (_, doc) => doc.free(),
  });
  const { marked, plain } = race({
    marked: typing(() => formatted(content)),
    plain: typing(() => new Document(content.text)),
  });
  const each = (time) => (time / edits.length) * 1e6;
  const against = { "with none": each(plain) };
  report.add({ work, input, unit: "ns", varve: each(marked), against, target: 3, isPeer: false });
}

/** A scan would take ten times as long in ten times the document. */
function viewport(report) {
  const reading = (length) => {
    const doc = formatted(generateContent(length));
    const starts = Array.from({ length: 200 }, (_, index) => Math.floor((index / 200) * (length - 2000)));
    const all = doc.marks();
    const counts = starts.map(
      (start) => all.filter((mark) => mark.start < start + 2000 && mark.end > start).length,
    );
    return {
      run: () => starts.map((start) => doc.marks(start, start + 2000).length),
      check: (found) => isDeepStrictEqual(found, counts),
    };
  };
  const { large, small } = race({ large: reading(10 * LENGTH), small: reading(LENGTH) });
  const row = {
    work: "Marks of 200 viewports",
    input: "100,000 marks",
    varve: large,
    against: { "with a tenth": small },
  };
  report.add({ ...row, target: 2, isPeer: false });
}

/** Without deletions, beside which the two libraries format typed text differently. */
function markTypeAndRead(report) {
  const content = generateContent(LENGTH);
  const edits = generateTyping(LENGTH, 10_000, { slips: false });
  const inVarve = () => {
    const doc = formatted({ ...content, spans: [] });
    for (const [position, , text] of edits) doc.insert(position, text);
    return { doc, delta: doc.toDelta() };
  };
  const inLoro = () => {
    const doc = new LoroDoc();
    doc.configTextStyle({
      bold: { expand: "after" },
      italic: { expand: "after" },
      color: { expand: "after" },
    });
    const text = doc.getText("text");
    text.insert(0, content.text);
    for (const [start, end, key, value] of content.marks) text.mark({ start, end }, key, value);
    for (const [position, , typed] of edits) text.insert(position, typed);
    return { doc, delta: text.toDelta() };
  };
  const { delta: expected } = inLoro();
  const contestant = (run) => ({
    run,
    check: ({ delta }) => isDeepStrictEqual(delta, expected),
    release: ({ doc }) => doc.free(),
  });
  const { varve, ...against } = race(
    { varve: contestant(inVarve), Loro: contestant(inLoro) },
    { rounds: 3, warmUps: 1 },
  );
  report.add({ work: "Mark, type, toDelta", input, varve, against, target: 1 });
}

function generateContent(length) {
  const random = createRandom(3);
  const range = (longest) => {
    const start = random.below(length - longest);
    return [start, start + 1 + random.below(longest)];
  };
  const attributes = [
    ["bold", true],
    ["italic", true],
    ["color", "red"],
    ["color", "blue"],
  ];
  return {
    text: random.text(length, [..."etaoin shrdlu"]),
    marks: Array.from({ length: length / 10 }, () => [...range(20), ...random.pick(attributes)]),
    spans: Array.from({ length: length / 100 }, () => range(200)),
  };
}

/** Bursts of about twenty keystrokes, each somewhere new. */
function generateTyping(length, count, { slips }) {
  const random = createRandom(4);
  let caret = 1;
  return Array.from({ length: count }, () => {
    if (caret === 0 || random.chance(0.05)) caret = 1 + random.below(length);
    return slips && random.chance(0.15) ? [--caret, 1, ""] : [caret++, 0, random.pick("etaoin ")];
  });
}

function formatted({ text, marks, spans }) {
  const doc = new Document(text);
  for (const mark of marks) doc.mark(...mark);
  for (const [start, end] of spans) doc.addSpan(start, end, { comment: "a note" });
  return doc;
}
