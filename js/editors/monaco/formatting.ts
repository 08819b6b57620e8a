// Marks and spans as decorations. Only the lines in view have any, so a keystroke costs the same in any document.

import type { editor as monaco } from "monaco-editor";
import type { Document, Mark, TextRange } from "../../api.js";
import type { SpanOptions } from "../shared/binding.js";
import { isFormat } from "../shared/formats.js";
import type { ShownText } from "../shared/shown-text.js";
import { visibleSpans } from "../shared/spans.js";
import { Decorations } from "./decorations.js";
import { rangeAt } from "./positions.js";

export interface FormatOptions extends SpanOptions {
  /** The CSS classes for a mark's text, or undefined to leave it plain. Default: "varve-bold" and so on. */
  markClass?: (mark: Mark) => string | undefined;
}

export const MARK_RULES = `
  :where(.varve-bold) { font-weight: bold; }
  :where(.varve-italic) { font-style: italic; }
  :where(.varve-underline, .varve-link) { text-decoration: underline; }
  :where(.varve-strike) { text-decoration: line-through; }
  :where(.varve-strike:is(.varve-underline, .varve-link)) { text-decoration: underline line-through; }
  :where(.varve-code) { background: rgb(128 128 128 / 0.18); }
  :where(.varve-link) { color: var(--varve-link, #3b82f6) !important; }`;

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
    const { markClass = defaultMarkClass } = this.#options;
    const stretches = this.#rangesInView().flatMap((range) => [
      ...this.#doc.marks(range.start, range.end).map((mark) => ({ ...mark, className: markClass(mark) })),
      ...visibleSpans(this.#doc, range, this.#options),
    ]);
    this.#decorations.set(
      stretches.flatMap(({ className, ...range }) =>
        className ? { className, range: rangeAt(this.#text, range) } : [],
      ),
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

function defaultMarkClass({ key, value }: Mark): string | undefined {
  return isFormat(key) && value ? `varve-${key}` : undefined;
}
