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
  /** The DOM's selection when it was last read or written. */
  #knownPoints: Point[] = [];
  /** Whether the host has yet to hear of a change to the text, its look or the selection. */
  #hasNews = true;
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
    this.#observer.observe(element, { childList: true, characterData: true, subtree: true });
  }

  isBusy(): boolean {
    return this.isComposing;
  }

  takeEdits(): Patch | undefined {
    const records = this.#takeMutations();
    if (records.length > 0) return this.#readBack(records);
    if (!this.#ownsSelection) this.#readSelection();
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
    for (const range of this.#lines.takeStale()) this.#draw(range);
    this.#observer.takeRecords();
    if (this.#ownsSelection || this.wantedSelection) this.#writeSelection();
    if (this.#hasNews) this.#host.onSettle(this.#selection);
    this.#hasNews = false;
  }

  collapseSelection(): void {
    const [, head] = this.#selectedPoints();
    if (head) this.#domSelection?.collapse(head.node, head.offset);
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
    this.#knownPoints = this.#selectedPoints();
    const { text, offsets } = readNodes(damage.nodes, this.#knownPoints);
    const [anchor, head] = offsets.map((offset) =>
      offset === undefined ? offset : positionIn(text, offset),
    );
    const state = { start: { line: damage.first, column: 0 }, end: this.text.endOf(damage.last), text };
    const lineCount = this.text.lineCount;
    const patch = this.text.fromEditor(this.text.narrow(state, offsets[1]));
    const isKept = this.#lines.repair(
      damage,
      damage.last - damage.first + 1 + this.text.lineCount - lineCount,
    );
    this.#observer.takeRecords();

    const offsetAt = ({ line, column }: Position) =>
      this.text.offsetAt({ line: damage.first + line, column });
    this.#selection =
      anchor && head
        ? { anchor: offsetAt(anchor), head: offsetAt(head) }
        : mapSelection(this.#selection, patch);
    this.#ownsSelection ||= !(isKept && anchor && head);
    return patch;
  }

  #draw({ first, last }: LineRange): void {
    const [start, end] = [this.text.lineStart(first), this.text.lineEnd(last)];
    const spans = visibleSpans(this.#doc, { start, end }, this.#host);
    for (const [index, runs] of runsByLine(this.#doc.toDelta(start, end)).entries()) {
      const line = first + index;
      const [lineStart, lineEnd] = [this.text.lineStart(line), this.text.lineEnd(line)];
      for (const run of runs) run.start += start;
      const onLine = spans.filter((span) => span.start < lineEnd && lineStart < span.end);
      if (drawLine(this.#lines.at(line), runs, onLine)) this.#ownsSelection = true;
    }
    this.#hasNews = true;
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

  #readSelection(): void {
    const points = this.#selectedPoints();
    if (points.every((point, index) => isSamePoint(point, this.#knownPoints[index]))) return;
    this.#knownPoints = points;
    const [anchor, head] = points.map((point) => this.offsetOf(point));
    if (anchor === undefined || head === undefined) return;
    if (!isSameSelection({ anchor, head }, this.#selection)) this.pendingMarks.clear();
    this.#selection = { anchor, head };
    this.#hasNews = true;
    // Firefox can leave the caret between lines, and would then type outside any.
    this.#ownsSelection = anchor === head && points.some(({ node }) => node === this.#element);
  }

  #writeSelection(): void {
    const wanted = this.wantedSelection ? fromCursors(this.wantedSelection) : this.#selection;
    const [anchor, head] = [this.text.positionAt(wanted.anchor), this.text.positionAt(wanted.head)];
    this.#selection = { anchor: this.text.offsetAt(anchor), head: this.text.offsetAt(head) };
    this.wantedSelection = undefined;
    this.#ownsSelection = false;
    this.#hasNews = true;

    // Setting it needs a layout, and forgets the column that the arrow keys keep to.
    this.#knownPoints = this.#selectedPoints();
    const offsets = [this.#selection.anchor, this.#selection.head];
    const isRight = (point: Point, index: number) =>
      point.node !== this.#element && this.offsetOf(point) === offsets[index];
    if (this.#knownPoints.length > 0 && this.#knownPoints.every(isRight)) return;
    const [from, to] = [this.#lines.pointAt(anchor), this.#lines.pointAt(head)];
    this.#domSelection?.setBaseAndExtent(from.node, from.offset, to.node, to.offset);
    this.#knownPoints = this.#selectedPoints();
  }
}

function isSamePoint(a: Point, b: Point | undefined): boolean {
  return a.node === b?.node && a.offset === b.offset;
}

function positionIn(text: string, offset: number): Position {
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length - 1, column: lines.at(-1)!.length };
}
