// A textarea gives whole states and counts each line end as one unit.

import type { Patch } from "../../api.js";
import { isSameSelection, mapSelection, rangeOf, type Selection } from "../shared/selection.js";
import { type Position, ShownText } from "../shared/shown-text.js";
import type { Editor } from "../shared/sync.js";
import { UserInput } from "../shared/user-input.js";
import { Gestures } from "./gestures.js";

/** Each edit makes the browser copy the whole value, so more than this many are shown as one. */
const MAX_SEPARATE_EDITS = 32;

interface Host {
  /** The editor is no longer busy. */
  onIdle(): void;
  /** The binding has changed the element's value. */
  onWrite(): void;
  onSettle(selection: Selection): void;
}

export class TextareaEditor implements Editor {
  readonly text: ShownText;
  readonly input = new UserInput();
  readonly #element: HTMLTextAreaElement;
  readonly #host: Host;
  readonly #gestures: Gestures;
  /** The element's value and selection when `text` last matched it. */
  #value: string;
  #selection: Selection = { anchor: 0, head: 0 };
  /** The value last drawn over, unless the text has changed since. */
  #overwritten: string | undefined;

  constructor(element: HTMLTextAreaElement, text: string, host: Host) {
    this.#element = element;
    this.#host = host;
    this.text = new ShownText(text);
    this.#value = this.text.value;
    this.#gestures = new Gestures(element, this, host.onIdle);
  }

  isBusy(): boolean {
    return this.input.isComposing || this.#gestures.isDraggingByWords;
  }

  takeEdits(): Patch | undefined {
    const { value, selectionEnd: caret } = this.#element;
    const isEdit = this.input.take();
    if (value === this.#value) return undefined;
    if (!isEdit) return void this.#drawOver(value);
    [this.#value, this.#overwritten] = [value, undefined];
    const state = { start: { line: 0, column: 0 }, end: this.text.endOf(), text: value };
    return this.text.fromEditor(this.text.narrow(state, caret));
  }

  show(patch: Patch): void {
    this.keepingScroll(() => {
      const selection = mapSelection(this.readSelection(), patch);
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
      [this.#value, this.#overwritten] = [this.#element.value, undefined];
      if (!isSameSelection(selection, this.readSelection())) this.select(selection);
    });
    this.#gestures.follow(patch);
    this.#host.onWrite();
  }

  settle(): void {
    this.#selection = this.readSelection();
    this.#host.onSettle(this.#selection);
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
    this.keepingScroll(() => {
      // React watches `value`, and sends no change event for what was set through that.
      this.#element.setRangeText(this.#value, 0, this.#element.value.length);
      this.select(this.#selection);
    });
  }

  keepingScroll(change: () => void): void {
    const { scrollTop, scrollLeft } = this.#element;
    change();
    this.#element.scrollTo({ top: scrollTop, left: scrollLeft, behavior: "instant" });
  }

  readSelection(): Selection {
    const { selectionStart, selectionEnd, selectionDirection } = this.#element;
    const [start, end] = [this.#offsetAt(selectionStart), this.#offsetAt(selectionEnd)];
    return selectionDirection === "backward" ? { anchor: end, head: start } : { anchor: start, head: end };
  }

  dispose(): void {
    this.#gestures.dispose();
  }

  #drawOver(value: string): void {
    this.discardEdits();
    // A page that answers with the same value again is not told again, or the two would never stop.
    if (value !== this.#overwritten) this.#host.onWrite();
    this.#overwritten = value;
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
