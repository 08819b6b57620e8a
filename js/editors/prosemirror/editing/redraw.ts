// Bringing the editor up to the document, by drawing again only the lines or top-level nodes that changed.

import { Fragment, type Node, Slice } from "prosemirror-model";
import { ReplaceStep, type Transform } from "prosemirror-transform";
import type { Block, Document, Patch, TextRange } from "../../../api.js";
import { isSameShape, shapeOf } from "../../../blocks/shapes.js";
import { mapBack } from "../../shared/selection.js";
import { flatten, flattenBlocks, isOneBlock } from "../mapping/flatten.js";
import { blockImage, inlineNodes } from "../mapping/inline.js";
import { type Rendering, render } from "../mapping/render.js";
import { hasUniqueAttributes, withUniqueValues } from "../mapping/unique.js";
import type { Layout, Counterpart, Window } from "./layout.js";
import { replaceContent, replacing, spliced } from "./steps.js";
import { showTyping } from "./typing.js";

const BOM = "\uFEFF";
/** More changes than this are drawn as one, since finding each takes a pass over the top-level nodes. */
const MAX_CHANGES = 64;

/** One transaction's worth of drawing. It keeps `layout` matched to `tr.doc`. */
export class Redraw {
  readonly #tr: Transform;
  readonly #doc: Document;
  readonly #layout: Layout;
  readonly #trailing: Node | undefined;

  constructor(tr: Transform, doc: Document, layout: Layout, trailing: Node | undefined) {
    this.#tr = tr;
    this.#doc = doc;
    this.#layout = layout;
    this.#trailing = trailing;
  }

  /** Shows the document in place of whatever the editor has. */
  replaceAll(): void {
    const { doc: top } = this.#tr;
    const content = this.#withUniqueValues(this.#renderAll());
    if (!content.eq(top.content))
      this.#tr.step(new ReplaceStep(0, top.content.size, new Slice(content, 0, 0)));
  }

  /**
   * `patch` leads from the editor's text to the document's. Beside its edits, `stale` in the first and `formatted`
   * in the second may look different.
   */
  update(patch: Patch, stale: TextRange | undefined, formatted: TextRange[]): void {
    if (!stale && formatted.length === 0 && showTyping(this.#tr, this.#layout, patch)) return;
    this.#redraw(patch, stale, formatted);
    const { content } = this.#tr.doc;
    const repaired = this.#withUniqueValues(content);
    if (repaired !== content) replaceContent(this.#tr, 0, content, repaired);
  }

  #redraw(patch: Patch, stale: TextRange | undefined, formatted: TextRange[]): void {
    const edits = patch.edits();
    if (edits.length + formatted.length > MAX_CHANGES) return this.#updateAll();
    const unmapped = formatted.map(({ start, end }) => ({
      start: mapBack(patch, start),
      end: mapBack(patch, end),
    }));
    const changes = [...edits, ...unmapped, ...(stale ? [stale] : [])].sort((a, b) => a.start - b.start);
    if (!stale && this.#updateLines(patch, changes)) return;
    if (isOneBlock(this.#tr.doc)) return this.#updateAll();
    for (const window of this.#windowsAround(changes).reverse())
      if (!this.#updateWindow(patch, window)) return this.#updateAll();
  }

  /** For changes that each stay inside a line and leave its block alone. False, with nothing done, for others. */
  #updateLines(patch: Patch, changes: TextRange[]): boolean {
    const layout = this.#layout;
    const rows = new Set<number>();
    for (const { start, end } of changes) {
      const index = layout.rowAtOffset(start);
      const { isRegular, wide } = layout.row(index);
      if (!isRegular || wide || start < layout.startOffset(index) || end > layout.endOffset(index))
        return false;
      rows.add(index);
    }
    const updates = Array.from(rows, (index) => this.#planLine(patch, index));
    if (updates.includes(undefined)) return false;
    for (const update of updates.reverse()) update!();
    return true;
  }

  #planLine(patch: Patch, index: number): (() => void) | undefined {
    const [tr, layout] = [this.#tr, this.#layout];
    const { block, size } = layout.row(index);
    const [offset, position] = [layout.startOffset(index), layout.startPosition(index)];
    const [start, end] = [patch.mapOffset(offset, "before"), patch.mapOffset(offset + size, "after")];
    const line = this.#readLines(start, start)[0]!;
    if (line.start !== start || line.end !== end || !isSameShape(line, block!)) return undefined;

    const { parent, parentOffset } = tr.doc.resolve(position);
    if (line.delta.some(({ insert }) => blockImage(parent.type, insert))) return undefined;
    const before = parent.content.cut(parentOffset, parentOffset + size);
    const after = Fragment.fromArray(inlineNodes(parent.type, line.delta));
    const isValid = parent.type.validContent(
      spliced(parent.content, parentOffset, parentOffset + size, after),
    );
    if (!isValid || after.size !== end - start) return undefined;

    return () => {
      layout.grow(index, after.size - size);
      // Comparing the texts cannot tell where among equal letters one was typed, but the patch can.
      const edit = patch.onlyEdit;
      if (edit && edit.start >= offset && edit.end <= offset + size) {
        const [from, to] = [edit.start - offset, edit.end - offset];
        const inserted = after.cut(from, from + edit.text.length);
        if (spliced(before, from, to, inserted).eq(after))
          return void tr.step(replacing(tr.doc, position + from, position + to, new Slice(inserted, 0, 0)));
      }
      replaceContent(tr, position, before, after);
    };
  }

  /** With a neighbour on each side, since a line may join the block or the list beside it. */
  #windowsAround(changes: TextRange[]): Window[] {
    const [{ doc: top }, layout] = [this.#tr, this.#layout];
    const indexAt = (offset: number) =>
      top.resolve(layout.startPosition(layout.rowAtOffset(offset))).index(0);
    const windows: Window[] = [];
    for (const { start, end } of changes) {
      // An edit inside a CRLF changes the line above it.
      const isInLineEnd = start < layout.startOffset(layout.rowAtOffset(start));
      const { first, last } = layout.window(top, indexAt(start - Number(isInLineEnd)), indexAt(end) + 1);
      let window = layout.window(top, first - 1, last + 1);
      for (let above; (above = windows.at(-1)) && above.last >= window.first; windows.pop())
        window = layout.window(top, Math.min(above.first, window.first), Math.max(above.last, window.last));
      windows.push(window);
    }
    return windows;
  }

  /** False, with nothing done, if the top node's rules make the rest of it depend on this window. */
  #updateWindow(patch: Patch, window: Window): boolean {
    const [tr, layout] = [this.#tr, this.#layout];
    const { first, last, from, to, firstRow, lastRow } = window;
    const { doc: top } = tr;
    const isFollowed = last < top.childCount;
    const start = first > 0 ? patch.mapOffset(layout.startOffset(firstRow), "before") : 0;
    const end = isFollowed ? patch.mapOffset(layout.endOffset(lastRow - 1), "after") : this.#doc.length;
    const match = top.contentMatchAt(first);
    if (match.edgeCount === 0) return false;
    const blocks = this.#readLines(start, end);
    const rendering = render(top.type, blocks, { match, isFollowed, trailing: this.#trailing });
    if (isFollowed && rendering.match !== match.matchFragment(top.content, first, last)) return false;

    const { content } = rendering;
    if (first === 0) layout.hidden = blocks[0]!.start;
    const counterparts = counterpartsOf(
      rendering,
      first > 0 ? start - layout.row(firstRow).lead : layout.hidden,
    );
    layout.replace(window, flattenBlocks(content, from), counterparts, content.size - (to - from));
    replaceContent(tr, from, top.content.cut(from, to), content);
    return true;
  }

  #updateAll(): void {
    replaceContent(this.#tr, 0, this.#tr.doc.content, this.#renderAll());
  }

  #renderAll(): Fragment {
    const [{ doc: top }, layout] = [this.#tr, this.#layout];
    const blocks = this.#readLines(0, this.#doc.length);
    const rendering = render(top.type, blocks, { trailing: this.#trailing });
    layout.hidden = blocks[0]!.start;
    const lines = flatten(top.copy(rendering.content));
    layout.replace(
      { firstRow: 0, lastRow: layout.count },
      lines,
      counterpartsOf(rendering, layout.hidden),
      0,
    );
    return rendering.content;
  }

  /** `content` is all of the top node's, as `layout` has it. */
  #withUniqueValues(content: Fragment): Fragment {
    const [doc, layout] = [this.#doc, this.#layout];
    if (!hasUniqueAttributes(this.#tr.doc.type.schema)) return content;
    return withUniqueValues(content, (position, { isInline }) => {
      const isStored = doc.length > 0 && layout.row(layout.rowAtPosition(position)).block !== undefined;
      // An embed is a character, and a block is on the line end before it.
      const cursor = doc.getCursor(layout.offsetAt(position), isInline ? "after" : "before");
      return isStored ? String(cursor) : `${cursor} ${layout.seed}`;
    });
  }

  /** Without a byte-order mark. */
  #readLines(start: number, end: number): Block[] {
    const blocks = this.#doc.blocks(start, end);
    const [line, piece] = [blocks[0]!, blocks[0]!.delta[0]];
    if (line.start === 0 && typeof piece?.insert === "string" && piece.insert.startsWith(BOM)) {
      line.start = 1;
      if (!(piece.insert = piece.insert.slice(1))) line.delta.shift();
    }
    return blocks;
  }
}

/** `end` is where the line above the first one ends. */
function counterpartsOf({ origins }: Rendering, end: number): Counterpart[] {
  return origins.map(({ piece, parents }) => {
    if (!piece) return { lead: 0, block: undefined, parents, isRegular: false };
    const line = piece.block as Block;
    const lead = piece.isLater ? 0 : line.start - end;
    end = line.end;
    return { lead, block: shapeOf(line), parents, isRegular: !piece.isIrregular };
  });
}
