// Runs in the browser: an editor with no binding, read without any of Varve's code.

import { EDITORS } from "./editors.js";

/** Gives the editor the focus. */
export function createUnbound(parent, kind, dir, text = "", select) {
  const ui = EDITORS[kind](parent);
  const { element } = ui;
  if (dir) element.dir = dir;
  if (kind === "contenteditable") {
    element.contentEditable = "true";
    element.style.cssText += "white-space: pre-wrap; overflow-wrap: break-word";
    element.innerHTML = text
      .split("\n")
      .map((line) => `<div>${line || "<br>"}</div>`)
      .join("");
  } else if (text) ui.model.setValue(text);
  ui.focus();
  if (select) ui.select(...select);
  const state = () =>
    kind === "contenteditable" ? readEditable(element) : { text: ui.value(), selection: ui.selection() };
  return { ...ui, state };
}

/** Reads a copy with a character put at each end of the selection, since browsers write lines in many ways. */
function readEditable(element) {
  const { anchorNode, anchorOffset, focusNode, focusOffset } = getSelection();
  const offsetOf = (node, offset) => {
    const path = [];
    for (; node !== element; node = node.parentNode)
      path.unshift([...node.parentNode.childNodes].indexOf(node));
    const copy = element.cloneNode(true);
    const range = new Range();
    range.setStart(
      path.reduce((parent, index) => parent.childNodes[index], copy),
      offset,
    );
    range.insertNode(new Text("\0"));
    return textOf(copy).indexOf("\0");
  };
  const text = textOf(element);
  const ends = [offsetOf(anchorNode, anchorOffset), offsetOf(focusNode, focusOffset)];
  return { text, selection: ends.map((end) => Math.min(end, text.length)) };
}

/** A block ends a line that is under way, and the last line end of all only closes its line. */
function textOf(element) {
  let text = "";
  const endLine = () => text && !text.endsWith("\n") && (text += "\n");
  const read = (node) => {
    const isBlock = /^(DIV|P)$/.test(node.nodeName);
    if (isBlock) endLine();
    text += node.nodeName === "BR" ? "\n" : (node.nodeValue ?? "");
    node.childNodes.forEach(read);
    if (isBlock) endLine();
  };
  read(element);
  // WebKit pastes a space beside another as a no-break space. None is ever typed.
  return text.slice(0, -1).replaceAll("\u00A0", " ");
}
