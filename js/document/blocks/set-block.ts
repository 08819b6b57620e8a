// Working out the edit that sets some fields on each line that a range touches.

import { sameJson } from "../../blocks/same-json.js";
import { Patch } from "../../patch/patch.js";
import type { Block, BlockFields, BlockParent } from "../../values/blocks.js";
import { RichEdit } from "../rich-edit.js";
import { newContainerId } from "../random-id.js";
import { checkFields } from "./fields.js";
import { lineAbove, lineBelow, type Present, widen } from "./walk.js";
import { containersOf, identify, storedParents } from "./parents.js";

export function planSetBlock(doc: Present, start: number, end: number, fields: BlockFields): RichEdit {
  checkFields("the block", fields);
  const lines = doc.blocks(start, end);
  const paths = new Map(
    fields.parents && pathsFor(doc, lines, fields).map((path, index) => [lines[index]!, path]),
  );

  // A container has one set of attributes, so a task that is ticked on one of its lines is ticked on all.
  const changed = new Map<string, BlockParent>();
  for (const [{ parents }, path] of paths) {
    for (const [depth, parent] of path.entries()) {
      const old = parents[depth];
      if (old?.id === parent.id && old.type === parent.type && !sameJson(old.attributes, parent.attributes))
        changed.set(parent.id, parent);
    }
  }
  const sharesChanged = (upper: Block, lower: Block) =>
    upper.parents.some(({ id }, depth) => changed.has(id) && id === lower.parents[depth]?.id);

  const [edit, given] = [new RichEdit(Patch.fromEdits(doc.length, [])), new Set(lines)];
  for (const line of widen(doc, lines, sharesChanged)) {
    if (given.has(line)) edit.setBlock(line.start, fields, paths.get(line), false);
    else
      edit.setBlock(
        line.start,
        {},
        line.parents.map((parent) => changed.get(parent.id) ?? parent),
        false,
      );
  }
  return edit;
}

function pathsFor(doc: Present, lines: Block[], fields: BlockFields): BlockParent[][] {
  const { parents = [] } = fields;
  const [above = [], below = []] = [
    lineAbove(doc, lines[0]!)?.parents,
    lineBelow(doc, lines.at(-1)!)?.parents,
  ];
  const paths = containersOf(
    lines.map(({ continues }) => ({ continues: fields.continues ?? continues, parents })),
    above,
  );
  // Initial blocks keep their "~" ids, so one that is in use here names its container as any id does.
  const stored = new Set([below, ...lines.map((line) => line.parents)].flat().map(({ id }) => id));
  for (const container of paths.flat()) if (stored.has(container.given!)) container.id = container.given;
  // A list whose other lines stay as they are cannot change its type.
  const unchanged = below.filter(({ type }) => !parents.some((parent) => parent.type === type));
  const placements = paths.map((containers, index) => ({ containers, old: lines[index]!.parents }));
  identify(
    [{ containers: above }, ...placements, { containers: unchanged }],
    (given) => given ?? newContainerId(),
  );
  return paths.map((containers) => storedParents(fields, containers));
}
