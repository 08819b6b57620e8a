// Editors have one kind of line end and no BOM; documents keep whatever they were given. Lines and columns
// mean the same in both, so edits cross in those.

import { type Edit, Patch } from "../../api.js";
import { LINE_END } from "../../blocks/inline.js";
import { LineIndex } from "./line-index.js";
import { SurrogateJoiner } from "./surrogates.js";

/** Both count from 0. */
export type Position = { line: number; column: number };

/** An edit as an editor sees it. A list of them is applied one after another. */
export type LineEdit = { start: Position; end: Position; text: string };

const BOM = "\uFEFF";

export function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(LINE_END, "\n") : text;
}

/** The document's text as an editor has it now. Offsets are the document's. */
export class ShownText {
  readonly surrogates = new SurrogateJoiner();
  readonly #lines = new LineIndex();
  /** 1 while a leading BOM is kept from the editor. */
  #hidden = 0;

  constructor(text: string) {
    this.#lines.replace({ start: 0, end: 0, text });
    this.#hidden = Number(text.startsWith(BOM));
  }

  get lineCount(): number {
    return this.#lines.count;
  }

  /** With the document's line ends and BOM. */
  get exact(): string {
    return this.#lines.slice(0, this.#lines.length);
  }

  /** With LF for every line end, and no BOM. */
  get value(): string {
    return withLineFeeds(this.#lines.slice(this.#hidden, this.#lines.length));
  }

  lineStart(line: number): number {
    return line === 0 ? this.#hidden : this.#lines.start(line);
  }

  lineEnd(line: number): number {
    return this.#lines.end(line);
  }

  lineContent(line: number): string {
    return this.#lines.slice(this.lineStart(line), this.lineEnd(line));
  }

  /** The end of a line, by default the last. */
  endOf(line = this.lineCount - 1): Position {
    return { line, column: this.lineEnd(line) - this.lineStart(line) };
  }

  /** An offset that the editor cannot show, such as one inside a CRLF, goes to the nearest that it can. */
  positionAt(offset: number): Position {
    const line = this.#lines.lineAt(offset);
    return { line, column: Math.max(0, Math.min(offset, this.lineEnd(line)) - this.lineStart(line)) };
  }

  offsetAt({ line, column }: Position): number {
    if (line >= this.lineCount) return this.#lines.length;
    return Math.min(this.lineStart(line) + column, this.lineEnd(line));
  }

  /** Takes in the document's patch, and returns the edits that do the same in the editor, last first. */
  fromDocument(patch: Patch): LineEdit[] {
    const widened = patch.edits().map((edit) => this.#widen(edit));
    const edits = Patch.fromEdits(patch.baseLength, widened).edits().reverse();
    return edits.map((edit) => {
      const [start, end] = [this.positionAt(edit.start), this.positionAt(edit.end)];
      this.#lines.replace(edit);
      if (edit.start === 0) this.#hidden = Number(edit.text.startsWith(BOM));
      return { start, end, text: withLineFeeds(edit.text.slice(edit.start === 0 ? this.#hidden : 0)) };
    });
  }

  /** Takes in the editor's edits, and returns the patch that does the same in the document. */
  fromEditor(edits: Iterable<LineEdit>): Patch {
    let baseLength = this.#lines.length;
    let earlier: Patch | undefined;
    /** Edits that each lie before the one before, so that all their offsets hold in one text. */
    let descending: Edit[] = [];
    const gathered = () => {
      const patch = Patch.fromEdits(baseLength, descending.reverse());
      return earlier?.compose(patch) ?? patch;
    };
    for (const lineEdit of edits) {
      const edit = this.#toEdit(lineEdit);
      if (edit.end > (descending.at(-1)?.start ?? Infinity)) {
        [earlier, baseLength, descending] = [gathered(), this.#lines.length, []];
      }
      this.#lines.replace(edit);
      descending.push(edit);
    }
    return gathered();
  }

  /** Cuts a replacement down to what differs, last first. `caret` is an offset in the replacement's text. */
  narrow({ start, end, text }: LineEdit, caret?: number): LineEdit[] {
    const before = withLineFeeds(this.#lines.slice(this.offsetAt(start), this.offsetAt(end)));
    let { line } = start;
    let lineStart = -start.column;
    let nextBreak = before.indexOf("\n");
    const advanceTo = (offset: number): Position => {
      for (; nextBreak >= 0 && nextBreak < offset; line++) {
        lineStart = nextBreak + 1;
        nextBreak = before.indexOf("\n", lineStart);
      }
      return { line, column: offset - lineStart };
    };
    return Patch.diff(before, withLineFeeds(this.surrogates.join(text)), { caret })
      .edits()
      .map((edit) => ({ start: advanceTo(edit.start), end: advanceTo(edit.end), text: edit.text }))
      .reverse();
  }

  /** The line end to type on a line: the one that is already in use there. */
  lineBreakFor(line: number): string {
    return this.#lines.lineEnd(line) || (line > 0 ? this.#lines.lineEnd(line - 1) : "\n");
  }

  #toEdit(edit: LineEdit): Edit {
    const [start, end] = [this.offsetAt(edit.start), this.offsetAt(edit.end)];
    let text = edit.text.toWellFormed().replace(LINE_END, this.lineBreakFor(edit.start.line));
    // A CR and an LF that the user sees as two line ends must not meet and become one.
    const [before, after] = [this.#lines.charAt(start - 1), this.#lines.charAt(end)];
    if (before === "\r" && (text || after).startsWith("\n")) text = `\n${text}`;
    if (text.endsWith("\r") && after === "\n") text += "\n";
    return { start, end, text };
  }

  /** Makes an edit take in the whole of any CRLF or BOM that it forms, splits or moves. */
  #widen({ start, end, text }: Edit): Edit {
    if (this.#lines.charAt(start - 1) === "\r") [start, text] = [start - 1, `\r${text}`];
    const after = this.#lines.charAt(end);
    const followsCr = text.endsWith("\r") || this.#lines.charAt(end - 1) === "\r";
    if ((after === "\n" && followsCr) || (after === BOM && start === 0))
      [end, text] = [end + 1, text + after];
    return { start, end, text };
  }
}
