// Markdown may hold HTML anywhere, so it is rendered as HTML and handed to that reader.

import { READ_LIMITS, type ReadLimits, checkSource } from "../blocks/limits.js";
import { withProperties } from "../blocks/properties.js";
import { parseBlocks } from "../html/from-html.js";
import { lossReporter, type ReadOptions } from "../html/losses.js";
import type { Blocks } from "../values/blocks.js";
import { readFrontMatter } from "./front-matter.js";
import { createParser } from "./parser.js";
import { Reading } from "./reading.js";

/** What `fromMarkdown` takes. */
export interface FromMarkdownOptions extends ReadOptions {
  /** Reads a single line end as a break, as most note apps do. Default: false, with which it is a space. */
  breaks?: boolean;
}

let parser: ReturnType<typeof createParser> | undefined;

/**
 * Reads Markdown as blocks, for `doc.updateBlocks`. There is always at least one block. Front matter becomes the
 * array's `properties`, which a document takes with it. Syntax that Varve does not draw, such as footnotes and
 * formulas, is kept as text that `toMarkdown` writes back as it was.
 *
 * ```js
 * doc.updateBlocks(fromMarkdown("# Monday\n\n- [x] Water the plants"));
 * ```
 *
 * @throws `INVALID_ARGUMENT` if `markdown` is no string, and `LIMIT_EXCEEDED` past 20 million units or a
 * million elements or lines.
 */
export function fromMarkdown(markdown: string, options?: FromMarkdownOptions): Blocks {
  return readMarkdown(markdown, READ_LIMITS, options);
}

/** `fromMarkdown`, within other limits. */
export function readMarkdown(markdown: string, limits: ReadLimits, options?: FromMarkdownOptions): Blocks {
  const onLoss = lossReporter(options);
  const { body, properties } = readFrontMatter(
    checkSource("markdown", markdown).replace(/\r\n?/g, "\n"),
    onLoss,
  );
  const reading = new Reading((parser ??= createParser()), limits, {
    breaks: options?.breaks === true,
    onLoss,
  });
  return withProperties(parseBlocks(reading.toHTML(body), limits, onLoss), properties);
}
