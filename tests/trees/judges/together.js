// The second judge: two edits merge as prosemirror-collab would merge them, wherever its answer is beyond doubt.

import { collab, receiveTransaction, sendableSteps } from "prosemirror-collab";
import { EditorState } from "prosemirror-state";
import { fixTables } from "prosemirror-tables";
import { createRandom } from "../../support/random.js";
import { createEditor, describeAction, perform, randomAction } from "./actions.js";
import { isSame } from "./alone.js";
import { describe, linesOf, randomDocument } from "./documents.js";

/**
 * Gives `count` pairs of edits to `merge`, which returns the document of each side afterwards, or nothing to pass.
 * `wrong` are the judged pairs that differ, and `harmful` any that changed a line which neither side touched, or cut
 * a table in two.
 */
export async function judgeTogether(seed, count, merge, commandsEach = 1) {
  const random = createRandom(seed);
  const editor = createEditor(undefined, [], { trailingNode: false });
  const verdict = { pairs: 0, judged: 0, wrong: [], harmful: [] };
  for (let index = 0; index < count; index++) {
    const pair = randomPair(random, editor, commandsEach);
    const results = await merge(pair, createRandom(random.below(2 ** 31)));
    if (!results) continue;
    const right = rightMerge(pair);
    const report = (result) => ({
      start: describe(pair.start),
      actions: pair.edits.map(({ actions }) => actions.map(describeAction).join(", ")),
      edited: pair.edits.map(({ doc }) => describe(doc)),
      right: right && describe(right),
      merged: describe(result),
    });
    verdict.pairs++;
    if (right) verdict.judged++;
    const wrong = right && results.find((result) => !isSame(result, right));
    const harmful = results.find(
      (result) =>
        !isSame(result, results[0]) ||
        losesUntouchedLine(pair, result) ||
        tablesIn(result) > tablesIn(pair.start),
    );
    if (wrong) verdict.wrong.push(report(wrong));
    if (harmful) verdict.harmful.push(report(harmful));
  }
  editor.destroy();
  for (const list of [verdict.wrong, verdict.harmful]) list.sort((a, b) => a.start.length - b.start.length);
  return verdict;
}

function randomPair(random, editor, commandsEach) {
  const json = randomDocument(random, 1 + random.below(4));
  editor.commands.setContent(json);
  // Tiptap clears the blocks of a document that has come to hold no text, which a bound editor's start would not be.
  if (!editor.state.doc.textContent) return randomPair(random, editor, commandsEach);
  const start = editor.state.doc;
  const edits = ["XX", "YY"].map((text) => {
    for (;;) {
      const [actions, steps] = [[], []];
      while (actions.length < commandsEach && linesOf(editor.state.doc).length > 0) {
        const action = randomAction(random, editor.state.doc, text);
        const made = perform(editor, action);
        if (made.length > 0) actions.push(action);
        steps.push(...made);
      }
      const { doc } = editor.state;
      editor.commands.setContent(json);
      if (!doc.eq(start)) return { actions, steps, doc };
    }
  });
  return { start, edits };
}

/** Undefined unless both orders lose no step and give one valid document. */
function rightMerge({ start, edits: [a, b] }) {
  const [first, second] = [rebased(start, a, b), rebased(start, b, a)];
  if (!first || !second?.eq(first)) return undefined;
  // Every editor squares a table in which one side's row lacks the other's column.
  return fixTables(EditorState.create({ doc: first }))?.doc ?? first;
}

function rebased(doc, mine, theirs) {
  let state = EditorState.create({ doc, plugins: [collab()] });
  state = state.apply(mine.steps.reduce((tr, step) => tr.step(step), state.tr));
  try {
    const senders = theirs.steps.map(() => "peer");
    state = state.apply(receiveTransaction(state, theirs.steps, senders));
    state.doc.check();
  } catch {
    return undefined;
  }
  return sendableSteps(state)?.steps.length === mine.steps.length ? state.doc : undefined;
}

function losesUntouchedLine({ start, edits }, result) {
  const [merged, ...edited] = [result, ...edits.map(({ doc }) => doc)].map(linesOf);
  const isUntouched = (text) => text && edited.every((lines) => lines.includes(text));
  return linesOf(start).some((text) => isUntouched(text) && !merged.includes(text));
}

function tablesIn(doc) {
  let count = 0;
  doc.descendants(({ type }) => void (count += type.name === "table"));
  return count;
}
