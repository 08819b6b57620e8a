// HTML inside Markdown. What the HTML reader would drop, such as the end of `List<String>`, is kept as text.

import { tagSet } from "../html/elements.js";
import { BLOCK_TAGS } from "../html/meaning.js";

const INLINE_TAGS =
  tagSet(`a abbr b bdi bdo big br cite code col colgroup del dfn em font i img input ins kbd label
  mark picture q rp rt ruby s samp small source span strike strong sub sup time tt u var wbr math annotation mfrac mi
  mn mo mroot mrow msqrt msub msubsup msup mtext semantics`);

/** A whole tag, as CommonMark defines it. */
const TAG =
  /<\/?([a-z][a-z\d-]*)(?:\s+[a-z_:][\w.:-]*(?:\s*=\s*(?:[^\s"'=<>`]+|'[^'<]*'|"[^"<]*"))?){0,100}\s*\/?>/iy;

/** Keeps the known tags, drops comments, and escapes every other "<". */
export function filterHTML(html: string): string {
  const lastCommentEnd = html.lastIndexOf("-->");
  let filtered = "";
  let done = 0;
  for (let start = html.indexOf("<"); start >= 0; start = html.indexOf("<", done)) {
    filtered += html.slice(done, start);
    if (html.startsWith("<!--", start) && start + 2 <= lastCommentEnd) {
      done = html.indexOf("-->", start + 2) + 3;
      continue;
    }
    TAG.lastIndex = start;
    const [tag = "", name = ""] = TAG.exec(html) ?? [];
    const isKnown = BLOCK_TAGS.has(name.toLowerCase()) || INLINE_TAGS.has(name.toLowerCase());
    filtered += isKnown ? tag : "&lt;";
    done = start + (isKnown ? tag.length : 1);
  }
  return filtered + html.slice(done);
}
