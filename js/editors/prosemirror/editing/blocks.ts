// The block that each line should have after an edit in the editor. Only what the user changed is changed, so
// whatever the schema cannot show stays as it is.

import type { Node } from "prosemirror-model";
import type { Attributes, BlockParent, BlockParentInput } from "../../../api.js";
import { changedValues } from "../../../blocks/properties.js";
import { sameJson } from "../../../blocks/same-json.js";
import type { Shape } from "../../../blocks/shapes.js";
import { withoutNulls } from "../../../document/blocks/fields.js";
import { type Container, identify } from "../../../document/blocks/parents.js";
import { storedAttributes } from "../mapping/attributes.js";
import { blockOf, type Holder, type ViewLine } from "../mapping/flatten.js";
import { canBreak } from "../mapping/inline.js";
import { nameOf, nodeTypeFor } from "../mapping/names.js";
import { uniqueValues } from "../mapping/unique.js";
import type { Counterpart } from "./layout.js";

/** A line as it was before the edit. */
export type OldLine = { line: ViewLine; counterpart: Counterpart };

export interface NewLine {
  line: ViewLine;
  /** The line that it was, or that it was split from. */
  old: OldLine | undefined;
  /** The line whose place it takes in containers. */
  continued: OldLine | undefined;
}

/** For each line, its block, and the container for each node around it. `first` is the first old line. */
export function targetsOf(lines: NewLine[], first: OldLine): { block: Shape; parents: BlockParent[] }[] {
  const containers = parentsOf(lines);
  let above = first;
  return lines.map(({ line, old }) => {
    const parents = line.parents.map((holder) => containers.get(holder)!);
    if (old?.counterpart.block) above = old;
    const isInPlace = old !== undefined && sameJson(old.counterpart.parents as BlockParent[], parents);
    const path = (isInPlace && old.counterpart.block?.parents) || withUnknownParents(parents, above);
    return { block: { ...ownFields(line, old, isInPlace), parents: path }, parents };
  });
}

function ownFields(line: ViewLine, old: OldLine | undefined, isInPlace: boolean): Omit<Shape, "parents"> {
  const { node } = line;
  const continues = line.continues || undefined;
  const block = old?.counterpart.block;
  if (!block || old.line.node.type !== node.type) return { ...blockOf(line), continues };

  // If the schema could not show the line's stored type, the editor shows a stand-in. The stored type stays, unless
  // the user has changed the line so that it could show.
  const type = nodeTypeFor(node.type.schema, block.type!);
  const isShownAsBefore = type === node.type || !type || (isInPlace && type.inlineContent);
  if (!isShownAsBefore) return { ...blockOf(line), continues };
  const attributes = withChanges(
    block.attributes,
    blockOf(old.line).attributes,
    blockOf(line).attributes,
    node,
  );
  const hidesBreak = node.inlineContent && !canBreak(node.type) && block.continues === true;
  return { type: block.type!, attributes, continues: continues || hidesBreak || undefined };
}

/** An id that so far only the editor has shown for `node` is stored too. */
function withChanges(
  stored: Attributes | undefined,
  before: Attributes,
  after: Attributes,
  node: Node,
): Attributes {
  return withoutNulls({ ...stored, ...changedValues(before, after), ...uniqueValues(node) });
}

/** Nodes have no ids, so each takes that of the container that it was, with what the editor does not show of it. */
function parentsOf(lines: NewLine[]): Map<Holder, BlockParent> {
  const containers = new Map<Holder, Container>();
  const containerOf = (holder: Holder) =>
    containers.get(holder) ??
    containers.set(holder, { type: nameOf(holder.node.type), id: undefined }).get(holder)!;
  const olds = new Map<string | undefined, { parent: BlockParentInput; node: Node }>();
  const placements = lines.map(({ line, continued }) => {
    const old = continued?.counterpart.parents.map((parent, depth) => {
      const { node } = continued.line.parents[depth]!;
      if (parent) olds.set(parent.id, { parent, node });
      return parent && { type: nameOf(node.type), id: parent.id };
    });
    return { containers: line.parents.map(containerOf), old };
  });
  identify(placements);
  return new Map(
    Array.from(containers, ([holder, { type, id }]) => {
      const [old, shown] = [olds.get(id), storedAttributes(holder.node)];
      if (old?.node.type !== holder.node.type) return [holder, { type, id: id!, attributes: shown }];
      const attributes = withChanges(old.parent.attributes, storedAttributes(old.node), shown, holder.node);
      return [holder, { type: old.parent.type, id: id!, attributes }];
    }),
  );
}

/** Adds an old line's containers that the schema lacks, for as long as the ones around them are the same. */
function withUnknownParents(parents: BlockParent[], { line, counterpart }: OldLine): BlockParent[] {
  const path: BlockParent[] = [];
  let depth = 0;
  for (const parent of counterpart.block?.parents ?? []) {
    if (!nodeTypeFor(line.node.type.schema, parent.type)) path.push(parent);
    else if (parent.id === parents[depth]?.id) path.push(parents[depth++]!);
    else break;
  }
  return path.concat(parents.slice(depth));
}
