// The element as an editor. The browser does plain typing and composition itself, which keeps spelling,
// autocorrection and IMEs working; this reads back the lines that it touched, and draws the document's changes.

import type { Attributes, Document, Patch, TextRange } from "../../api.js";
import type { Selection as CursorSelection } from "../../client/types.js";
import type { SpanOptions } from "../shared/binding.js";
import { hasFocus } from "../shared/native-history.js";
import {
  caretAt,
  fromCursors,
  insertedRanges,
  isSameSelection,
  mapSelection,
  type Selection,
} from "../shared/selection.js";
import { type Position, ShownText } from "../shared/shown-text.js";
import { visibleSpans } from "../shared/spans.js";
import type { Editor } from "../shared/sync.js";
import { type Point, readNodes } from "./dom-text.js";
import { LineElements, type LineRange } from "./line-elements.js";
import { drawLine } from "./render.js";
import { runsByLine } from "./runs.js";

interface Host extends SpanOptions {
  onMutation(): void;
  onSettle(selection: Selection): void;
}

export class RichTextEditor implements Editor {
  readonly text: ShownText;
  /** What was toggled at the caret, for the next text typed there. Null takes a mark off. */
  readonly pendingMarks = new Map<string, Attributes[string]>();
  isComposing = false;
  /** What to select once the editor has caught up. */
  wantedSelection: CursorSelection | undefined;
  readonly #doc: Document;
  readonly #element: HTMLElement;
  readonly #host: Host;
  readonly #lines: LineElements;
  readonly #observer: MutationObserver;
  #mutations: MutationRecord[] = [];
  #selection: Selection;
  #reported: Selection | undefined;
  /** Whether `#selection` is newer than the DOM's. */
  #ownsSelection = false;

  constructor(doc: Document, element: HTMLElement, host: Host) {
    this.#doc = doc;
    this.#element = element;
    this.#host = host;
    this.text = new ShownText(doc.text);
    this.#selection = caretAt(this.text.lineStart(0));
    this.#lines = new LineElements(element, this.text.lineCount);
    this.#observer = new MutationObserver((records) => {
      this.#mutations = this.#mutations.concat(records);
      host.onMutation();
    });
    this.#drawStale();
    this.#observer.observe(element, { childList: true, characterData: true, subtree: true });
  }

  isBusy(): boolean {
    return this.isComposing;
  }

  takeEdits(): Patch | undefined {
    const records = this.#takeMutations();
    if (records.length > 0) return this.#readBack(records);
    const selection = this.#ownsSelection ? undefined : this.#readSelection();
    if (selection && !isSameSelection(selection, this.#selection)) {
      this.#selection = selection;
      this.pendingMarks.clear();
    }
    this.#ownsSelection ||= this.#isCaretBetweenLines();
    return undefined;
  }

  formatTyped(applied: Patch): void {
    for (const [key, value] of this.pendingMarks) {
      for (const { start, end } of insertedRanges(applied)) this.#doc.mark(start, end, key, value);
    }
    this.pendingMarks.clear();
  }

  show(patch: Patch): void {
    this.#selection = mapSelection(this.#selection, patch);
    this.#ownsSelection = true;
    for (const edit of this.text.fromDocument(patch)) this.#lines.reshape(edit);
    this.#observer.takeRecords();
  }

  settle(formatted: TextRange[]): void {
    for (const { start, end } of formatted) {
      this.#lines.markStale({
        first: this.text.positionAt(start).line,
        last: this.text.positionAt(end).line,
      });
    }
    const { anchor, head } = this.wantedSelection ? fromCursors(this.wantedSelection) : this.#selection;
    const shown = (offset: number) => this.text.offsetAt(this.text.positionAt(offset));
    this.#selection = { anchor: shown(anchor), head: shown(head) };
    const isRedrawn = this.#drawStale() || this.#ownsSelection || this.wantedSelection !== undefined;
    if (isRedrawn) this.#writeSelection();
    this.wantedSelection = undefined;
    this.#ownsSelection = false;
    if (isRedrawn || !isSameSelection(this.#selection, this.#reported)) this.#host.onSettle(this.#selection);
    this.#reported = this.#selection;
  }

  discardEdits(): void {
    const records = this.#takeMutations();
    this.#ownsSelection = true;
    if (records.length === 0) return;
    const damage = this.#lines.findDamage(records);
    this.#lines.repair(damage, damage.last - damage.first + 1);
    this.#observer.takeRecords();
  }

  /** Undefined outside the editor. */
  offsetOf(point: Point): number | undefined {
    const position = this.#lines.positionOf(point);
    return position && this.text.offsetAt(position);
  }

  pointAt(offset: number): Point {
    return this.#lines.pointAt(this.text.positionAt(offset));
  }

  dispose(): void {
    this.#observer.disconnect();
  }

  #takeMutations(): MutationRecord[] {
    return this.#mutations.splice(0).concat(this.#observer.takeRecords());
  }

  #readBack(records: MutationRecord[]): Patch {
    const damage = this.#lines.findDamage(records);
    const { text, offsets } = readNodes(damage.nodes, this.#selectedPoints());
    const [anchor, head] = offsets.map((offset) =>
      offset === undefined ? offset : positionIn(text, offset),
    );
    const state = { start: { line: damage.first, column: 0 }, end: this.text.endOf(damage.last), text };
    const lineCount = this.text.lineCount;
    const patch = this.text.fromEditor(this.text.narrow(state, offsets[1]));
    this.#lines.repair(damage, damage.last - damage.first + 1 + this.text.lineCount - lineCount);
    this.#observer.takeRecords();

    const offsetAt = ({ line, column }: Position) =>
      this.text.offsetAt({ line: damage.first + line, column });
    this.#selection =
      anchor && head
        ? { anchor: offsetAt(anchor), head: offsetAt(head) }
        : mapSelection(this.#selection, patch);
    this.#ownsSelection = true;
    return patch;
  }

  /** Returns whether any line was stale. */
  #drawStale(): boolean {
    const ranges = this.#lines.takeStale();
    for (const range of ranges) this.#draw(range);
    this.#observer.takeRecords();
    return ranges.length > 0;
  }

  #draw({ first, last }: LineRange): void {
    const [start, end] = [this.text.lineStart(first), this.text.lineEnd(last)];
    const spans = visibleSpans(this.#doc, { start, end }, this.#host);
    for (const [index, runs] of runsByLine(this.#doc.toDelta(start, end)).entries()) {
      const line = first + index;
      const [lineStart, lineEnd] = [this.text.lineStart(line), this.text.lineEnd(line)];
      for (const run of runs) run.start += start;
      const onLine = spans.filter((span) => span.start < lineEnd && lineStart < span.end);
      drawLine(this.#lines.at(line), runs, onLine);
    }
  }

  /** Setting a selection moves the focus to it, so the DOM's is used only while the editor has that. */
  get #domSelection(): globalThis.Selection | null {
    if (!hasFocus(this.#element)) return null;
    // Chromium keeps a shadow root's selection apart.
    const root = this.#element.getRootNode() as Partial<globalThis.Document>;
    return root.getSelection?.() ?? this.#element.ownerDocument.getSelection();
  }

  /** The anchor and the head, or neither. */
  #selectedPoints(): Point[] {
    const selection = this.#domSelection;
    if (!selection?.anchorNode || !selection.focusNode) return [];
    return [
      { node: selection.anchorNode, offset: selection.anchorOffset },
      { node: selection.focusNode, offset: selection.focusOffset },
    ];
  }

  #readSelection(): Selection | undefined {
    const [anchor, head] = this.#selectedPoints().map((point) => this.offsetOf(point));
    return anchor === undefined || head === undefined ? undefined : { anchor, head };
  }

  /** Firefox can leave it there, and would then type outside any line. */
  #isCaretBetweenLines(): boolean {
    const { anchor, head } = this.#selection;
    return anchor === head && this.#selectedPoints().some(({ node }) => node === this.#element);
  }

  #writeSelection(): void {
    if (isSameSelection(this.#selection, this.#readSelection()) && !this.#isCaretBetweenLines()) return;
    const [anchor, head] = [this.pointAt(this.#selection.anchor), this.pointAt(this.#selection.head)];
    this.#domSelection?.setBaseAndExtent(anchor.node, anchor.offset, head.node, head.offset);
  }
}

function positionIn(text: string, offset: number): Position {
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length - 1, column: lines.at(-1)!.length };
}
