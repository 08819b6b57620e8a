// Reading text and places out of DOM nodes.

import { EMBED } from "../../../blocks/delta.js";
import { LINE_CLASS } from "./block-elements.js";
import { embedAround, isEmbed } from "./embeds.js";

/** A place in the DOM, as a selection or a range gives it. */
export type Point = { node: Node; offset: number };

/** The text in a line or a part of one. */
export function textOf(node: Node): string {
  if (isText(node)) return node.data;
  return isEmbed(node) ? EMBED : Array.from(node.childNodes, textOf).join("");
}

/** Within an element that is one line, how much text comes before a point. */
export function columnOf(line: Element, point: Point): number {
  const { node, offset } = outsideEmbeds(point);
  let column = isText(node) ? offset : 0;
  for (let index = 0; !isText(node) && index < offset; index++) column += lengthOf(node.childNodes[index]);
  for (let inner = node; inner !== line; inner = inner.parentNode!) {
    for (let before = inner.previousSibling; before; before = before.previousSibling)
      column += lengthOf(before);
  }
  return column;
}

/** Between two text nodes, it is the end of the first. Beside an embed it is in text, if there is any. */
export function pointAt(line: Element, column: number): Point {
  let afterEmbed: Point | undefined;
  for (const node of leavesOf(line)) {
    if (isText(node) && column <= node.length) return { node, offset: column };
    if (column === 0) return afterEmbed ?? pointBeside(node, 0);
    if (!isText(node)) afterEmbed = pointBeside(node, 1);
    column -= lengthOf(node);
  }
  return afterEmbed ?? { node: line, offset: 0 };
}

/** The point before a node, or with 1 the point after it. */
export function pointBeside(node: Node, side: 0 | 1): Point {
  const parent = node.parentNode!;
  return { node: parent, offset: Array.prototype.indexOf.call(parent.childNodes, node) + side };
}

function outsideEmbeds(point: Point): Point {
  const embed = embedAround(point.node);
  return embed ? pointBeside(embed, point.offset > 0 ? 1 : 0) : point;
}

function* leavesOf(parent: Node): Iterable<Node> {
  for (const node of parent.childNodes) {
    if (isText(node) || isEmbed(node)) yield node;
    else yield* leavesOf(node);
  }
}

/** The lines that some nodes show, however the browser has arranged them, and where each point is in those. */
export function readNodes(nodes: Node[], points: Point[]): { text: string; offsets: (number | undefined)[] } {
  let text = "";
  /** A break or the end of a block starts a line only if something follows it. */
  let owesLineEnd = false;
  let isInLine = false;
  const offsets = points.map((): number | undefined => undefined);

  const enterLine = () => {
    if (owesLineEnd) text += "\n";
    [owesLineEnd, isInLine] = [false, true];
  };
  const leaveLine = () => {
    if (isInLine) [owesLineEnd, isInLine] = [true, false];
  };
  const notePoints = (node: Node, offsetOf: (point: Point) => number | undefined) => {
    for (const [index, point] of points.entries())
      if (point.node === node) offsets[index] ??= offsetOf(point);
  };
  const read = (node: Node) => {
    if (isText(node) || isEmbed(node)) {
      const data = textOf(node);
      if (data) enterLine();
      notePoints(node, ({ offset }) => text.length + Number(owesLineEnd) + offset);
      text += data;
      return;
    }
    // This one only gives the caret a place after an embed. WebKit types behind it.
    if (node.nodeName === "BR" && text.endsWith(EMBED) && isInLine) return;
    const isBlock =
      /^(DIV|P|LI|H[1-6]|PRE|T[DH])$/.test(node.nodeName) || (node as Element).className === LINE_CLASS;
    if (isBlock) leaveLine();
    for (let index = 0; index <= node.childNodes.length; index++) {
      const child = node.childNodes[index];
      const startsLine = owesLineEnd && (child !== undefined || index === 0);
      notePoints(node, ({ offset }) => (offset === index ? text.length + Number(startsLine) : undefined));
      if (child) read(child);
    }
    if (node.nodeName === "BR") enterLine();
    if (isBlock || node.nodeName === "BR") leaveLine();
  };
  nodes.forEach(read);
  return { text, offsets: offsets.map((offset) => offset && Math.min(offset, text.length)) };
}

function isText(node: Node): node is Text {
  return node.nodeType === node.TEXT_NODE;
}

function lengthOf(node: Node | undefined): number {
  return node ? textOf(node).length : 0;
}
