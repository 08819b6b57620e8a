// What a toolbar can do with blocks.

import type { Attributes, Block, BlockFields, Document } from "../../../api.js";
import { sameJson } from "../../../blocks/same-json.js";
import { ITEM_TYPES, PARAGRAPH, type Shape } from "../../../blocks/shapes.js";
import { lineAt, widen } from "../../../document/blocks/walk.js";
import { invalidArgument } from "../../shared/binding.js";
import { quote, setType, unquote } from "./block-types.js";
import type { Commands } from "./commands.js";
import { continues, itemDepth } from "./structure.js";
import { indent, makeList, outdent } from "./lists.js";

/** A rule, and a line after it for the caret. */
export const RULE_AND_LINE = { content: "\n", shapes: [{ ...PARAGRAPH, type: "horizontalRule" }, PARAGRAPH] };

export class BlockCommands {
  readonly #doc: Document;
  readonly #commands: Commands;

  constructor(doc: Document, commands: Commands) {
    this.#doc = doc;
    this.#commands = commands;
  }

  set(type: string, attributes: Attributes): void {
    if (/^(listItem|taskItem|table(Row|Cell|Header)?)$/.test(type))
      throw invalidArgument(
        `setBlock cannot make a ${type}; it takes a line's type, a kind of list or "blockquote"`,
      );
    if (type === "horizontalRule") return this.#commands.replace(this.#commands.range, RULE_AND_LINE);
    const doc = this.#doc;
    this.#commands.change(() => {
      const lines = this.#selected;
      if (ITEM_TYPES.has(type)) makeList(doc, lines, { type, attributes }, "list");
      else if (type !== "blockquote") setType(doc, lines, type, attributes);
      else if (!lines.every((line) => hasBlock(line, type))) quote(doc, lines);
    });
  }

  setFields(fields: BlockFields): void {
    const { type, attributes = {}, ...others } = fields;
    const { start, end } = this.#commands.range;
    this.#commands.change(() => {
      this.#doc.setBlock(start, end, type === undefined ? fields : others);
      if (type !== undefined) this.set(type, attributes);
    });
  }

  toggle(type: string, attributes: Attributes): void {
    if (!this.#selected.every((line) => hasBlock(line, type, attributes))) return this.set(type, attributes);
    this.#commands.change(() => {
      if (type === "blockquote") unquote(this.#doc, this.#selected);
      else if (!ITEM_TYPES.has(type)) setType(this.#doc, this.#selected, "paragraph");
      else while (outdent(this.#doc, this.#selected));
    });
  }

  indent(): boolean {
    return this.#attempt(indent);
  }

  outdent(): boolean {
    return this.#attempt(outdent);
  }

  /** Ticks or unticks a task at an offset: the one inside `level` others, or the innermost. False if there is none. */
  toggleTask(offset: number, level = -1): boolean {
    const line = lineAt(this.#doc, offset);
    const task = line.parents.filter(({ type }) => type === "taskItem").at(level);
    if (!task) return false;
    task.attributes.checked = task.attributes.checked !== true;
    this.#commands.change(() => this.#doc.setBlock(line.start, line.start, { parents: line.parents }));
    return true;
  }

  /** Every line of each paragraph, heading or code block that the selection touches. */
  get #selected(): Block[] {
    const { start, end } = this.#commands.range;
    return widen(this.#doc, this.#doc.blocks(start, end), continues);
  }

  #attempt(edit: (doc: Document, lines: Block[]) => boolean): boolean {
    let isDone = false;
    this.#commands.change(() => void (isDone = edit(this.#doc, this.#selected)));
    return isDone;
  }
}

/** Whether a line has this type and these attributes, or is in such a container. Of lists, the innermost counts. */
export function hasBlock(line: Shape, type: string, attributes: Attributes = {}): boolean {
  const list = line.parents[itemDepth(line) - 1];
  const candidates = ITEM_TYPES.has(type) ? [list] : [line, ...line.parents];
  return candidates.some(
    (block) =>
      block?.type === type &&
      Object.entries(attributes).every(([key, value]) => sameJson(block.attributes[key] ?? null, value)),
  );
}
