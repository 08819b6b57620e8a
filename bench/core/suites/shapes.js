// Unfriendly shapes. Each runs at one size and at ten times that, where quadratic work would cost 100 times.

import { createRandom } from "../../../tests/support/random.js";
import { race } from "../measure.js";
import { Document } from "../varve.js";

/** Each takes a size, and returns `{ prepare?, edit(doc), check(text) }`. */
const SHAPES = [
  ["200,000 prepends", 200_000, prepends],
  ["200,000 random inserts", 200_000, (count) => scatter(count, "x")],
  ["200,000 random inserts of CJK and emoji", 200_000, (count) => scatter(count, "語😀")],
  ["10,000 keystrokes in one 10 MB line", 10_000, longLine],
  ["1,000 replicas at one spot", 1000, crowd],
  ["10,000 replicas at one spot", 10_000, crowd],
  ["50,000 changes received in reverse", 50_000, reversed],
  ["merge of two forks of 100,000 runs", 100_000, forks],
  ["20,000 pastes deleted again", 20_000, pastes],
];

export default function shapes(report) {
  for (const [input, size, shape] of SHAPES) {
    const contestant = ({ prepare = () => new Document(), edit, check }) => ({
      prepare,
      run(doc) {
        edit(doc);
        return doc.text;
      },
      check,
      release: (_, doc) => doc.free(),
    });
    const { whole, tenth } = race(
      { whole: contestant(shape(size)), tenth: contestant(shape(size / 10)) },
      { rounds: 5, warmUps: 1 },
    );
    report.add({
      work: "Unfriendly shape",
      input,
      varve: whole,
      against: { "a tenth of it": tenth },
      target: 30,
      isPeer: false,
    });
  }
}

function times(count, action) {
  for (let index = 0; index < count; index++) action(index);
}

function prepends(count) {
  return {
    edit: (doc) => times(count, (index) => doc.insert(0, String(index % 10))),
    check: (text) => text === "9876543210".repeat(count / 10),
  };
}

function scatter(count, piece) {
  const random = createRandom(5);
  return {
    edit: (doc) => times(count, (index) => doc.insert(random.below(index + 1) * piece.length, piece)),
    check: (text) => text === piece.repeat(count),
  };
}

function longLine(count) {
  const [random, line] = [createRandom(6), "0123456789".repeat(count * 100)];
  return {
    prepare: () => new Document(line),
    edit: (doc) => times(count, () => doc.insert(random.below(line.length), "x")),
    check: (text) => text.length === line.length + count && text.replaceAll("x", "") === line,
  };
}

/** What a blank document sends while `edit` runs on it. */
function changesOf(edit) {
  const [doc, changes] = [new Document(), []];
  doc.subscribeChanges((change) => changes.push(change));
  edit(doc);
  doc.free();
  return changes;
}

function crowd(count) {
  const changes = Array.from({ length: count }, () => changesOf((doc) => doc.insert(0, "word "))).flat();
  return {
    edit: (doc) => changes.forEach((change) => doc.receive(change)),
    check: (text) => text === "word ".repeat(count),
  };
}

function reversed(count) {
  const changes = changesOf((doc) =>
    times(count, (index) => doc.insert(index, String(index % 10))),
  ).reverse();
  return {
    edit: (doc) => changes.forEach((change) => doc.receive(change)),
    check: (text) => text === "0123456789".repeat(count / 10),
  };
}

function forks(count) {
  const [ours, theirs] = [new Document(), new Document()];
  for (const doc of [ours, theirs]) scatter(count, "x").edit(doc);
  const saved = theirs.save();
  theirs.free();
  return {
    prepare: () => ours.fork(),
    edit: (doc) => doc.merge(saved),
    check: (text) => text === "x".repeat(2 * count),
  };
}

function pastes(count) {
  const pasted = "x".repeat(200);
  const pasteAndDelete = (doc) => {
    doc.insert(1, pasted);
    doc.delete(1, pasted.length);
  };
  return {
    prepare: () => new Document("[]"),
    edit: (doc) => times(count, () => pasteAndDelete(doc)),
    check: (text) => text === "[]",
  };
}
