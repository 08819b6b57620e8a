// A suggestion in words, such as: Replace “cold” with “warm”.

import type { Attributes, Document, Look, SuggestedFormat, Suggestion, TextRange } from "../api.js";
import { deltaText, type EmbedInput, sliceLine } from "../blocks/delta.js";
import { sameJson } from "../blocks/same-json.js";
import { withoutNulls } from "../document/blocks/fields.js";
import { linesIn } from "../document/blocks/walk.js";
import type { PanelContext } from "../panels/context.js";
import { excerpt } from "../panels/dom.js";
import { formattingChanges, nameOfEmbed, shown } from "../panels/formatting.js";
import type { ReviewStrings } from "./strings.js";

const MOST_DESCRIBED = { formats: 4, units: 160 };

export function describe(
  { strings, formats }: PanelContext<ReviewStrings>,
  doc: Document,
  suggestion: Suggestion,
): string[] {
  const quoted = (ranges: TextRange[]) => {
    const texts = ranges.slice(0, MOST_DESCRIBED.units).map((range) => textOf(strings, doc, range));
    return excerpt(texts.join(" … "), MOST_DESCRIBED.units);
  };
  const [old, text] = ["deleted", "inserted"].map((kind) =>
    quoted(suggestion.parts.filter((part) => part.kind === kind)),
  );
  const ofFormats = suggestion.formats.slice(0, MOST_DESCRIBED.formats).flatMap((format) => {
    const changes = formattingChanges(strings, ...looksOf(doc, format));
    const subject = quoted([format]) || "¶";
    return changes.length === 0
      ? strings.formatted(subject)
      : changes.map(([key, ...values]) => (strings[key] as (...all: string[]) => string)(subject, ...values));
  });
  // Where new text leads does not show in the text.
  const ofLinks = suggestion.parts
    .flatMap(({ kind, start, end }) => (kind === "inserted" ? doc.marks(start, end) : []))
    .flatMap((mark) => (mark.key === "link" ? strings.linked(quoted([mark]), shown(mark.value)) : []));
  const untold = suggestion.formats.length - MOST_DESCRIBED.formats;
  return [
    ...describeText(strings, suggestion, old!, text!),
    ...new Set([...ofLinks, ...ofFormats]),
    ...(untold > 0 ? [strings.moreChanges(formats.number(untold))] : []),
  ];
}

/** `old` and `text` are empty for white space, which is named. */
function describeText(
  strings: ReviewStrings,
  { deleted, inserted }: Suggestion,
  old: string,
  text: string,
): string[] {
  if (old && text) return [strings.replace(old, text)];
  // An empty line that is written on in a new block is replaced, and nothing is joined.
  if (text && /^\r?\n$/.test(deleted) && inserted.startsWith(deleted)) return [strings.add(text)];
  const blank = (space: string, ofLines: string, ofSpaces: string) =>
    /[\r\n]/.test(space) ? ofLines : ofSpaces;
  return [
    deleted && (old ? strings.delete(old) : blank(deleted, strings.deleteLineBreak, strings.deleteSpace)),
    inserted && (text ? strings.add(text) : blank(inserted, strings.addLineBreak, strings.addSpace)),
  ].filter(Boolean);
}

/** The start of a range, with each embed and rule by name. A line end is a sign, unless it goes with a whole line. */
function textOf(strings: ReviewStrings, doc: Document, { start, end }: TextRange): string {
  const range = { start, end: doc.getCursor(Math.min(end, start + 2 * MOST_DESCRIBED.units)).index };
  const nameOf = (embed: EmbedInput) => nameOfEmbed(strings, { attributes: {}, ...embed });
  const lines = linesIn(doc, range);
  const [first, last] = [lines[0]!, lines.at(-1)!];
  if (first.start < last.start && first.end === start && last.end === range.end) lines.shift();
  else if (first.start < last.start && first.start === start && last.start === range.end) lines.pop();
  const texts = lines.map((line) =>
    line.type === "horizontalRule"
      ? `[${strings.blockName(line.type, "")}]`
      : deltaText(sliceLine(line, range), nameOf),
  );
  return texts.join("").trim() && texts.join(" ¶ ");
}

/** How it looks now, and how it would. */
function looksOf(doc: Document, { start, end, marks, block, embed }: SuggestedFormat): [Look, Look] {
  const merged = (from: Attributes = {}, changes: Attributes = {}) => withoutNulls({ ...from, ...changes });
  const line = doc.blocks(start, start)[0]!;
  if (block) {
    const to = { ...line, ...block, attributes: merged(line.attributes, block.attributes) };
    return [{ block: line }, { block: to as typeof line }];
  }
  if (embed) {
    const from = sliceLine(line, { start, end })[0]?.insert;
    return typeof from === "object"
      ? [{ embed: from }, { embed: { ...from, attributes: merged(from.attributes, embed.attributes) } }]
      : [{}, {}];
  }
  // Some of the text may look so already.
  const differs = ({ attributes = {} }) => !sameJson(merged(attributes, marks), attributes);
  const { attributes } = doc.toDelta(start, end).find(differs) ?? {};
  return [{ attributes: attributes ?? {} }, { attributes: merged(attributes, marks) }];
}
