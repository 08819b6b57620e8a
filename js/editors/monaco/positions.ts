// Between the document's offsets and Monaco's positions, which count from 1.

import type { IRange, ISelection } from "monaco-editor";
import type { TextRange } from "../../api.js";
import type { Selection } from "../shared/selection.js";
import type { Position, ShownText } from "../shared/shown-text.js";

type PositionRange = { start: Position; end: Position };

export function toRange({ start, end }: PositionRange): IRange {
  return {
    startLineNumber: start.line + 1,
    startColumn: start.column + 1,
    endLineNumber: end.line + 1,
    endColumn: end.column + 1,
  };
}

export function fromRange(range: IRange): PositionRange {
  return {
    start: position(range.startLineNumber, range.startColumn),
    end: position(range.endLineNumber, range.endColumn),
  };
}

export function rangeAt(text: ShownText, { start, end }: TextRange): IRange {
  return toRange({ start: text.positionAt(start), end: text.positionAt(end) });
}

export function toSelection(text: ShownText, selection: Selection): ISelection {
  const [anchor, head] = [text.positionAt(selection.anchor), text.positionAt(selection.head)];
  return {
    selectionStartLineNumber: anchor.line + 1,
    selectionStartColumn: anchor.column + 1,
    positionLineNumber: head.line + 1,
    positionColumn: head.column + 1,
  };
}

export function fromSelection(text: ShownText, selection: ISelection): Selection {
  return {
    anchor: text.offsetAt(position(selection.selectionStartLineNumber, selection.selectionStartColumn)),
    head: text.offsetAt(position(selection.positionLineNumber, selection.positionColumn)),
  };
}

function position(lineNumber: number, column: number): Position {
  return { line: lineNumber - 1, column: column - 1 };
}
