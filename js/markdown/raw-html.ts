// HTML inside Markdown. What the HTML reader would drop, such as the end of `List<String>`, is kept as text.

import { fitsDocument } from "../blocks/limits.js";
import { tagSet } from "../html/elements.js";
import type { Loss } from "../html/losses.js";
import { BLOCK_TAGS } from "../html/meaning.js";
import { inlineHTML } from "../html/to-html.js";
import { COMMENT } from "./syntax.js";

const INLINE_TAGS =
  tagSet(`a abbr b bdi bdo big br cite code col colgroup del dfn em font i img input ins kbd label
  mark picture q rp rt ruby s samp small source span strike strong sub sup time tt u var wbr math annotation mfrac mi
  mn mo mroot mrow msqrt msub msubsup msup mtext semantics`);

/** Those that a document has a form for. */
const KEPT_TAGS =
  tagSet(`a b blockquote br code del em h1 h2 h3 h4 h5 h6 hr i img input li ol p pre s strike strong sub sup
  table tbody td th thead tr u ul`);

/** A whole tag, as CommonMark defines it. */
const TAG =
  /<\/?([a-z][a-z\d-]*)(?:\s+[a-z_:][\w.:-]*(?:\s*=\s*(?:[^\s"'=<>`]+|'[^'<]*'|"[^"<]*"))?){0,100}\s*\/?>/iy;

/** Keeps the known tags, makes an embed of each comment, and escapes every other "<". */
export function filterHTML(html: string, onLoss: (loss: Loss) => void): string {
  const lastCommentEnd = html.lastIndexOf("-->");
  let filtered = "";
  let done = 0;
  for (let start = html.indexOf("<"); start >= 0; start = html.indexOf("<", done)) {
    filtered += html.slice(done, start);
    if (html.startsWith("<!--", start) && start + 2 <= lastCommentEnd) {
      done = html.indexOf("-->", start + 2) + 3;
      filtered += commentHTML(html.slice(start + 4, done - 3), onLoss);
      continue;
    }
    TAG.lastIndex = start;
    const [tag = "", name = ""] = TAG.exec(html) ?? [];
    const isKnown = BLOCK_TAGS.has(name.toLowerCase()) || INLINE_TAGS.has(name.toLowerCase());
    const isOwn = tag.includes("data-varve-") || tag.startsWith("</");
    if (tag && !isOwn && !KEPT_TAGS.has(name.toLowerCase())) onLoss("tags");
    filtered += isKnown ? tag : "&lt;";
    done = start + (isKnown ? tag.length : 1);
  }
  return filtered + html.slice(done);
}

function commentHTML(text: string, onLoss: (loss: Loss) => void): string {
  const fits = fitsDocument({ text });
  if (!fits) onLoss("comments");
  // An empty one only parts two lists, which the writer does in its own way.
  if (!fits || text.trim() === "") return "";
  return inlineHTML({ type: COMMENT, attributes: { text } });
}
