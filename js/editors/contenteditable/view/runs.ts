import type { Attributes, BlockDelta, Embed } from "../../../api.js";
import { type AllowAddress, linkAddress } from "../../../blocks/addresses.js";
import { EMBED } from "../../../blocks/delta.js";
import { LINE_END, MARK_TAGS } from "../../../blocks/inline.js";
import { FORMATS } from "../../shared/formats.js";

/** A stretch of one line with one set of marks. `start` counts from the start of the delta. */
export type TextRun = { text: string; start: number; attributes: Attributes; embed?: Embed };

export type Wrapper = { tag: string; href?: string };

const INNERMOST_FIRST = FORMATS.toReversed();
const UNMARKED: Attributes = Object.freeze({});
/** Most runs have no line end, and `test` is much quicker than `matchAll`, which copies its pattern. */
const HAS_LINE_END = /[\r\n]/;

/** The runs of each line of a delta, without the line ends. */
export function textRunsByLine(delta: BlockDelta): TextRun[][] {
  const lines: TextRun[][] = [[]];
  let offset = 0;
  let followsCr = false;
  for (const { insert, attributes = UNMARKED } of delta) {
    if (typeof insert !== "string") {
      lines.at(-1)!.push({ text: EMBED, start: offset++, attributes, embed: insert });
      followsCr = false;
      continue;
    }
    // A mark can end between the halves of a CRLF.
    let from = followsCr && insert.startsWith("\n") ? 1 : 0;
    const takeUpTo = (to: number) => {
      if (from < to) lines.at(-1)!.push({ text: insert.slice(from, to), start: offset + from, attributes });
    };
    for (const { index, 0: lineEnd } of HAS_LINE_END.test(insert) ? insert.matchAll(LINE_END) : []) {
      if (index < from) continue;
      takeUpTo(index);
      lines.push([]);
      from = index + lineEnd.length;
    }
    takeUpTo(insert.length);
    offset += insert.length;
    if (insert) followsCr = insert.endsWith("\r");
  }
  return lines;
}

/** The elements that show these marks, innermost first. A link that may not be followed has none. */
export function wrappersFor(attributes: Attributes, allowLink: AllowAddress): Wrapper[] {
  const wrappers: Wrapper[] = [];
  if (attributes === UNMARKED) return wrappers;
  for (const format of INNERMOST_FIRST) {
    if (!attributes[format]) continue;
    const href = format === "link" && linkAddress(attributes.link, allowLink);
    if (href) wrappers.push({ tag: MARK_TAGS.link, href });
    else if (format !== "link") wrappers.push({ tag: MARK_TAGS[format] });
  }
  return wrappers;
}
