import type { Delta } from "../../api.js";
import { invalid } from "../shared/binding.js";
import { runsByLine, type TextRun, wrappersFor } from "./runs.js";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
/** White space that HTML would drop or shorten, or that Word would mean as an empty line. */
const COLLAPSIBLE = /^ | $| {2}|[\t\f]|^\u00A0$/;

/** One paragraph for each line of a delta, such as `doc.toDelta()`. It needs no DOM. */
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
  return wrappersFor(attributes).reduce(
    (html, { tag, href }) => `<${tag}${href ? ` href="${escape(href)}"` : ""}>${html}</${tag}>`,
    escape(text),
  );
}

function escape(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character]!);
}
