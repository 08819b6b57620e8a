// HTML for an editor without blocks. js/html reads and writes it; this only leaves the structure out.

import type { Attributes, Block, Delta } from "../../../api.js";
import { sameJson } from "../../../blocks/same-json.js";
import { fromDOM } from "../../../html/from-dom.js";
import { toHTML as blocksToHTML } from "../../../html/to-html.js";
import { invalidArgument } from "../../shared/binding.js";
import { textRunsByLine } from "../view/runs.js";
import { parseHTML } from "./parse-html.js";

/**
 * The text of some HTML, with its bold, italic, underline, strike, code and safe links. `varve/html` also keeps
 * its structure.
 *
 * @throws DOM_UNAVAILABLE outside a browser, and LIMIT_EXCEEDED past 20 million units.
 */
export function fromHTML(html: string): Delta {
  if (typeof html !== "string") throw invalidArgument(`fromHTML takes a string, not ${typeof html}`);
  const delta: Delta = [];
  const add = (insert: string, attributes: Attributes = {}) => {
    const last = delta.at(-1);
    if (last && sameJson(last.attributes ?? {}, attributes)) last.insert += insert;
    else delta.push(Object.keys(attributes).length > 0 ? { insert, attributes } : { insert });
  };
  const lines = fromDOM(parseHTML(html)).filter(isText);
  for (const [index, line] of lines.entries()) {
    if (index > 0) add(startsCellBeside(lines[index - 1]!, line) ? "\t" : "\n");
    for (const { insert, attributes } of line.delta)
      if (typeof insert === "string")
        add(insert, line.type === "codeBlock" ? { code: true } : flatMarks(attributes));
  }
  return delta;
}

/**
 * One paragraph for each line of a delta, such as `doc.toDelta()`, with the formats that `fromHTML` reads. It needs
 * no DOM. `varve/html` also writes blocks.
 */
export function toHTML(delta: Delta): string {
  if (!Array.isArray(delta) || delta.some((step) => typeof step?.insert !== "string"))
    throw invalidArgument("toHTML takes a delta of inserted text, such as doc.toDelta()");
  const lines = textRunsByLine(delta).map((runs) =>
    runs.map(({ text, attributes }) => ({ insert: text, attributes: flatMarks(attributes) })),
  );
  return blocksToHTML(lines.map((delta) => ({ delta })));
}

function flatMarks({ subscript: _sub, superscript: _sup, ...marks }: Attributes = {}): Attributes {
  return marks;
}

/** A rule, or a picture on a line of its own, leaves no empty line behind. */
function isText({ type, delta }: Block): boolean {
  return delta.length === 0
    ? type !== "horizontalRule"
    : delta.some(({ insert }) => typeof insert === "string");
}

function startsCellBeside(above: Block, { parents }: Block): boolean {
  const depth = parents.findIndex(({ id }, depth) => id !== above.parents[depth]?.id);
  return parents[depth - 1]?.type === "tableRow";
}
