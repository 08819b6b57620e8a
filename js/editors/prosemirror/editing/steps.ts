// The small steps that turn some nodes into others, so that decorations, node views and selections stay.

import { Fragment, Mark, type Node, Slice } from "prosemirror-model";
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

  constructor(from: number, to: number, slice: Slice, map: StepMap) {
    super(from, to, slice);
    this.#map = map;
  }

  override getMap(): StepMap {
    return this.#map;
  }
}

/**
 * The step that replaces a range, and maps positions by `map`. Inside code it spans the whole block, since highlighters
 * look again only at a block that has the caret or that a step covers.
 */
export function replacing(top: Node, from: number, to: number, slice: Slice, map?: StepMap): ReplaceStep {
  const $from = top.resolve(from);
  const { parent, parentOffset, depth } = $from;
  const isInCode =
    depth > 0 && parent.type.spec.code && to <= $from.end() && slice.openStart + slice.openEnd === 0;
  if (!isInCode) return map ? new KeepingStep(from, to, slice, map) : new ReplaceStep(from, to, slice);
  const code = spliced(parent.content, parentOffset, parentOffset + to - from, slice.content);
  return wholeNodeStep(
    $from.before(),
    parent,
    parent.copy(code),
    map ?? new StepMap([from, to - from, slice.size]),
  );
}

export function spliced(content: Fragment, from: number, to: number, inserted: Fragment): Fragment {
  return content.cut(0, from).append(inserted).append(content.cut(to));
}

function wholeNodeStep(position: number, before: Node, after: Node, map: StepMap): ReplaceStep {
  return new KeepingStep(position, position + before.nodeSize, new Slice(Fragment.from(after), 0, 0), map);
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
    if (!old.sameMarkup(node)) replaceAttributes(tr, position + oldTo, old, node);
    replaceContent(tr, position + oldTo + 1, old.content, node.content);
  }
}

function replaceAttributes(tr: Transform, position: number, before: Node, after: Node): void {
  if (before.type.spec.code)
    tr.step(wholeNodeStep(position, before, after.copy(before.content), StepMap.empty));
  else {
    for (const [name, value] of Object.entries(after.attrs))
      if (value !== before.attrs[name]) tr.setNodeAttribute(position, name, value);
  }
}

function isAlike(a: Node, b: Node): boolean {
  return a.type === b.type && !a.isText && Mark.sameSet(a.marks, b.marks);
}

function replaceNodes(tr: Transform, position: number, before: Fragment, after: Fragment): void {
  if (before.size === 0 || after.size === 0)
    return void tr.step(replacing(tr.doc, position, position + before.size, new Slice(after, 0, 0)));
  const start = before.findDiffStart(after)!;
  const { a, b } = before.findDiffEnd(after)!;
  const overlap = Math.max(0, start - Math.min(a, b));
  const [oldEnd, newEnd] = [a + overlap, b + overlap];
  const tokens = Patch.diff(
    tokensOf(before).slice(start, oldEnd),
    tokensOf(after).slice(start, newEnd).toWellFormed(),
  );
  const slice = tr.doc.copy(after).slice(start, newEnd);
  const from = position + start;
  const map = new StepMap(
    tokens.edits().flatMap((edit) => [from + edit.start, edit.end - edit.start, edit.text.length]),
  );
  tr.step(replacing(tr.doc, from, position + oldEnd, slice, map));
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
