import type { Delta } from "../../../api.js";
import { COLLAPSIBLE, escape } from "../../../html/to-html.js";
import { invalid } from "../../shared/binding.js";
import { runsByLine, type TextRun, wrappersFor } from "../view/runs.js";

/**
 * One paragraph for each line of a delta, such as `doc.toDelta()`, with the formats that `fromHTML` reads. It needs
 * no DOM. `varve/html` also writes blocks.
 */
export function toHTML(delta: Delta): string {
  if (!Array.isArray(delta) || delta.some((step) => typeof step?.insert !== "string")) {
    throw invalid("toHTML takes a delta of inserted text, such as doc.toDelta()");
  }
  return runsByLine(delta).map(paragraph).join("");
}

function paragraph(runs: TextRun[]): string {
  const keepsSpaces = COLLAPSIBLE.test(runs.map(({ text }) => text).join(""));
  return `<p${keepsSpaces ? ' style="white-space:pre-wrap"' : ""}>${runs.map(inline).join("") || "<br>"}</p>`;
}

function inline({ text, attributes }: TextRun): string {
  return wrappersFor({ ...attributes, subscript: null, superscript: null }).reduce(
    (html, { tag, href }) => `<${tag}${href ? ` href="${escape(href)}"` : ""}>${html}</${tag}>`,
    escape(text),
  );
}
