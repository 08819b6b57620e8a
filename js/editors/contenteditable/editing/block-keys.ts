// What Enter, Backspace, Delete, Tab and the arrows do where there are blocks.

import type { Block, Document } from "../../../api.js";
import { isItem, isPlain, isTablePart, PARAGRAPH, type Shape } from "../../../blocks/shapes.js";
import { lineAbove, lineAt, lineBelow, widen } from "../../../document/blocks/walk.js";
import { caretAt } from "../../shared/selection.js";
import type { BlockCommands } from "./block-commands.js";
import { setType, unquote } from "./block-types.js";
import type { Commands } from "./commands.js";
import { write } from "./content.js";
import { deleteJoining } from "./joining.js";
import { contentStart, continues, isEmpty, isFixed, isIn, linesBelow, setShape } from "./structure.js";
import { outdent } from "./lists.js";

const HARD_BREAK = { content: "\n", shapes: [PARAGRAPH, { ...PARAGRAPH, continues: true as const }] };

/** A member that returns false has done nothing, and leaves its key to the browser. */
export class BlockKeys {
  readonly #doc: Document;
  readonly #commands: Commands;
  readonly #blocks: BlockCommands;

  constructor(doc: Document, commands: Commands, blocks: BlockCommands) {
    this.#doc = doc;
    this.#commands = commands;
    this.#blocks = blocks;
  }

  /** On an empty line, it leaves an item or a quote. The second empty line at its end leaves a code block. */
  enter(): void {
    const [doc, line] = [this.#doc, this.#lineOfCaret];
    if (line && isEmpty(line)) {
      const above = lineAbove(doc, line);
      const isAlone = !continues(above, line) && !continues(line, lineBelow(doc, line));
      if (line.type === "paragraph" && isAlone && this.#lift(line, true)) return;
      const endsCode = line.type === "codeBlock" && !continues(line, lineBelow(doc, line));
      if (endsCode && continues(above, line) && isEmpty(above!) && above!.continues)
        return this.#join(above!, line, { ...PARAGRAPH, parents: line.parents });
    }
    this.#commands.type(this.#commands.range, "\n");
  }

  hardBreak(): void {
    this.#commands.replace(this.#commands.range, HARD_BREAK, { group: true });
  }

  /** Ctrl+Enter ticks a task, or starts a paragraph below a code block or a table. */
  tickOrLeave(): boolean {
    const line = lineAt(this.#doc, this.#commands.range.end);
    return this.#addParagraph(line, "below") || this.#blocks.toggleTask(line.start);
  }

  /** At the start of a block, it first takes away the block's kind, and only then joins it to the line above. */
  backspace(): boolean {
    const [doc, line] = [this.#doc, this.#lineOfCaret];
    if (!line || this.#commands.range.start > contentStart(line)) return false;
    const above = lineAbove(doc, line);
    const isUnderBlank = above !== undefined && isPlain(above) && isEmpty(above) && line.parents.length === 0;
    const hasKind = /^(heading|codeBlock|horizontalRule)$/.test(line.type) && !continues(above, line);
    if (hasKind && !(isUnderBlank && !isEmpty(line)))
      this.#commands.change(() => setType(doc, widen(doc, [line], continues), "paragraph"));
    else if (this.#lift(line, false)) return true;
    else if (above) this.#joinUnlessFixed(above, line);
    else if (isEmpty(line) && !lineBelow(doc, line))
      this.#commands.change(() => setShape(doc, line, PARAGRAPH));
    return true;
  }

  deleteForward(): boolean {
    const line = this.#lineOfCaret;
    if (!line || this.#commands.range.start < line.end) return false;
    const below = lineBelow(this.#doc, line);
    if (below) this.#joinUnlessFixed(line, below);
    return true;
  }

  /** Nests or lifts list items, or else goes to the next or previous cell. */
  tab(isBackward: boolean): boolean {
    if (isBackward ? this.#blocks.outdent() : this.#blocks.indent()) return true;
    const doc = this.#doc;
    const line = lineAt(doc, this.#commands.range.start);
    const [cell, table] = [line.parents.findLast(isTablePart), line.parents.find(isTablePart)];
    if (!cell) return false;
    const lines = widen(doc, [line], (upper, lower) => isIn(upper, cell) && isIn(lower, cell));
    const next = isBackward ? lineAbove(doc, lines[0]!) : lineBelow(doc, lines.at(-1)!);
    if (!isIn(next, table)) return false;
    this.#commands.change(() => caretAt(next!.end));
    return true;
  }

  /** An arrow at an end of the document, where a code block, a rule or a table leaves no other way out. */
  passEdge(side: "above" | "below"): boolean {
    const line = this.#lineOfCaret;
    const caret = this.#commands.range.start;
    if (!line || (side === "below" ? caret < this.#doc.length : line.start > 0 || caret > contentStart(line)))
      return false;
    return this.#addParagraph(line, side);
  }

  get #lineOfCaret(): Block | undefined {
    const { start, end } = this.#commands.range;
    return start === end ? lineAt(this.#doc, start) : undefined;
  }

  /** Takes an item's first line out a level, and a quote's first line, or any of its lines, out of the quote. */
  #lift(line: Block, isAnyLineOfQuote: boolean): boolean {
    const [doc, holder] = [this.#doc, line.parents.at(-1)];
    const isFirst = !isIn(lineAbove(doc, line), holder);
    if (isItem(holder) && isFirst) this.#commands.change(() => void outdent(doc, [line]));
    else if (holder?.type === "blockquote" && (isFirst || isAnyLineOfQuote))
      this.#commands.change(() => unquote(doc, widen(doc, [line], continues)));
    else return false;
    return true;
  }

  #joinUnlessFixed(upper: Block, lower: Block): void {
    const [upperHolder, lowerHolder] = [upper, lower].map(({ parents }) => parents.findLast(isFixed));
    const isSpare = (line: Block, holder: typeof upperHolder, other: Block) =>
      isEmpty(line) && (!holder || isIn(other, holder));
    // An empty line above text simply goes, and so does one beside a table.
    const isBlank = isPlain(upper) || upper.type === "horizontalRule";
    if (
      isSpare(upper, upperHolder, lower) &&
      (isBlank || !isEmpty(lower) || upperHolder?.id !== lowerHolder?.id)
    )
      this.#join(upper, lower, continues(upper, lower) ? upper : lower);
    else if (upperHolder?.id === lowerHolder?.id || isSpare(lower, lowerHolder, upper))
      this.#join(upper, lower, upper);
  }

  #join(first: Block, last: Block, shape: Shape): void {
    const joined = { start: first.end, end: last.start, first, last, shape };
    this.#commands.change(() => {
      deleteJoining(this.#doc, joined);
      return caretAt(joined.start);
    }, true);
  }

  #addParagraph(line: Block, side: "above" | "below"): boolean {
    const doc = this.#doc;
    const depth = line.parents.findIndex(isFixed);
    if (depth < 0 && line.type !== "codeBlock" && line.type !== "horizontalRule") return false;
    const paragraph = { ...PARAGRAPH, parents: depth < 0 ? line.parents : line.parents.slice(0, depth) };
    const isPart = (other: Block) => (depth < 0 ? continues(line, other) : isIn(other, line.parents[depth]));
    const edge = side === "above" ? line : (linesBelow(doc, line, isPart).at(-1) ?? line);
    const offset = side === "above" ? contentStart(edge) : edge.end;
    this.#commands.change(() => {
      const content = this.#commands.lineBreakAt(offset);
      const shapes = side === "above" ? [paragraph, edge] : [edge, paragraph];
      write(doc, { start: offset, end: offset, first: edge }, { content, shapes }, { knowsBlocks: true });
      return caretAt(side === "above" ? offset : offset + content.length);
    });
    return true;
  }
}
