// Reading text and places out of DOM nodes.

/** A place in the DOM, as a selection or a range gives it. */
export type Point = { node: Node; offset: number };

/** Within an element that is one line, how much text comes before a point. */
export function columnOf(line: Element, { node, offset }: Point): number {
  let column = isText(node) ? offset : 0;
  for (let index = 0; !isText(node) && index < offset; index++) column += lengthOf(node.childNodes[index]);
  for (let inner = node; inner !== line; inner = inner.parentNode!) {
    for (let before = inner.previousSibling; before; before = before.previousSibling)
      column += lengthOf(before);
  }
  return column;
}

/** Between two text nodes, it is the end of the first. */
export function pointAt(line: Element, column: number): Point {
  const walker = line.ownerDocument.createTreeWalker(line, NodeFilter.SHOW_TEXT);
  for (let node; (node = walker.nextNode()); column -= lengthOf(node)) {
    if (column <= lengthOf(node)) return { node, offset: column };
  }
  return { node: line, offset: 0 };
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
    if (isText(node)) {
      if (node.data) enterLine();
      notePoints(node, ({ offset }) => text.length + Number(owesLineEnd) + offset);
      text += node.data;
      return;
    }
    const isBlock = /^(DIV|P|LI)$/.test(node.nodeName);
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
  return node?.textContent?.length ?? 0;
}
