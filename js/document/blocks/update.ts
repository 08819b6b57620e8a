// Working out the edit that turns a document into a list of blocks.

import { deltaText } from "../../blocks/delta.js";
import { Patch } from "../../patch/patch.js";
import { invalid } from "../../values/arguments.js";
import type { Block, BlockInput, BlockParent } from "../../values/blocks.js";
import type { Edit } from "../../values/types.js";
import { RichEdit } from "../rich-edit.js";
import { checkDelta, diffBlocks } from "./diff.js";
import { checkFields } from "./fields.js";
import type { Present } from "./walk.js";
import { containersOf, identify, storedParents } from "./parents.js";
import { type DifferingLines, differingLines } from "./trim.js";

/** Without `present`, it starts from nothing at all. */
export function planUpdate(
  input: readonly BlockInput[],
  present?: Present,
  newId?: (given?: string) => string,
): RichEdit {
  if (!Array.isArray(input)) throw invalid("blocks", "an array", input);
  const all: BlockInput[] =
    input.length > 0 ? Array.from(input, (block, index) => checkFields(`block ${index}`, block)) : [{}];
  all.forEach(checkDelta);
  const everything = () => ({ old: present?.blocks() ?? [], prefix: 0, suffix: 0 });
  const plan = ({ old, prefix, suffix }: DifferingLines): RichEdit => {
    const differing = <Item>(items: Item[]) => items.slice(prefix, items.length - suffix);
    const [blocks, paths] = [differing(all), differing(allPaths)];
    const { patch, starts } = planText(old, blocks, present);
    const oldParents = parentsAfter(patch, old, starts);
    identify(
      paths.map((containers, index) => ({ containers, old: oldParents[index] })),
      newId,
    );

    // If a container that reaches beyond these lines has become another, its other lines change too.
    const hasMoved = (end: number) =>
      paths.at(end)!.some(({ id }, depth) => id !== old.at(end)!.parents[depth]!.id);
    if ((prefix > 0 && hasMoved(0)) || (suffix > 0 && hasMoved(-1))) {
      allPaths = containersOf(all);
      return plan(everything());
    }
    const edit = new RichEdit(patch, { knowsBlocks: true });
    for (const [index, block] of blocks.entries())
      edit
        .setBlock(starts[index]!, block, storedParents(block, paths[index]!))
        .setContent(starts[index]!, block.delta);
    return edit;
  };
  let allPaths = containersOf(all);
  return plan(present ? differingLines(present, all, allPaths) : everything());
}

/** The patch that turns the text of some lines into that of others, and where each of those then starts. */
function planText(
  old: Block[],
  blocks: BlockInput[],
  present: Present | undefined,
): { patch: Patch; starts: number[] } {
  const origin = old[0]?.start ?? 0;
  const text = present?.slice(origin, old.at(-1)!.end) ?? "";
  const edits = present
    ? withLineEnds(diffBlocks(old, blocks), text, present)
    : [{ start: 0, end: 0, text: blocks.map(({ delta }) => deltaText(delta)).join("\n") }];
  const lineEnds = Patch.fromEdits(text.length, edits).apply(text).matchAll(/\n/g);
  return {
    patch: Patch.fromEdits(
      present?.length ?? 0,
      edits.map((edit) => ({ ...edit, start: origin + edit.start, end: origin + edit.end })),
    ),
    starts: [origin, ...Array.from(lineEnds, ({ index }) => origin + index + 1)],
  };
}

/** Edits of lines that are joined by LF, for their real `text`. New line ends follow the document's first. */
function withLineEnds(edits: Edit[], text: string, present: Present): Edit[] {
  const returns = Array.from(text.matchAll(/\r\n/g), ({ index }, count) => index - count);
  const firstEnd = present.blocks(0, 0)[0]!.end;
  const lineEnd = firstEnd < present.length && present.slice(firstEnd, firstEnd + 1) === "\r" ? "\r\n" : "\n";
  let passed = 0;
  const real = (offset: number) => {
    while ((returns[passed] ?? Infinity) < offset) passed++;
    return offset + passed;
  };
  return edits.map((edit) => ({
    start: real(edit.start),
    end: real(edit.end),
    text: edit.text.replaceAll("\n", lineEnd),
  }));
}

/** For each line after the patch, the parents of the first line before it whose text ends up there. */
function parentsAfter(patch: Patch, before: Block[], starts: number[]): (BlockParent[] | undefined)[] {
  const found: (BlockParent[] | undefined)[] = [];
  const edits = patch.edits();
  // An edit that ends on an empty line has taken it, unless it takes whole lines from their start.
  const textStarts = new Set(before.filter(({ start, end }) => start < end).map(({ start }) => start));
  const takes = (edit: Edit, end: number) =>
    edit.start < end && edit.end === end && !textStarts.has(edit.start);
  let [next, shift, line] = [0, 0, 0];
  for (const { start, end, parents } of before) {
    let edit = edits[next];
    for (; edit && edit.end <= start && !takes(edit, end); edit = edits[++next]) {
      shift += edit.text.length - (edit.end - edit.start);
    }
    const isGone = edit && edit.start <= start && edit.end >= end && edit.end - edit.start > end - start;
    if (isGone) continue;
    const offset = edit && edit.start < start ? edit.start + edit.text.length : start;
    while ((starts[line + 1] ?? Infinity) <= offset + shift) line++;
    found[line] ??= parents;
  }
  return found;
}
