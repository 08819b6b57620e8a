// Runs in the browser: the editors behind one face. Offsets here are in the text as shown, with LF.

import { bindContentEditable } from "varve/contenteditable";
import { bindTextarea } from "varve/textarea";

const BOX = "display: block; width: 500px; height: 160px; font: 14px/20px monospace; margin: 20px";

export const EDITORS = {
  contenteditable(parent) {
    const element = add(parent, "div");
    element.style.overflow = "auto";
    const lineElements = () =>
      [...element.querySelectorAll("div, p, h1, h2, h3, .varve-line")].filter(
        (line) => !line.querySelector("div, p, .varve-line"),
      );
    const lines = () => lineElements().map((line) => line.textContent);
    const offsetOf = (node, offset) => {
      const range = new Range();
      range.setStart(element, 0);
      range.setEnd(node, offset);
      return range.toString().length + lineElements().findIndex((line) => line.contains(node));
    };
    const pointOf = (offset) => {
      const before = lines().join("\n").slice(0, offset).split("\n");
      const line = lineElements()[before.length - 1];
      const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
      for (let node, column = before.at(-1).length; (node = walker.nextNode()); column -= node.length) {
        if (column <= node.length) return [node, column];
      }
      return [line, 0];
    };
    return {
      ...scrolling(element),
      pointOf,
      bind: (doc, options) => bindContentEditable(doc, element, options),
      value: () => lines().join("\n"),
      select: (anchor, head = anchor) =>
        getSelection().setBaseAndExtent(...pointOf(anchor), ...pointOf(head)),
      selection() {
        const { anchorNode, anchorOffset, focusNode, focusOffset } = getSelection();
        return [offsetOf(anchorNode, anchorOffset), offsetOf(focusNode, focusOffset)];
      },
    };
  },

  textarea(parent) {
    const element = add(parent, "textarea");
    return {
      ...scrolling(element),
      bind: (doc, options) => bindTextarea(doc, element, options),
      value: () => element.value,
      select(anchor, head = anchor) {
        const direction = head < anchor ? "backward" : "forward";
        element.setSelectionRange(Math.min(anchor, head), Math.max(anchor, head), direction);
      },
      selection() {
        const ends = [element.selectionStart, element.selectionEnd];
        return element.selectionDirection === "backward" ? ends.reverse() : ends;
      },
    };
  },
};

export function add(parent, tag) {
  const element = parent.appendChild(document.createElement(tag));
  element.style.cssText = BOX;
  return element;
}

function scrolling(element) {
  return {
    element,
    focus: () => element.focus(),
    scrollTop: () => element.scrollTop,
    scrollTo: (top) => (element.scrollTop = top),
    dispose() {},
  };
}
