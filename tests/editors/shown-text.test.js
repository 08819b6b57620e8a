// The translation between a document's text and an editor's, against plain strings.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Patch } from "varve";
import { ShownText } from "../../dist/esm/js/editors/shared/shown-text.js";
import { forSeeds } from "../support/random.js";

const AWKWARD = ["a", "b", "\r", "\n", "\r\n", "😀"];

const normalized = (text) => text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");

function positionIn(value, offset) {
  const lines = value.slice(0, offset).split("\n");
  return { line: lines.length - 1, column: lines.at(-1).length };
}

function applyLineEdit(value, { start, end, text }) {
  const offsetOf = ({ line, column }) =>
    value.split("\n", line).reduce((sum, { length }) => sum + length + 1, column);
  return value.slice(0, offsetOf(start)) + text + value.slice(offsetOf(end));
}

function randomEdits(random, text, alphabet) {
  const offsets = Array.from({ length: 2 + 2 * random.below(3) }, () => random.offset(text)).sort(
    (a, b) => a - b,
  );
  return Array.from({ length: offsets.length / 2 }, (_, index) => ({
    start: offsets[2 * index],
    end: offsets[2 * index + random.below(2)],
    text: random.text(random.below(3), alphabet),
  }));
}

test("a document's patches keep the editor equal to it, but for line ends and BOM", () =>
  forSeeds(300, (random) => {
    const alphabet = [...AWKWARD, "\uFEFF"];
    let text = random.text(6, alphabet);
    const shown = new ShownText(text);
    let value = shown.value;
    for (let round = 0; round < 30; round++) {
      const patch = Patch.fromEdits(text.length, randomEdits(random, text, alphabet));
      text = patch.apply(text);
      value = shown.fromDocument(patch).reduce(applyLineEdit, value);
      assert.deepEqual([value, shown.value, shown.exact], [normalized(text), normalized(text), text]);
    }
  }));

test("an editor's edits, in any order or as a whole state, give a document that shows the same", () =>
  forSeeds(300, (random) => {
    let text = random.pick(["", "\uFEFF"]) + random.text(12, AWKWARD);
    const shown = new ShownText(text);
    let value = shown.value;
    for (let round = 0; round < 30; round++) {
      const edits = Array.from({ length: 1 + random.below(3) }, () => {
        const [{ start, end, text }] = randomEdits(random, value, ["x", "\n", "😁"]);
        const edit = { start: positionIn(value, start), end: positionIn(value, end), text };
        value = applyLineEdit(value, edit);
        return edit;
      });
      const state = { start: { line: 0, column: 0 }, end: shown.endOf(), text: value };
      text = shown.fromEditor(random.chance(0.5) ? edits : shown.narrow(state)).apply(text);
      assert.deepEqual([normalized(text), shown.exact], [value, text]);
    }
  }));
