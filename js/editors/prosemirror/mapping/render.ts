// A document's blocks as ProseMirror nodes. Every character is shown, once and in order, whatever the schema.

import type { ContentMatch, Fragment, Node, NodeType } from "prosemirror-model";
import type { BlockInput } from "../../../api.js";
import { blockTree, type Leaf, type TreeNode } from "../../../blocks/tree.js";
import { invalidArgument } from "../../shared/binding.js";
import { readNode } from "./attributes.js";
import { Fitter } from "./fit.js";
import { blockImage, canBreak, inlineContent } from "./inline.js";
import { isBlockImage, nodeTypeFor } from "./names.js";
import {
  type Origin,
  type Piece,
  plainTextblocks,
  type NodePlan,
  standIn,
  textblock,
  toNodes,
} from "./node-plan.js";

export interface Rendering {
  content: Fragment;
  /** One for each line of `content`. */
  origins: Origin[];
  /** What may follow it in the top node. */
  match: ContentMatch;
}

/** Where in the top node the blocks go. By default they are all of it. */
export interface RenderOptions {
  match?: ContentMatch;
  isFollowed?: boolean;
  /** An empty textblock to end with, unless the last node has its type already. */
  trailing?: Node | undefined;
}

/** Throws INVALID_ARGUMENT if the schema has nowhere to put the text. */
export function render(top: NodeType, blocks: readonly BlockInput[], options: RenderOptions = {}): Rendering {
  if (top.inlineContent) {
    const pieces = blocks.map(wholeLine);
    const lines = pieces.map(({ delta }) => delta);
    const origins = pieces.map((piece) => ({ piece, parents: [] }));
    return { content: inlineContent(top, lines), origins, match: top.contentMatch };
  }
  const fitter = new Fitter(top.create(), options.match);
  const overflow = (pieces: Piece[]) => appendLines(fitter.plans.at(-1), pieces);
  const isPlaced = plansOf(top, blockTree(blocks)).every((plan) => fitter.add(plan, overflow));
  if (!isPlaced || !(options.isFollowed ? fitter.closeWrapper() : fitter.close())) throw noPlace();

  const { trailing, isFollowed } = options;
  if (trailing && !isFollowed && fitter.plans.at(-1)?.node.type !== trailing.type)
    fitter.add({ node: trailing });
  const origins: Origin[] = [];
  return { content: toNodes(fitter.plans, origins), origins, match: fitter.match };
}

function plansOf(top: NodeType, tree: TreeNode[]): NodePlan[] {
  return tree.flatMap((item) => {
    const type = nodeTypeFor(top.schema, item.type);
    const markup = type?.isBlock && !isBlockImage(type) ? readNode(type, item.attributes) : undefined;
    if ("lines" in item) return leafPlans(top, markup, item);
    const children = plansOf(top, item.children);
    if (!markup || markup.isLeaf || markup.inlineContent) return children;
    const fitter = new Fitter(markup);
    if (!children.every((child) => fitter.add(child)) || !fitter.close()) return children;
    const parent = { type: item.type, id: item.id, attributes: item.attributes };
    return [{ node: markup, children: fitter.plans, parent }];
  });
}

function leafPlans(top: NodeType, markup: Node | undefined, { lines }: Leaf): NodePlan[] {
  const plans: NodePlan[] = [];
  const isTextless = markup !== undefined && !markup.inlineContent;
  const own = markup?.inlineContent ? markup : plainTextblocks(top)[0]?.create();
  if (!own) throw noPlace();
  let pieces: Piece[] = [];
  const endTextblock = () => {
    if (pieces.length > 0) plans.push(anyTextblock(own, pieces));
    pieces = [];
  };
  for (const line of lines) {
    for (const piece of cutAtImages(top, line)) {
      const [first] = piece.delta;
      const image = first && blockImage(top, first.insert);
      const block = image ? { node: image } : isTextless && !first && emptyBlock(markup);
      if (block || (pieces.length > 0 && !canBreak(own.type))) endTextblock();
      if (block || isTextless) piece.isIrregular = true;
      if (block) plans.push({ ...block, pieces: [piece] });
      else pieces.push(piece);
    }
  }
  endTextblock();
  return plans;
}

/** A rule or the like, or a container with nothing in it, such as a row that merged cells cover. */
function emptyBlock(markup: Node): NodePlan | undefined {
  if (markup.isLeaf) return { node: markup };
  return markup.type.contentMatch.validEnd ? { node: markup, children: [] } : undefined;
}

function anyTextblock(markup: Node, pieces: Piece[]): NodePlan {
  const plan = textblock(markup, pieces);
  if (plan) return plan;
  for (const piece of pieces) piece.isIrregular = true;
  const other = plainTextblocks(markup.type).flatMap((type) => standIn(type, pieces) ?? [])[0];
  if (!other) throw noPlace();
  return other;
}

function wholeLine(block: BlockInput): Piece {
  return { block, delta: block.delta ?? [] };
}

/** The line, or else each of its block images and each stretch between them. */
function cutAtImages(top: NodeType, block: BlockInput): Piece[] {
  const { delta = [] } = block;
  const isImage = delta.map(({ insert }) => blockImage(top, insert) !== undefined);
  if (!isImage.includes(true)) return [wholeLine(block)];
  const cuts = [...delta.keys()].filter((index) => index === 0 || isImage[index] || isImage[index - 1]);
  return cuts.map((cut, index) => ({
    block,
    delta: delta.slice(cut, cuts[index + 1]),
    isLater: index > 0,
    isIrregular: true,
  }));
}

/** For a top node that is full, as one with room for a single paragraph is. Later lines join its last textblock. */
function appendLines(last: NodePlan | undefined, pieces: Piece[]): boolean {
  if (last?.children) return appendLines(last.children.at(-1), pieces);
  if (!last?.pieces || !last.node.inlineContent) return false;
  const all = [...last.pieces];
  for (const piece of pieces) {
    const above = all.at(-1)!;
    if (piece.isLater) all[all.length - 1] = { ...above, delta: [...above.delta, ...piece.delta] };
    else all.push(piece);
  }
  const longer = textblock(last.node, all);
  return Boolean(longer && Object.assign(last, longer));
}

function noPlace(): Error {
  return invalidArgument(
    "this schema has no place for some of the document's text; it needs a paragraph or the like",
  );
}
