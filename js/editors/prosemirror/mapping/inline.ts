// A line's text and embeds as inline nodes.

import { Fragment, type Node, type NodeType } from "prosemirror-model";
import type { BlockInput } from "../../../api.js";
import { EMBED } from "../../../blocks/delta.js";
import { readNode } from "./attributes.js";
import { readMarks } from "./marks.js";
import { hardBreakOf, isBlockImage, nodeTypeFor } from "./names.js";

export type Delta = NonNullable<BlockInput["delta"]>;
type Insert = Delta[number]["insert"];

/** An embed that cannot be shown is its U+FFFC, so that the user can see, keep or delete it. */
export function inlineNodes(parent: NodeType, delta: Delta): Node[] {
  return delta.map(({ insert, attributes }) => {
    const marks = readMarks(parent, attributes);
    if (typeof insert === "string") return parent.schema.text(insert, marks);
    const type = nodeTypeFor(parent.schema, insert.type);
    const isAllowed = type?.isInline && type !== hardBreakOf(parent.schema) && mayHold(parent, type);
    return (
      (isAllowed && readNode(type, insert.attributes ?? {})?.mark(marks)) || parent.schema.text(EMBED, marks)
    );
  });
}

/** Whether a textblock has a hard break, or shows a line feed as one. */
export function canBreak(parent: NodeType): boolean {
  return parent.whitespace === "pre" || breakIn(parent) !== undefined;
}

/** The content of a textblock that holds these lines. */
export function inlineContent(parent: NodeType, lines: readonly Delta[]): Fragment {
  if (lines.length === 1) return Fragment.fromArray(inlineNodes(parent, lines[0]!));
  const lineEnd = breakIn(parent)?.create() ?? parent.schema.text("\n");
  return Fragment.fromArray(lines.flatMap((delta) => [lineEnd, ...inlineNodes(parent, delta)]).slice(1));
}

/** The node for an embed that this schema shows as a block, between textblocks. */
export function blockImage({ schema }: NodeType, insert: Insert): Node | undefined {
  if (typeof insert === "string") return undefined;
  const type = nodeTypeFor(schema, insert.type);
  return type && isBlockImage(type) ? readNode(type, insert.attributes ?? {}) : undefined;
}

function breakIn(parent: NodeType): NodeType | undefined {
  const type = hardBreakOf(parent.schema);
  return type && parent.whitespace !== "pre" && mayHold(parent, type) ? type : undefined;
}

function mayHold({ contentMatch, schema }: NodeType, child: NodeType): boolean {
  return Boolean(
    contentMatch.matchType(child) ?? contentMatch.matchType(schema.nodes.text!)?.matchType(child),
  );
}
