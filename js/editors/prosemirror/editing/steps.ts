// The small steps that turn some nodes into others, so that decorations, node views and selections stay.

import { type Fragment, Mark, type Node, Slice } from "prosemirror-model";
import { ReplaceStep, StepMap, type Transform } from "prosemirror-transform";
import { Patch } from "../../../api.js";
import { hash } from "../mapping/marks.js";

// Characters for private use stand for the tokens that are not text.
const CLOSE = "\uE000";
const FIRST_OPEN = 0xe001;
const OPEN_COUNT = 6000;
/** Each step copies its parent's list of children, so more changed children than this take one step together. */
const MAX_PAIRS = 64;

/**
 * A replacement that maps each position in what it keeps. No ordinary step can wrap three paragraphs in a list's
 * items, or reformat text, without either losing those positions or passing through states that a schema forbids.
 */
class KeepingStep extends ReplaceStep {
  readonly #map: StepMap;

  constructor(from: number, to: number, slice: Slice, tokens: Patch) {
    super(from, to, slice);
    this.#map = new StepMap(
      tokens.edits().flatMap(({ start, end, text }) => [from + start, end - start, text.length]),
    );
  }

  override getMap(): StepMap {
    return this.#map;
  }
}

/** Turns `before`, which starts at `position`, into `after`. */
export function replaceContent(tr: Transform, position: number, before: Fragment, after: Fragment): void {
  let [first, oldLast, newLast] = [0, before.childCount, after.childCount];
  let [from, oldTo, newTo] = [0, before.size, after.size];
  while (first < oldLast && first < newLast && before.child(first).eq(after.child(first)))
    from += before.child(first++).nodeSize;
  while (first < oldLast && first < newLast && before.child(oldLast - 1).eq(after.child(newLast - 1))) {
    oldTo -= before.child(--oldLast).nodeSize;
    newTo -= after.child(--newLast).nodeSize;
  }
  let [isPaired, differing] = [oldLast === newLast, 0];
  for (let index = first; isPaired && index < oldLast; index++) {
    const [old, node] = [before.child(index), after.child(index)];
    isPaired = isAlike(old, node) && (old.eq(node) || ++differing <= MAX_PAIRS);
  }
  if (!isPaired) return replaceNodes(tr, position + from, before.cut(from, oldTo), after.cut(from, newTo));

  for (let index = oldLast - 1; index >= first; index--) {
    const [old, node] = [before.child(index), after.child(index)];
    oldTo -= old.nodeSize;
    replaceContent(tr, position + oldTo + 1, old.content, node.content);
    for (const [name, value] of old.sameMarkup(node) ? [] : Object.entries(node.attrs))
      if (value !== old.attrs[name]) tr.setNodeAttribute(position + oldTo, name, value);
  }
}

function isAlike(a: Node, b: Node): boolean {
  return a.type === b.type && !a.isText && Mark.sameSet(a.marks, b.marks);
}

function replaceNodes(tr: Transform, position: number, before: Fragment, after: Fragment): void {
  if (before.size === 0 || after.size === 0)
    return void tr.step(new ReplaceStep(position, position + before.size, new Slice(after, 0, 0)));
  const start = before.findDiffStart(after)!;
  const { a, b } = before.findDiffEnd(after)!;
  const overlap = Math.max(0, start - Math.min(a, b));
  const [oldEnd, newEnd] = [a + overlap, b + overlap];
  const tokens = Patch.diff(
    tokensOf(before).slice(start, oldEnd),
    tokensOf(after).slice(start, newEnd).toWellFormed(),
  );
  const slice = tr.doc.copy(after).slice(start, newEnd);
  tr.step(new KeepingStep(position + start, position + oldEnd, slice, tokens));
}

/** One character for each position. */
function tokensOf(nodes: Fragment): string {
  let tokens = "";
  nodes.forEach(({ text, type, attrs, content, isLeaf }) => {
    if (text !== undefined) return void (tokens += text);
    tokens += String.fromCharCode(
      FIRST_OPEN + (hash(type.name + (isLeaf ? JSON.stringify(attrs) : "")) % OPEN_COUNT),
    );
    if (!isLeaf) tokens += tokensOf(content) + CLOSE;
  });
  return tokens;
}
