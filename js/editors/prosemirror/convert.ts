import type { Node, Schema } from "prosemirror-model";
import type { Attributes, Block, BlockDelta, BlockInput, BlockParent, Blocks } from "../../api.js";
import { propertiesOf, withProperties } from "../../blocks/properties.js";
import { provisionalParent } from "../../blocks/tree.js";
import { checkBlocks } from "../../blocks/writable.js";
import { invalidArgument } from "../shared/binding.js";
import { storedAttributes } from "./mapping/attributes.js";
import { blockOf, flatten, type Holder, type ViewLine } from "./mapping/flatten.js";
import { storedMark } from "./mapping/marks.js";
import { nameOf } from "./mapping/names.js";
import { render } from "./mapping/render.js";
import { propertyKeys, topAttributes } from "./mapping/top-node.js";

/**
 * A ProseMirror document as blocks, for `new Document(blocks)`, `doc.updateBlocks` and the converters. It needs
 * no DOM. If the schema gives the top node attributes, the array has them as its `properties`.
 *
 * @throws INVALID_ARGUMENT if `node` is not a ProseMirror node.
 * @example const doc = new Document(toBlocks(schema.nodeFromJSON(json)));
 */
export function toBlocks(node: Node): Blocks {
  if (!node?.type?.schema)
    throw invalidArgument("toBlocks takes a ProseMirror node, as from schema.nodeFromJSON");
  const parents = new Map<Holder, BlockParent>();
  const parentOf = (holder: Holder) => {
    const { node } = holder;
    if (!parents.has(holder))
      parents.set(holder, provisionalParent(nameOf(node.type), storedAttributes(node), parents.size + 1));
    return parents.get(holder)!;
  };
  let end = -1;
  const lines = flatten(node).map((line): Block => ({
    start: end + 1,
    end: (end += 1 + line.text.length),
    ...blockOf(line),
    parents: line.parents.map(parentOf),
    ...(line.continues && { continues: true }),
    delta: deltaOf(line),
  }));
  const keys = propertyKeys(node.type);
  return keys.length > 0 ? withProperties(lines, storedAttributes(node), keys) : lines;
}

/**
 * Blocks as a document of `schema`, just as a bound editor would show them. It needs no DOM, and the result is
 * always valid in the schema. `properties` give the top node its attributes.
 *
 * @throws INVALID_ARGUMENT if `blocks` is not shaped like the result of `doc.blocks()`.
 * @example const preview = fromBlocks(schema, doc.history.blocksAt(serial));
 */
export function fromBlocks(
  schema: Schema,
  blocks: readonly BlockInput[],
  properties = propertiesOf(blocks),
): Node {
  const top = schema?.topNodeType;
  if (!top) throw invalidArgument("the first argument must be a ProseMirror schema");
  checkBlocks(blocks);
  const lines = blocks.map((block) => ({ ...block, delta: block.delta?.filter(({ insert }) => insert) }));
  return top.create(
    properties && topAttributes(top, properties),
    render(top, lines.length > 0 ? lines : [{}]).content,
  );
}

function deltaOf({ text, runs }: ViewLine): BlockDelta {
  let offset = 0;
  return runs.map(({ length, marks, embed }) => {
    offset += length;
    const insert = embed
      ? { type: nameOf(embed.type), attributes: storedAttributes(embed) }
      : text.slice(offset - length, offset);
    const attributes: Attributes = Object.assign({}, ...marks.map(storedMark));
    return marks.length > 0 ? { insert, attributes } : { insert };
  });
}
