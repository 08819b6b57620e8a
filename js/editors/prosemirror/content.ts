// The editor's content as the document's text: edits are taken from it and drawn into it here.

import type { Node } from "prosemirror-model";
import type { Transaction } from "prosemirror-state";
import { Mapping } from "prosemirror-transform";
import { type Document, Patch, type TextRange } from "../../api.js";
import { changedValues } from "../../blocks/properties.js";
import type { EditorEdit } from "../shared/sync.js";
import { takeEdit } from "./editing/edit.js";
import { Layout } from "./editing/layout.js";
import { Redraw } from "./editing/redraw.js";
import { takeTyping } from "./editing/typing.js";
import { storedAttributes } from "./mapping/attributes.js";
import { flatten, flattenBlocks } from "./mapping/flatten.js";
import { propertyKeys, showProperties } from "./mapping/top-node.js";
import { holdSelection } from "./selection.js";
import { addedTrailingBlock, setsUpEmptyEnd, takeTransactions, transactionsBetween } from "./state.js";
import { insertedRanges, type Landing } from "../shared/selection.js";

const LINE_ENDS = ["", "\n", "\r\n"];

export class Content {
  readonly layout = new Layout();
  readonly #doc: Document;
  /** The editor's document that `layout` matches. */
  #shown: Node | undefined;
  /** The editor has some other document, which no transaction led to. That is never taken for an edit. */
  #isLost = true;
  /** The document's edits that are yet to be drawn. */
  #undrawn: Patch | undefined;
  #landing: Landing | undefined;
  /** Text whose structure the user has changed. It is drawn again, so that it is just what peers see. */
  #restructured: TextRange | undefined;
  /** Text that the user has changed in any way. */
  #edited: TextRange | undefined;
  /** The empty block that one of the editor's plugins wants at the end. */
  #trailing: Node | undefined;

  constructor(doc: Document) {
    this.#doc = doc;
  }

  /** With the document's line ends and byte-order mark. */
  get exact(): string {
    const { layout } = this;
    if (!this.#shown) return "";
    const lines = flatten(this.#shown).map(({ text }, index) => LINE_ENDS[layout.row(index).lead] + text);
    return "\uFEFF".repeat(layout.hidden) + lines.join("");
  }

  isShown(top: Node): boolean {
    return top === this.#shown;
  }

  /** Those that lead from the document that `layout` matches to `top`, if any do. */
  transactionsTo(top: Node): Transaction[] | undefined {
    return this.#shown && transactionsBetween(this.#shown, top);
  }

  /** What the user has done to make the editor's document `top`. */
  takeEdits(top: Node): EditorEdit | undefined {
    const transactions = this.#shown && takeTransactions(this.#shown, top);
    this.#isLost = !transactions;
    if (!transactions?.length) return undefined;
    const last = transactions.findLast((tr) => !setsUpEmptyEnd(tr));
    const trailing = last?.getMeta("appendedTransaction") && addedTrailingBlock(last);
    if (trailing) transactions.length = transactions.indexOf(last!);
    const ofContent = transactions.length > 0 ? this.#takeTransactions(transactions) : undefined;
    const edit = top.sameMarkup(this.#shown!)
      ? ofContent
      : this.#withProperties(ofContent, this.#shown!, top);
    this.#shown = top;
    if (trailing) this.#takeTrailingBlock(last!, top.lastChild!);
    if (!edit) return undefined;
    this.#edited = hull([mapRange(this.#edited, edit.patch), ...insertedRanges(edit.patch)]);
    if (transactions.some((tr) => tr.getMeta("composition") !== undefined || tr.getMeta("uiEvent")))
      edit.group = false;
    if (transactions.every(isOutsideHistory)) edit.undo = false;
    return edit;
  }

  /** Notes the document's edits, for the next `draw`. */
  expect(patch: Patch, land?: Landing): void {
    this.#landing = land;
    if (!this.#isLost) this.#undrawn = this.#undrawn?.compose(patch) ?? patch;
  }

  /** Whether `draw` could have steps to add. */
  get isBehind(): boolean {
    return this.#isLost || this.#undrawn !== undefined || this.#restructured !== undefined;
  }

  /** Adds the steps that show the document to `tr`. Returns the range that has changed since the last call. */
  draw(tr: Transaction, formatted: TextRange[]): TextRange | undefined {
    const [isBehind, restructured, edited] = [this.isBehind, this.#restructured, this.#edited];
    const land = this.#undrawn && this.#landing;
    const patch = this.#undrawn ?? Patch.fromEdits(this.layout.length, []);
    this.#undrawn = this.#restructured = this.#edited = undefined;
    if (propertyKeys(tr.doc.type).length > 0) showProperties(tr, this.#doc.properties);
    this.#shown = tr.doc;
    if (!isBehind && formatted.length === 0) return edited;

    // If drawing throws, `layout` matches nothing.
    this.#shown = undefined;
    const redraw = new Redraw(tr, this.#doc, this.layout, this.#trailing);
    if (this.#isLost) redraw.replaceAll();
    else {
      const restoreSelection = holdSelection(this.layout, tr, patch, land);
      redraw.update(patch, restructured, formatted);
      if (tr.docChanged) restoreSelection();
    }
    this.#shown = tr.doc;
    if (this.#isLost) return { start: 0, end: this.#doc.length };
    return hull([
      mapRange(edited, patch),
      mapRange(restructured, patch),
      ...insertedRanges(patch),
      ...formatted,
    ]);
  }

  #takeTransactions(transactions: Transaction[]): EditorEdit | undefined {
    const [before, last] = [this.#shown!, transactions.at(-1)!];
    const typing = transactions.length === 1 ? takeTyping(this.#doc, this.layout, last) : undefined;
    if (typing) {
      this.#restructured = mapRange(this.#restructured, typing.patch);
      return typing;
    }
    const mapping = new Mapping(transactions.flatMap((tr) => tr.mapping.maps));
    const { edit, touched } = takeEdit(this.#doc, this.layout, before, last.doc, mapping) ?? {};
    this.#restructured = hull([
      edit ? mapRange(this.#restructured, edit.patch) : this.#restructured,
      touched,
    ]);
    return edit;
  }

  /** Adds what the user has done to the top node's attributes. */
  #withProperties(edit: EditorEdit | undefined, before: Node, after: Node): EditorEdit {
    const properties = changedValues(storedAttributes(before), storedAttributes(after));
    const format: EditorEdit["format"] = (unseen) => {
      edit?.format?.(unseen);
      this.#doc.setProperties(properties);
    };
    return { patch: Patch.fromEdits(this.layout.length, []), group: false, ...edit, format };
  }

  /** Every editor adds such a block for itself, so it stays out of the document until the user edits there. */
  #takeTrailingBlock(tr: Transaction, block: Node): void {
    const { layout } = this;
    const lines = flattenBlocks(tr.doc.content.cut(tr.before.content.size), tr.before.content.size);
    const counterpart = { lead: 0, block: undefined, parents: [], isRegular: false };
    layout.replace({ firstRow: layout.count, lastRow: layout.count }, lines, [counterpart], block.nodeSize);
    this.#trailing = block;
    // Drawing gives it an id, if it needs one.
    this.#restructured = hull([this.#restructured, { start: layout.length, end: layout.length }]);
  }
}

/** ProseMirror's convention for an edit that is not the user's to undo. What plugins append follows its cause. */
function isOutsideHistory(tr: Transaction): boolean {
  return [tr, tr.getMeta("appendedTransaction")].some((each) => each?.getMeta("addToHistory") === false);
}

function mapRange(range: TextRange | undefined, patch: Patch): TextRange | undefined {
  return range && { start: patch.mapOffset(range.start, "before"), end: patch.mapOffset(range.end) };
}

/** The shortest range that holds all these. */
function hull(ranges: (TextRange | undefined)[]): TextRange | undefined {
  return ranges.reduce(
    (a, b) => (a && b ? { start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) } : (a ?? b)),
    undefined,
  );
}
