// Which marks an HTML element gives its text. Its style outranks its tag: Google Docs wraps all that it
// copies in a <b> that is not bold.

import type { Attributes } from "../../api.js";
import type { Format } from "../shared/formats.js";
import type { Declarations } from "./html-styles.js";
import { safeHref } from "./links.js";

const TAGS: [Format, RegExp][] = [
  ["bold", /^(b|strong)$/],
  ["italic", /^(i|em)$/],
  ["underline", /^u$/],
  ["strike", /^(s|strike|del)$/],
  ["code", /^(code|kbd|samp|tt|pre)$/],
];

export function marksOf(element: Element, style: Declarations, inherited: Attributes): Attributes {
  const marks = { ...inherited };
  const set = (format: Format, isOn: boolean) => (isOn ? (marks[format] = true) : delete marks[format]);
  for (const [format, tags] of TAGS) if (tags.test(element.localName)) set(format, true);
  const href = element.localName === "a" && safeHref(element.getAttribute("href"));
  if (href) marks.link = href;

  const weight = style.get("font-weight");
  if (weight && weight !== "inherit") set("bold", weight.startsWith("bold") || Number(weight) >= 600);
  const slant = style.get("font-style");
  if (slant && slant !== "inherit") set("italic", /italic|oblique/.test(slant));

  const lines = style.get("text-decoration-line") ?? "";
  // A link's underline is only how links look.
  if (lines.includes("underline") && !marks.link) set("underline", true);
  if (lines.includes("line-through")) set("strike", true);
  // Word processors have no code element, only fonts.
  const font = element.localName === "span" ? style.get("font-family") : undefined;
  if (font && /monospace|courier|consolas/.test(font)) set("code", true);
  return marks;
}
