// Marks, spans and suggestions as decorations. Only the lines in view have any, so a keystroke costs the same in any document.

import type { editor as monaco } from "monaco-editor";
import type { Document, TextRange } from "../../api.js";
import { classedRanges, type FormatOptions } from "../shared/marks.js";
import type { ShownText } from "../shared/shown-text.js";
import { Decorations } from "./decorations.js";
import { rangeAt } from "./positions.js";

/** Monaco does not count the lines that are partly in view. */
const MARGIN_LINES = 2;

export class FormatDecorations {
  readonly #doc: Document;
  readonly #editor: monaco.ICodeEditor;
  readonly #text: ShownText;
  readonly #options: FormatOptions;
  readonly #decorations: Decorations;

  constructor(doc: Document, editor: monaco.ICodeEditor, text: ShownText, options: FormatOptions) {
    this.#doc = doc;
    this.#editor = editor;
    this.#text = text;
    this.#options = options;
    this.#decorations = new Decorations(editor, "inlineClassName");
  }

  draw(): void {
    const stretches = this.#rangesInView().flatMap((range) => classedRanges(this.#doc, range, this.#options));
    this.#decorations.set(
      stretches.map(({ className, start, end }) => ({
        className,
        range: rangeAt(this.#text, { start, end }),
        isSign: start === end,
      })),
    );
  }

  dispose(): void {
    this.#decorations.set([]);
  }

  /** Several where lines are folded away. */
  #rangesInView(): TextRange[] {
    const text = this.#text;
    return this.#editor.getVisibleRanges().map(({ startLineNumber, endLineNumber }) => ({
      start: text.offsetAt({ line: Math.max(0, startLineNumber - 1 - MARGIN_LINES), column: 0 }),
      end: text.offsetAt({ line: endLineNumber + MARGIN_LINES, column: 0 }),
    }));
  }
}
