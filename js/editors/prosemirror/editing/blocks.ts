// The block that each line should have after an edit in the editor. Only what the user changed is changed, so
// whatever the schema cannot show stays as it is.

import type { Node } from "prosemirror-model";
import type { Attributes, BlockFields, BlockParent, BlockParentInput } from "../../../api.js";
import { sameJson } from "../../../blocks/same-json.js";
import { newContainerId } from "../../../document/random-id.js";
import { changedAttributes, storedAttributes } from "../mapping/attributes.js";
import { blockOf, type Holder, type ViewLine } from "../mapping/flatten.js";
import { canBreak } from "../mapping/inline.js";
import { nameOf, nodeTypeFor } from "../mapping/names.js";
import type { Source } from "./layout.js";

/** A line as it was before the edit. */
export type OldLine = { line: ViewLine; source: Source };

export interface NewLine {
  line: ViewLine;
  /** The line that it was, or that it was split from. */
  old: OldLine | undefined;
}

export type Target = Required<BlockFields>;
type Container = { parent: BlockParentInput; node: Node };

/** For each line, its block, and the container for each node around it. `first` is the first old line. */
export function targetsOf(lines: NewLine[], first: OldLine): { block: Target; parents: BlockParent[] }[] {
  const containers = identifyContainers(lines);
  let above = first;
  return lines.map(({ line, old }) => {
    const parents = line.parents.map((holder) => containers.get(holder)!);
    if (old?.source.block) above = old;
    const isInPlace = old !== undefined && sameJson(old.source.parents as BlockParent[], parents);
    const path = (isInPlace && old.source.block?.parents) || withUnknownParents(parents, above);
    return { block: { ...ownFields(line, old, isInPlace), parents: path }, parents };
  });
}

/** What to pass to `setBlock` to turn one block into another, if they differ. */
export function changedFields(before: BlockFields, after: Target): BlockFields | undefined {
  const fields: BlockFields = {};
  const attributes = changedAttributes(before.attributes ?? {}, after.attributes);
  if (Object.keys(attributes).length > 0) fields.attributes = attributes;
  if (before.type !== after.type) fields.type = after.type;
  if (Boolean(before.continues) !== after.continues) fields.continues = after.continues;
  if (!sameJson(before.parents as BlockParent[], after.parents as BlockParent[]))
    fields.parents = after.parents;
  return Object.keys(fields).length > 0 ? fields : undefined;
}

function ownFields(line: ViewLine, old: OldLine | undefined, isInPlace: boolean): Omit<Target, "parents"> {
  const { node, continues } = line;
  const block = old?.source.block;
  if (!block || old.line.node.type !== node.type) return { ...blockOf(line), continues };

  // The editor may be showing the line as another type. That holds for as long as its reason does.
  const type = nodeTypeFor(node.type.schema, block.type!);
  const isShownAsBefore = type === node.type || !type || (isInPlace && type.inlineContent);
  if (!isShownAsBefore) return { ...blockOf(line), continues };
  const attributes = withChanges(block.attributes, blockOf(old.line).attributes, blockOf(line).attributes);
  const hidesBreak = node.inlineContent && !canBreak(node.type) && block.continues === true;
  return { type: block.type!, attributes, continues: continues || hidesBreak };
}

function withChanges(stored: Attributes | undefined, before: Attributes, after: Attributes): Attributes {
  const entries = Object.entries({ ...stored, ...changedAttributes(before, after) });
  return Object.fromEntries(entries.filter(([, value]) => value !== null));
}

/** Nodes have no ids, so each container takes that of one which held some of its lines before. */
function identifyContainers(lines: NewLine[]): Map<Holder, BlockParent> {
  const candidates = new Map<Holder, Map<string, Container>>();
  for (const { line, old } of lines) {
    for (const holder of line.parents) {
      if (!candidates.has(holder)) candidates.set(holder, new Map());
      for (const [depth, parent] of old?.source.parents.entries() ?? []) {
        const { node } = old!.line.parents[depth]!;
        if (parent && node.type === holder.node.type)
          candidates.get(holder)!.set(parent.id!, { parent, node });
      }
    }
  }
  const containers = new Map<Holder, BlockParent>();
  const taken = new Set<string>();
  let above: readonly Holder[] = [];
  for (const { line } of lines) {
    for (const [depth, holder] of line.parents.entries()) {
      if (containers.has(holder)) continue;
      const ids = [...candidates.get(holder)!.keys()];
      const isApart = (id: string) => depth === 0 && containers.get(above[0]!)?.id !== id;
      // The two parts of a list that was split keep its id, so that the lines of the second do not all change.
      const id = ids.find((id) => !taken.has(id)) ?? ids.find(isApart) ?? newContainerId();
      const old = candidates.get(holder)!.get(id);
      const shown = storedAttributes(holder.node);
      const attributes = old ? withChanges(old.parent.attributes, storedAttributes(old.node), shown) : shown;
      containers.set(holder, { type: old?.parent.type ?? nameOf(holder.node.type), id, attributes });
      taken.add(id);
    }
    above = line.parents;
  }
  return containers;
}

/** Adds the containers of `model` that the schema lacks, for as long as the ones around them are the same. */
function withUnknownParents(parents: BlockParent[], { line, source }: OldLine): BlockParentInput[] {
  const path: BlockParentInput[] = [];
  let depth = 0;
  for (const parent of source.block?.parents ?? []) {
    if (!nodeTypeFor(line.node.type.schema, parent.type)) path.push(parent);
    else if (parent.id === parents[depth]?.id) path.push(parents[depth++]!);
    else break;
  }
  return path.concat(parents.slice(depth));
}
