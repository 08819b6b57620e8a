import type { Attributes, BlockDelta, Embed } from "../../../api.js";
import { type AllowAddress, linkAddress } from "../../../blocks/addresses.js";
import { EMBED } from "../../../blocks/delta.js";
import { LINE_END, MARK_TAGS } from "../../../blocks/inline.js";
import { FORMATS } from "../../shared/formats.js";

/** A stretch of one line with one set of marks. `start` counts from the start of the delta. */
export type TextRun = { text: string; start: number; attributes: Attributes; embed?: Embed };

export type Wrapper = { tag: string; href?: string };

const INNERMOST_FIRST = FORMATS.toReversed();

/** The runs of each line of a delta, without the line ends. */
export function textRunsByLine(delta: BlockDelta): TextRun[][] {
  const lines: TextRun[][] = [[]];
  let offset = 0;
  let followsCr = false;
  for (const { insert, attributes = {} } of delta) {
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
    for (const { index, 0: lineEnd } of insert.matchAll(LINE_END)) {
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
  return INNERMOST_FIRST.filter((format) => attributes[format]).flatMap((format) => {
    if (format !== "link") return { tag: MARK_TAGS[format] };
    const href = linkAddress(attributes.link, allowLink);
    return href ? { tag: MARK_TAGS.link, href } : [];
  });
}
