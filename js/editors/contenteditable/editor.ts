// The element as an editor. The browser does plain typing and composition itself, which keeps spelling,
// autocorrection and IMEs working; this reads back the lines that it touched, and draws the document's changes.

import { type Attributes, type Document, Patch, type TextRange } from "../../api.js";
import type { Shape } from "../../blocks/shapes.js";
import type { Selection as CursorSelection } from "../../client/types.js";
import { hasFocus } from "../shared/focus.js";
import {
  caretAt,
  fromCursors,
  insertedRanges,
  isSameSelection,
  type Landing,
  mapSelection,
  type Selection,
} from "../shared/selection.js";
import { type Position, ShownText } from "../shared/shown-text.js";
import { type DrawingOptions, type VisibleSpan, visibleSpans } from "../shared/spans.js";
import type { Editor } from "../shared/sync.js";
import { UserInput } from "../shared/user-input.js";
import { domSelectionOf, selectedPoints } from "./view/dom-selection.js";
import { type Point, readNodes, textOf } from "./view/dom-text.js";
import { LineElements, type LineRange } from "./view/line-elements.js";
import { Mutations } from "./view/mutations.js";
import { readLines } from "./view/read-lines.js";
import { type AddressRules, drawLine } from "./view/render.js";

interface Host extends DrawingOptions, AddressRules {
  blocks?: boolean;
  onTampering(): void;
  /** The browser's edit for this event was mixed with a script's changes, and has been drawn over with them. */
  onSpoiledInput(event: Event): void;
  onSettle(selection: Selection): void;
}

export class RichTextEditor implements Editor {
  readonly text: ShownText;
  /** What was toggled at the caret, for the next text typed there. Null takes a mark off. */
  readonly pendingMarks = new Map<string, Attributes[string]>();
  readonly input = new UserInput();
  /** What to select once the editor has caught up. */
  wantedSelection: CursorSelection | undefined;
  readonly #doc: Document;
  readonly #element: HTMLElement;
  readonly #host: Host;
  readonly #lines: LineElements;
  readonly #mutations: Mutations;
  #selection: Selection;
  /** The DOM's selection when it was last read or written. */
  #knownPoints: Point[] = [];
  /** Whether the host has yet to hear of a change to the text, its look or the selection. */
  #hasNews = true;
  /** Whether `#selection` is newer than the DOM's. */
  #ownsSelection = false;
  /** Whether a script's change has been left on show, so that the user may since have selected in it. */
  #showsTampering = false;

  constructor(doc: Document, element: HTMLElement, host: Host) {
    this.#doc = doc;
    this.#element = element;
    this.#host = host;
    this.text = new ShownText(doc.text);
    this.#selection = caretAt(this.text.lineStart(0));
    this.#lines = new LineElements(element, this.text.lineCount, host.blocks ? "p" : "div");
    this.#mutations = new Mutations(element, this.input, {
      onTampering: host.onTampering,
      onGivingUp: () => this.#showTampering(),
    });
  }

  /** Whether the DOM's selection differs from the one last read or written. */
  get hasSelectionMoved(): boolean {
    return selectedPoints(this.#element).some(
      (point, index) => !isSamePoint(point, this.#knownPoints[index]),
    );
  }

  /** Whether a script is changing the DOM, so that an edit by the browser could be dropped or read back wrongly. */
  get isContested(): boolean {
    return this.#showsTampering || this.#mutations.isJustTampered;
  }

  isBusy(): boolean {
    return this.input.isComposing;
  }

  /** Counts what has just changed in the DOM as input, even if it cannot be read yet. */
  noteInput(): void {
    this.#mutations.keepAsInput();
  }

  takeEdits(): Patch | undefined {
    const event = this.input.take();
    const { records, isTampered } = this.#mutations.take();
    if (records.length === 0) {
      if (!this.#ownsSelection) this.#readSelection();
      return undefined;
    }
    if (event && !isTampered) return this.#readBack(records);
    if (event) this.#host.onSpoiledInput(event);
    else if (this.#showsTampering) this.#readSelection();
    this.#drawOver(records);
    return undefined;
  }

  get formatTyped(): Editor["formatTyped"] {
    if (this.pendingMarks.size === 0) return undefined;
    return (applied) => {
      for (const [key, value] of this.pendingMarks) {
        for (const { start, end } of insertedRanges(applied)) this.#doc.mark(start, end, key, value);
      }
      this.pendingMarks.clear();
    };
  }

  show(patch: Patch, land?: Landing): void {
    this.#selection = mapSelection(this.#selection, patch, land);
    this.#ownsSelection = true;
    for (const edit of this.text.fromDocument(patch)) this.#lines.reshape(edit);
    this.#mutations.ignoreOwn();
  }

  settle(formatted: TextRange[]): void {
    for (const { start, end } of formatted) {
      this.#lines.markStale({
        first: this.text.positionAt(start).line,
        last: this.text.positionAt(end).line,
      });
    }
    for (const range of this.#lines.staleRanges()) this.#draw(range);
    if (this.#lines.finishDrawing()) this.#ownsSelection = true;
    this.#mutations.ignoreOwn();
    if (this.#ownsSelection || this.wantedSelection) this.#writeSelection();
    if (this.#hasNews) this.#host.onSettle(this.#selection);
    this.#hasNews = false;
  }

  collapseSelection(): void {
    const selection = domSelectionOf(this.#element);
    if (!selection?.rangeCount || this.#selection.anchor === this.#selection.head) return;
    const { node, offset } = this.pointAt(this.#selection.head);
    selection.collapse(node, offset);
  }

  discardEdits(): void {
    this.#drawOver(this.#mutations.take().records);
  }

  /** Undefined outside the editor. */
  offsetOf(point: Point): number | undefined {
    const position = this.#lines.positionOf(point);
    if (!position || !this.#showsTampering) return position && this.text.offsetAt(position);
    const { line, column } = position;
    const back = Patch.diff(textOf(this.#lines.at(line)), this.text.lineContent(line));
    return this.text.offsetAt({ line, column: back.mapOffset(column) });
  }

  pointAt(offset: number): Point {
    return this.#lines.pointAt(this.text.positionAt(offset));
  }

  /** The structure of the line at an offset, as it is drawn. */
  shapeAt(offset: number): Shape {
    return this.#lines.shapeAt(this.text.positionAt(offset).line);
  }

  /** Call it before the caret moves, which it does only through what is laid out. */
  showAroundCaret(): void {
    const { anchor, head } = this.#selection;
    this.#lines.showAround([anchor, head].map((offset) => this.text.positionAt(offset)));
  }

  dispose(): void {
    this.#mutations.dispose();
  }

  /** Leaves a script's change on show, with the caret as near to its place as that allows. */
  #showTampering(): void {
    this.#showsTampering = true;
    const [from, to] = [this.#selection.anchor, this.#selection.head].map((offset) => {
      const { line, column } = this.text.positionAt(offset);
      const change = Patch.diff(this.text.lineContent(line), textOf(this.#lines.at(line)));
      return this.#lines.pointAt({ line, column: change.mapOffset(column) });
    });
    this.#select(from!, to!);
  }

  #select(anchor: Point, head: Point): void {
    domSelectionOf(this.#element)?.setBaseAndExtent(anchor.node, anchor.offset, head.node, head.offset);
    this.#knownPoints = selectedPoints(this.#element);
  }

  #drawOver(records: MutationRecord[]): void {
    this.#ownsSelection = true;
    this.#showsTampering = false;
    if (records.length > 0) this.#lines.noteDamage(records);
  }

  #readBack(records: MutationRecord[]): Patch {
    const damage = this.#lines.noteDamage(records);
    this.#knownPoints = selectedPoints(this.#element);
    const { text, offsets } = readNodes(damage.nodes, this.#knownPoints);
    const [anchor, head] = offsets.map((offset) =>
      offset === undefined ? offset : positionIn(text, offset),
    );
    const state = { start: { line: damage.first, column: 0 }, end: this.text.endOf(damage.last), text };
    const edits = this.text.narrow(state, offsets[1]);
    const patch = this.text.fromEditor(edits);
    for (const edit of edits) this.#lines.reshape(edit);
    this.#mutations.ignoreOwn();

    const offsetAt = ({ line, column }: Position) =>
      this.text.offsetAt({ line: damage.first + line, column });
    this.#selection =
      anchor && head
        ? { anchor: offsetAt(anchor), head: offsetAt(head) }
        : mapSelection(this.#selection, patch);
    this.#ownsSelection ||= !(anchor && head);
    return patch;
  }

  #draw({ first, last }: LineRange): void {
    // With the last line's end, which may be suggested.
    const [start, end] = [this.text.lineStart(first), this.text.offsetAt({ line: last + 1, column: 0 })];
    const spans = this.#spansByLine(visibleSpans(this.#doc, { start, end }, this.#host), { first, last });
    for (const { line, shape, runs } of readLines(this.#doc, this.text, { first, last })) {
      if (drawLine(this.#lines.at(line), runs, spans.get(line) ?? [], this.#host)) this.#ownsSelection = true;
      this.#lines.setShape(line, shape);
    }
    this.#hasNews = true;
  }

  /** A sign is on the line that it ends. */
  #spansByLine(spans: VisibleSpan[], { first, last }: LineRange): Map<number, VisibleSpan[]> {
    const byLine = new Map<number, VisibleSpan[]>();
    for (const span of spans) {
      const [from, to] = [span.start, span.end].map((offset) => this.text.positionAt(offset).line);
      if (span.start === span.end && span.end !== this.text.lineEnd(to!)) continue;
      for (let line = Math.max(first, from!); line <= Math.min(last, to!); line++)
        byLine.set(line, [...(byLine.get(line) ?? []), span]);
    }
    return byLine;
  }

  #readSelection(): void {
    if (!this.hasSelectionMoved) return;
    const points = (this.#knownPoints = selectedPoints(this.#element));
    const [anchor, head] = points.map((point) => this.offsetOf(point));
    if (anchor === undefined || head === undefined) return;
    if (!isSameSelection({ anchor, head }, this.#selection)) this.pendingMarks.clear();
    this.#selection = { anchor, head };
    this.#hasNews = true;
    // Firefox can leave the caret between lines, and would then type outside any.
    this.#ownsSelection = anchor === head && !points.every(({ node }) => this.#lines.isInLine(node));
  }

  #writeSelection(): void {
    const wanted = this.wantedSelection ? fromCursors(this.wantedSelection) : this.#selection;
    const [anchor, head] = [this.text.positionAt(wanted.anchor), this.text.positionAt(wanted.head)];
    this.#selection = { anchor: this.text.offsetAt(anchor), head: this.text.offsetAt(head) };
    this.wantedSelection = undefined;
    this.#ownsSelection = false;
    this.#hasNews = true;

    // Setting it needs a layout, and forgets the column that the arrow keys keep to.
    this.#knownPoints = selectedPoints(this.#element);
    const offsets = [this.#selection.anchor, this.#selection.head];
    const isRight = (point: Point, index: number) =>
      this.#lines.isInLine(point.node) && this.offsetOf(point) === offsets[index];
    if (this.#knownPoints.length > 0 && this.#knownPoints.every(isRight)) return;
    if (hasFocus(this.#element)) this.showAroundCaret();
    this.#select(this.#lines.pointAt(anchor), this.#lines.pointAt(head));
  }
}

function isSamePoint(a: Point, b: Point | undefined): boolean {
  return a.node === b?.node && a.offset === b.offset;
}

function positionIn(text: string, offset: number): Position {
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length - 1, column: lines.at(-1)!.length };
}
