// Runs in the browser: the three editors behind one face. Offsets here are in the text as shown, with LF.

import * as monaco from "monaco-editor/editor";
import "monaco-editor/features/multicursor/register";
import "monaco-editor/features/unusualLineTerminators/register";
import { bindContentEditable } from "varve/contenteditable";
import { bindMonaco } from "varve/monaco";
import { bindTextarea } from "varve/textarea";

export { monaco };

const BOX = "display: block; width: 500px; height: 160px; font: 14px/20px monospace; margin: 20px";

export const EDITORS = {
  monaco(parent, { eol, model, ...options } = {}) {
    const element = add(parent, "div");
    const editor = monaco.editor.create(element, {
      ...(model ? { model } : {}),
      minimap: { enabled: false },
      ...options,
    });
    // Monaco throws if an IME starts before its first frame.
    editor.render(true);
    model = editor.getModel();
    if (eol) model.setEOL(monaco.editor.EndOfLineSequence[eol]);
    const { LF } = monaco.editor.EndOfLinePreference;
    const offsetOf = (position) =>
      model.getValueLengthInRange(monaco.Range.fromPositions({ lineNumber: 1, column: 1 }, position), LF);
    const positionOf = (offset) => {
      const lines = model.getValue(LF).slice(0, offset).split("\n");
      return new monaco.Position(lines.length, lines.at(-1).length + 1);
    };
    return {
      element,
      editor,
      model,
      bind: (doc, options) => bindMonaco(doc, editor, options),
      value: () => model.getValue(LF),
      focus: () => editor.focus(),
      select: (anchor, head = anchor) =>
        editor.setSelection(monaco.Selection.fromPositions(positionOf(anchor), positionOf(head))),
      selection: () => [editor.getSelection().getSelectionStart(), editor.getPosition()].map(offsetOf),
      scrollTop: () => editor.getScrollTop(),
      scrollTo: (top) => editor.setScrollTop(top),
      dispose: () => editor.dispose(),
    };
  },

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

function add(parent, tag) {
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
