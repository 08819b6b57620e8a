// A node in the making, which remembers what in the document it stands for.

import { Fragment, type Node, type NodeType } from "prosemirror-model";
import type { BlockInput, BlockParentInput } from "../../../api.js";
import { countLines } from "./flatten.js";
import { type Delta, inlineContent } from "./inline.js";
import { uniqueValues } from "./unique.js";

/** A line of the document, or the part of one that lies beside a block image. */
export interface Piece {
  block: BlockInput;
  delta: Delta;
  /** The line began in an earlier piece. */
  isLater?: boolean;
  /** Editing its text may change how the line is shown: it is a part, or text on a rule. */
  isIrregular?: boolean;
}

export interface NodePlan {
  /** Complete, unless there are `children`. */
  node: Node;
  children?: NodePlan[];
  /** One for each of its lines. A node that is there only because the schema demands it has none. */
  pieces?: Piece[];
  /** The container in the document. One that is there only because the schema demands it has none. */
  parent?: BlockParentInput;
}

/** What one line of the editor was drawn from. */
export type Origin = { piece: Piece | undefined; parents: readonly (BlockParentInput | undefined)[] };

/** A textblock like `markup` with these lines, if its type allows them. */
export function textblock(markup: Node, pieces: Piece[]): NodePlan | undefined {
  const lines = pieces.map(({ delta }) => delta);
  const content = inlineContent(markup.type, lines);
  return markup.type.validContent(content) ? { node: markup.copy(content), pieces } : undefined;
}

/** A textblock of another type than the lines' own. It keeps their ids. */
export function standIn(type: NodeType, pieces: Piece[]): NodePlan | undefined {
  return textblock(type.create(uniqueValues({ type, attrs: pieces[0]!.block.attributes ?? {} })), pieces);
}

/** The types that can show any line, the paragraph first. */
export function plainTextblocks({ schema }: NodeType): NodeType[] {
  const types = Object.values(schema.nodes).filter(
    (type) => type.isTextblock && type !== schema.topNodeType && !type.hasRequiredAttrs(),
  );
  return types.sort((a, b) => Number(b.name === "paragraph") - Number(a.name === "paragraph"));
}

/** Makes the nodes, and adds to `origins` one for each of their lines. */
export function toNodes(plans: NodePlan[], origins: Origin[], parents: Origin["parents"] = []): Fragment {
  const nodes = plans.map(({ node, children, pieces = [], parent }) => {
    const first = origins.length;
    if (children?.length) node = node.copy(toNodes(children, origins, [...parents, parent]));
    else
      for (let count = pieces.length || countLines(node); count > 0; count--)
        origins.push({ piece: undefined, parents });
    for (const [index, piece] of pieces.entries()) origins[first + index]!.piece = piece;
    return node;
  });
  return Fragment.fromArray(nodes);
}
