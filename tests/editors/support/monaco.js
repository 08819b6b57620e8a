// Runs in the browser: Monaco, with the face of those in editors.js. It is apart because it is slow to load.

import * as monaco from "monaco-editor/editor";
import "monaco-editor/features/dnd/register";
import "monaco-editor/features/multicursor/register";
import "monaco-editor/features/unusualLineTerminators/register";
import { bindMonaco } from "varve/monaco";
import { add } from "./editors.js";

export { monaco };

export function createMonaco(parent, { eol, model, ...options } = {}) {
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
}
