// The plain values that describe a document's structure. A block belongs to one line of the text.

import type { Attributes, Properties } from "./types.js";

/** Something that is not text, such as a picture. In the text it is one U+FFFC. */
export type Embed = { type: string; attributes: Attributes };

/** A line's formatted text and embeds. Equal neighbours of text are joined. */
export type BlockDelta = { insert: string | Embed; attributes?: Attributes }[];

/** A container around a line, such as a list item. Neighbouring lines with one `id` are in one container. */
export type BlockParent = { type: string; id: string; attributes: Attributes };

/** One line with its structure. */
export type Block = {
  start: number;
  /** Excludes the line end. */
  end: number;
  /** "paragraph" unless something else was set. */
  type: string;
  attributes: Attributes;
  /** Outermost first. */
  parents: BlockParent[];
  /** The line belongs to the block above: a code block's later line, or one after a hard break. */
  continues?: true;
  delta: BlockDelta;
};

/**
 * All the lines of a document. A converter gives the properties too, if its source has any, such as a file's front
 * matter. `new Document` and `updateBlocks` take those with the lines, but a copy of the array lacks them.
 */
export type Blocks<Line extends BlockInput = Block> = Line[] & { properties?: Properties };

/** A container to put a line in. Without an `id`, one is chosen. */
export type BlockParentInput = { type: string; id?: string; attributes?: Attributes };

/** The parts of a line's block that `setBlock` can change. */
export type BlockFields = {
  type?: string;
  attributes?: Attributes;
  parents?: readonly BlockParentInput[];
  continues?: boolean;
};

/** A line as `updateBlocks` and the converters take it. Every `Block` is one. What is left out is plain. */
export type BlockInput = BlockFields & {
  start?: number;
  end?: number;
  delta?: readonly { insert: string | { type: string; attributes?: Attributes }; attributes?: Attributes }[];
};
