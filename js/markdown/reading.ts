// One reading of some Markdown: what markdown-it's rules share while they work on it.

import type { MarkdownIt } from "markdown-it";
import type { ReadLimits } from "../blocks/limits.js";
import { parseBlocks } from "../html/from-html.js";
import type { Loss } from "../html/losses.js";
import { type Counters, startCounting } from "./counting.js";
import { isHarmless } from "./harmless.js";
import { toMarkdown } from "./to-markdown.js";
import { sourceHTML } from "./verbatim.js";

type Definitions = Record<string, { href: string; title: string }>;

export class Reading {
  [key: string | symbol]: unknown;
  readonly count: Counters;
  /** Whether a single line end is a break. */
  readonly breaks: boolean;
  readonly onLoss: (loss: Loss) => void;
  /** Whether this reads only one stretch of syntax that Varve does not draw. */
  readonly isInStretch: boolean;
  /** markdown-it puts the definitions of links here. */
  declare references?: Definitions;
  readonly #parser: MarkdownIt;
  readonly #limits: ReadLimits;
  readonly #verbatim: string[] = [];

  constructor(
    parser: MarkdownIt,
    limits: ReadLimits,
    { breaks, onLoss }: Pick<Reading, "breaks" | "onLoss">,
    outer?: Reading,
  ) {
    this.count = outer?.count ?? startCounting(limits);
    this.breaks = breaks;
    this.onLoss = onLoss;
    this.isInStretch = outer !== undefined;
    this.#parser = parser;
    this.#limits = limits;
  }

  toHTML(markdown: string): string {
    for (let end = -1; (end = markdown.indexOf("\n", end + 1)) >= 0;) this.count.lines(1);
    return this.#parser.render(markdown, this) + this.#keptDefinitions(markdown);
  }

  noteVerbatim(source: string): void {
    this.count.text(source.length);
    this.#verbatim.push(source);
  }

  /** Reads a stretch by itself, with its line ends. It counts as part of this reading once it is accepted. */
  tryStretch(source: string): { html: string; isFaithful: boolean; accept(): void } {
    const [losses, { breaks }] = [new Set<Loss>(), this];
    const inner = new Reading(
      this.#parser,
      this.#limits,
      { breaks, onLoss: (loss) => losses.add(loss) },
      this,
    );
    const html = inner.toHTML(source);
    const isFaithful = toMarkdown(parseBlocks(html, this.#limits), { breaks }) === `${source}\n`;
    const accept = () => {
      this.#verbatim.push(inner.#verbatim.join("\n"));
      for (const loss of losses) this.onLoss(loss);
    };
    return { html, isFaithful, accept };
  }

  /** A link that is read has its address, but one in verbatim text still needs its definition. */
  #keptDefinitions(markdown: string): string {
    const { references = {} } = this;
    const { normalizeReference } = this.#parser.utils;
    const labelsIn = (text: string) => Array.from(text.matchAll(/\[([^[\]]+)\](:?)/g));
    if (Object.keys(references).length === 0) return "";
    const lines = new Map<string, string>();
    for (const [, label] of labelsIn(this.#verbatim.join("\n"))) {
      const { href, title } = references[normalizeReference(label!)] ?? {};
      const line =
        href &&
        `[${label}]: ${/\s/.test(href) ? `<${href}>` : href}${title ? ` ${JSON.stringify(title)}` : ""}`;
      if (line && isHarmless(line)) lines.set(normalizeReference(label!), line);
    }
    const used = new Set(
      labelsIn(markdown).flatMap(([, label, colon]) => (colon ? [] : normalizeReference(label!))),
    );
    if (Object.keys(references).some((label) => !used.has(label))) this.onLoss("linkDefinition");
    return lines.size > 0 ? sourceHTML(this.#parser, [...lines.values()].join("\n")) : "";
  }
}
