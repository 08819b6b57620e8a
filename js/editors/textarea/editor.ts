// A textarea gives whole states and counts each line end as one unit.

import type { Patch } from "../../api.js";
import { mapSelection, rangeOf, type Selection } from "../shared/selection.js";
import { type Position, ShownText } from "../shared/shown-text.js";
import type { Editor } from "../shared/sync.js";

/** Each edit makes the browser copy the whole value, so more than this many are shown as one. */
const MAX_SEPARATE_EDITS = 32;

export class TextareaEditor implements Editor {
  readonly text: ShownText;
  isComposing = false;
  readonly #element: HTMLTextAreaElement;
  readonly #onSettle: (selection: Selection) => void;
  /** The element's value and selection when `text` last matched it. */
  #value: string;
  #selection: Selection = { anchor: 0, head: 0 };

  constructor(element: HTMLTextAreaElement, text: string, onSettle: (selection: Selection) => void) {
    this.#element = element;
    this.#onSettle = onSettle;
    this.text = new ShownText(text);
    this.#value = this.text.value;
    if (element.value === this.#value) return;
    element.value = this.#value;
    element.setSelectionRange(0, 0);
  }

  isBusy(): boolean {
    return this.isComposing;
  }

  takeEdits(): Patch | undefined {
    const { value, selectionEnd: caret } = this.#element;
    if (value === this.#value) return undefined;
    this.#value = value;
    const state = { start: { line: 0, column: 0 }, end: this.text.endOf(), text: value };
    return this.text.fromEditor(this.text.narrow(state, caret));
  }

  show(patch: Patch): void {
    this.#keepingScroll(() => {
      const selection = mapSelection(this.#readSelection(), patch);
      const edits = this.text.fromDocument(patch);
      if (edits.length > MAX_SEPARATE_EDITS) {
        const start = this.#indexAt(edits.at(-1)!.start);
        const end = this.#indexAt(edits[0]!.end);
        const { value } = this.text;
        this.#element.setRangeText(value.slice(start, value.length - (this.#value.length - end)), start, end);
      } else {
        for (const { start, end, text } of edits) {
          this.#element.setRangeText(text, this.#indexAt(start), this.#indexAt(end));
        }
      }
      this.#value = this.#element.value;
      this.select(selection);
    });
  }

  settle(): void {
    this.#selection = this.#readSelection();
    this.#onSettle(this.#selection);
  }

  select(selection: Selection): void {
    this.#selection = selection;
    const { start, end } = rangeOf(selection);
    const indexOf = (offset: number) => this.#indexAt(this.text.positionAt(offset));
    const direction = selection.head < selection.anchor ? "backward" : "forward";
    this.#element.setSelectionRange(indexOf(start), indexOf(end), direction);
  }

  collapseSelection(): void {
    this.#element.selectionStart = this.#element.selectionEnd;
  }

  discardEdits(): void {
    this.#keepingScroll(() => {
      this.#element.setRangeText(this.#value, 0, this.#element.value.length);
      this.select(this.#selection);
    });
  }

  #keepingScroll(change: () => void): void {
    const { scrollTop, scrollLeft } = this.#element;
    change();
    this.#element.scrollTo({ top: scrollTop, left: scrollLeft, behavior: "instant" });
  }

  #readSelection(): Selection {
    const { selectionStart, selectionEnd, selectionDirection } = this.#element;
    const [start, end] = [this.#offsetAt(selectionStart), this.#offsetAt(selectionEnd)];
    return selectionDirection === "backward" ? { anchor: end, head: start } : { anchor: start, head: end };
  }

  /** From a position to an index in the value. */
  #indexAt({ line, column }: Position): number {
    let lineStart = 0;
    for (let passed = 0; passed < line; passed++) lineStart = this.#value.indexOf("\n", lineStart) + 1;
    return lineStart + column;
  }

  /** From an index in the value to an offset in the document. */
  #offsetAt(index: number): number {
    let [line, lineStart] = [0, 0];
    for (let next; (next = this.#value.indexOf("\n", lineStart) + 1) > 0 && next <= index; line++)
      lineStart = next;
    return this.text.offsetAt({ line, column: index - lineStart });
  }
}
