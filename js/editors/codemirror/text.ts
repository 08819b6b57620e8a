// CodeMirror's text as the document's. CodeMirror counts each line end as one unit, and has no byte-order mark.

import { ChangeSet, type Text } from "@codemirror/state";
import { type Edit, Patch } from "../../api.js";
import { type LineEdit, type Position, ShownText } from "../shared/shown-text.js";

export class EditorText {
  #text: Text;
  /** Made when the document first has a CR or a byte-order mark. Until then its offsets are the editor's. */
  #shown: ShownText | undefined;

  /** `exact` is the document's spelling of `text`. */
  constructor(text: Text, exact?: string) {
    this.#text = text;
    if (exact && hasUnshown(exact)) this.#shown = new ShownText(exact);
  }

  get exact(): string {
    return this.#shown?.exact ?? this.#text.toString();
  }

  /** In the document's units. */
  get length(): number {
    return this.offsetAt(this.#text.length);
  }

  isOf(text: Text): boolean {
    return text === this.#text;
  }

  offsetAt(position: number): number {
    return this.#shown ? this.#shown.offsetAt(this.#placeOf(position)) : position;
  }

  positionAt(offset: number): number {
    return this.#shown ? this.#positionOf(this.#shown.positionAt(offset)) : offset;
  }

  /** Takes in the editor's changes, which led to `after`, and returns the patch that does the same in the document. */
  fromEditor(changes: ChangeSet, after: Text): Patch {
    const edits: Edit[] = [];
    changes.iterChanges((start, end, _from, _to, inserted) => {
      const text = inserted.toString();
      // Apps often set the whole text to change a part, and that must not wipe the marks and cursors in the rest.
      const isWhole = start === 0 && end === changes.length && end > 0;
      if (isWhole) for (const edit of Patch.diff(this.#text.toString(), text).edits()) edits.push(edit);
      else edits.push({ start, end, text });
    });
    const toLineEdit = ({ start, end, text }: Edit): LineEdit => ({
      start: this.#placeOf(start),
      end: this.#placeOf(end),
      text,
    });
    const patch =
      this.#shown?.fromEditor(edits.reverse().map(toLineEdit)) ?? Patch.fromEdits(changes.length, edits);
    this.#text = after;
    return patch;
  }

  /** The changes that do the same as the document's patch. Pass their result to `follow`. */
  fromDocument(patch: Patch): ChangeSet {
    const edits = patch.edits();
    if (!this.#shown && edits.some(({ text }) => hasUnshown(text))) this.#shown = new ShownText(this.exact);
    const inLines = this.#shown?.fromDocument(patch).reverse();
    const changes = inLines
      ? inLines.map(({ start, end, text }) => ({
          from: this.#positionOf(start),
          to: this.#positionOf(end),
          insert: text,
        }))
      : edits.map(({ start, end, text }) => ({ from: start, to: end, insert: text }));
    return ChangeSet.of(changes, this.#text.length, "\n");
  }

  follow(text: Text): void {
    this.#text = text;
  }

  #placeOf(position: number): Position {
    const { number, from } = this.#text.lineAt(position);
    return { line: number - 1, column: position - from };
  }

  #positionOf({ line, column }: Position): number {
    return this.#text.line(line + 1).from + column;
  }
}

function hasUnshown(text: string): boolean {
  return text.includes("\r") || text.includes("\uFEFF");
}
