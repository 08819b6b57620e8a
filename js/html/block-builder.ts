// Collects text into blocks, with white space and line breaks as a browser shows them.

import { LINE_END } from "../blocks/inline.js";
import { tooMany } from "../blocks/limits.js";
import { sameJson } from "../blocks/same-json.js";
import { provisionalParent } from "../blocks/tree.js";
import type { Block, BlockParent, Embed } from "../values/blocks.js";
import type { Attributes } from "../values/types.js";

/** A line's type or a container. Each container of the source is one such object. */
export type Typed = { type: string; attributes: Attributes };

/** What the elements around a piece of text say about it. */
export type TextContext = {
  /** Undefined outside any paragraph, heading or the like. */
  leaf?: Typed;
  parents: readonly Typed[];
  marks: Attributes;
  spaces: "collapse" | "keep lines" | "keep";
};

export class BlockBuilder {
  readonly #blocks: Block[] = [];
  readonly #maxLines: number;
  /** The line that text is added to, until something ends it. */
  #open: Block | undefined;
  /** Where the last line began. */
  #last: TextContext | undefined;
  #isAfterBreak = false;
  /** The marks of a space that shows only if more text follows on its line. */
  #space: Attributes | undefined;
  #containerCount = 0;

  constructor(maxLines: number) {
    this.#maxLines = maxLines;
  }

  get count(): number {
    return this.#blocks.length;
  }

  get lastParents(): readonly Typed[] {
    return this.#last?.parents ?? [];
  }

  text(text: string, context: TextContext): void {
    const lines = context.spaces === "collapse" ? [text] : text.split(LINE_END, this.#maxLines + 2);
    for (const [index, line] of lines.entries()) {
      if (index > 0) this.breakLine(context);
      if (context.spaces === "keep") this.insert(line, context);
      else this.#collapse(line, context);
    }
  }

  insert(insert: string | Embed, context: TextContext): void {
    if (!insert) return;
    const line = this.#lineAt(context);
    if (this.#space) append(line, " ", this.#space);
    this.#space = undefined;
    append(line, insert, context.marks);
  }

  /** A <br>. The next line exists only once something is in it. */
  breakLine(context: TextContext): void {
    const { delta, continues } = this.#lineAt(context);
    this.endBlock();
    // Google Docs writes an empty paragraph as a <br> between two others.
    this.#isAfterBreak =
      delta.length > 0 || continues === true || !!context.leaf || context.parents.length > 0;
  }

  endBlock(): void {
    // Word and Excel fill what is empty with one no-break space.
    const line = this.#open;
    if (
      line &&
      line.end === line.start + 1 &&
      line.delta[0]!.insert === "\u00A0" &&
      this.#last!.spaces !== "keep"
    ) {
      line.delta = [];
      line.end = line.start;
    }
    this.#open = this.#space = undefined;
    this.#isAfterBreak = false;
  }

  emptyBlock(context: TextContext): void {
    this.endBlock();
    this.#lineAt(context);
    this.endBlock();
  }

  finish(): Block[] {
    if (this.count === 0) this.#lineAt({ parents: [], marks: {}, spaces: "collapse" });
    this.endBlock();
    return this.#blocks;
  }

  #collapse(text: string, context: TextContext): void {
    const collapsed = text.replace(/[ \t\n\r\f]+/g, " ");
    if (collapsed.startsWith(" ") && this.#open) this.#space ??= context.marks;
    this.insert(collapsed.replace(/^ | $/g, ""), context);
    if (collapsed.endsWith(" ") && this.#open) this.#space ??= context.marks;
  }

  #lineAt(context: TextContext): Block {
    if (this.#open) return this.#open;
    if (this.count === this.#maxLines) throw tooMany("lines", this.#maxLines);
    const above = this.#blocks.at(-1);
    const start = above ? above.end + 1 : 0;
    const { type = "paragraph", attributes = {} } = context.leaf ?? {};
    const parents = this.#identify(context.parents);
    // Pages often put each line of code in an element of its own.
    const isMoreCode =
      type === "codeBlock" && context.leaf === this.#last?.leaf && parents.at(-1) === above!.parents.at(-1);
    const continues = (this.#isAfterBreak || isMoreCode) && { continues: true as const };
    this.#open = { start, end: start, type, attributes: { ...attributes }, parents, ...continues, delta: [] };
    this.#blocks.push(this.#open);
    this.#last = context;
    return this.#open;
  }

  #identify(containers: readonly Typed[]): BlockParent[] {
    const above = this.#blocks.at(-1)?.parents ?? [];
    let isShared = true;
    return containers.map((container, depth) => {
      isShared &&= container === this.lastParents[depth];
      const { type, attributes } = container;
      return isShared ? above[depth]! : provisionalParent(type, attributes, ++this.#containerCount);
    });
  }
}

function append(line: Block, content: string | Embed, marks: Attributes): void {
  const insert = typeof content === "string" ? content.toWellFormed() : content;
  // What looks like marks in a code block is its syntax colouring.
  const attributes = line.type === "codeBlock" ? {} : marks;
  const last = line.delta.at(-1);
  line.end += typeof insert === "string" ? insert.length : 1;
  if (
    typeof insert === "string" &&
    typeof last?.insert === "string" &&
    sameJson(last.attributes ?? {}, attributes)
  ) {
    last.insert += insert;
  } else
    line.delta.push(
      Object.keys(attributes).length > 0 ? { insert, attributes: { ...attributes } } : { insert },
    );
}
