// Writing a document with its pending suggestions in it: CriticMarkup in Markdown, and <ins> and <del> in HTML.
//
// The converters know nothing of suggestions. They are given text with stand-ins, which then become the markup.

import { sliceLine } from "../blocks/delta.js";
import type { Suggestion, SuggestedText } from "../document/suggestion.js";
import type { Block, BlockDelta } from "../values/blocks.js";

type Kind = SuggestedText["kind"];
type Edges = Record<Kind, [open: string, close: string]>;

const MARKUP: Record<"markdown" | "html", Edges> = {
  markdown: { inserted: ["{++", "++}"], deleted: ["{--", "--}"] },
  html: { inserted: ["<ins>", "</ins>"], deleted: ["<del>", "</del>"] },
};
/** Outermost first. */
const KINDS: Kind[] = ["inserted", "deleted"];
/** Where a user's own text would read as CriticMarkup. */
const LOOK_ALIKES = /(?<=\{)(?=\+\+|--|~~|>>|==)|(?<=\+\+|--)(?=\})/g;
const FIRST_PRIVATE_USE = 0xf0000;

export function writeInline(
  blocks: Block[],
  suggestions: Suggestion[],
  format: keyof typeof MARKUP,
  write: (blocks: Block[]) => string,
): string {
  const standIns = unusedEdges(JSON.stringify([blocks, write([])]));
  const parts = suggestions.flatMap(({ parts }) => parts);
  let text = write(withEdges(blocks, parts, standIns, format === "markdown"));
  if (format === "markdown") text = text.replace(LOOK_ALIKES, "\\");
  for (const kind of KINDS) {
    const [open, close] = standIns[kind];
    text = text.replaceAll(close + open, "");
    text = text.replaceAll(open, MARKUP[format][kind][0]).replaceAll(close, MARKUP[format][kind][1]);
  }
  return text;
}

/** Each piece is enclosed by itself, so that the markup nests inside its marks. Only `spansLines` can enclose a line end. */
function withEdges(blocks: Block[], parts: SuggestedText[], edges: Edges, spansLines: boolean): Block[] {
  const turns = parts.flatMap(({ start, end, kind }) => [
    { at: start, kind, step: 1 },
    { at: end, kind, step: -1 },
  ]);
  turns.sort((a, b) => b.at - a.at);
  const depths = { inserted: 0, deleted: 0 };
  /** What encloses the unit at an offset. The offsets must ascend. */
  const edgesAt = (offset: number): [open: string, close: string] => {
    for (let turn; (turn = turns.at(-1)) && turn.at <= offset; turns.pop()) depths[turn.kind] += turn.step;
    const pairs = KINDS.filter((kind) => depths[kind] > 0).map((kind) => edges[kind]);
    return [pairs.map(([open]) => open).join(""), pairs.reduce((all, [, close]) => close + all, "")];
  };

  let carried = "";
  return blocks.map((line, index) => {
    const delta: BlockDelta = [{ insert: carried }];
    for (let start = line.start, end; start < line.end; start = end) {
      const [open, close] = edgesAt(start);
      end = Math.min(line.end, turns.at(-1)?.at ?? Infinity);
      for (const piece of sliceLine(line, { start, end }))
        delta.push({ ...piece, insert: open }, piece, { ...piece, insert: close });
    }
    const isBesideRule = [line, blocks[index + 1]].some((each) => each?.type === "horizontalRule");
    const [open, close] = isBesideRule ? ["", ""] : edgesAt(line.end);
    carried = spansLines ? close : "";
    delta.push({ insert: spansLines ? open : open + close });
    return { ...line, delta: delta.filter(({ insert }) => insert !== "") };
  });
}

function unusedEdges(content: string): Edges {
  const used = new Set(content.match(/\p{Co}/gu));
  let code = FIRST_PRIVATE_USE;
  const next = (): string => {
    const character = String.fromCodePoint(code++);
    return used.has(character) ? next() : character;
  };
  return { inserted: [next(), next()], deleted: [next(), next()] };
}
