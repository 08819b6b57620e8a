// Copying without the text that suggestions would delete. Monaco has no hook for it, so its result is written over.

import type { editor as monaco } from "monaco-editor";
import type { Document } from "../../api.js";
import type { Cleanup } from "../shared/cleanup.js";
import { rangeOf, type Selection } from "../shared/selection.js";
import type { ShownText } from "../shared/shown-text.js";
import { unstruckText } from "../shared/struck.js";

export function leaveOutStruckText(
  doc: Document,
  editor: monaco.ICodeEditor,
  text: ShownText,
  selections: () => Selection[],
  cleanup: Cleanup,
): void {
  /** A caret copies its line. */
  const copiedBy = (selection: Selection) => {
    if (selection.anchor !== selection.head) return rangeOf(selection);
    const { line } = text.positionAt(selection.head);
    return { start: text.lineStart(line), end: text.offsetAt({ line: line + 1, column: 0 }) };
  };
  let copied: string | undefined;
  const read = () => {
    const ranges = editor.hasTextFocus() ? selections().map(copiedBy) : [];
    copied = unstruckText(
      doc,
      ranges.sort((a, b) => a.start - b.start),
    );
  };
  const write = ({ clipboardData }: ClipboardEvent) => {
    if (copied === undefined) return;
    clipboardData?.clearData();
    clipboardData?.setData("text/plain", copied);
  };
  for (const type of ["copy", "cut"] as const) {
    cleanup.listen(editor.getContainerDomNode(), type, read, { capture: true });
    cleanup.listen(editor.getContainerDomNode(), type, write);
  }
}
