// A version's formatted text, with what it has that another lacks, and the reverse.

import type { Delta, DocumentHistory } from "varve";
import { create, find } from "../dom.js";

const FORMATS = ["bold", "italic", "underline", "strike", "code", "link"];
/** The middle of a longer stretch is left out, so that a large document's preview stays quick and readable. */
const MAX_STRETCH = 3000;
const MAX_DIFFERENCES = 500;

export function drawPreview(history: DocumentHistory, serial: number, baseSerial: number): void {
  const baseText = history.textAt(baseSerial);
  const edits = history.diff(baseSerial, serial).edits();
  const take = readerOf(history.deltaAt(serial));
  const nodes: Node[] = [];
  let offset = 0;
  for (const { start, end, text } of edits.slice(0, MAX_DIFFERENCES)) {
    nodes.push(render("span", take(start - offset)));
    if (start < end) nodes.push(render("del", [{ insert: baseText.slice(start, end) }]));
    if (text) nodes.push(render("ins", take(text.length)));
    offset = end;
  }
  const isCut = edits.length > MAX_DIFFERENCES;
  nodes.push(
    isCut ? gap(`${edits.length - MAX_DIFFERENCES} more differences`) : render("span", take(Infinity)),
  );

  const preview = find("#preview");
  preview.replaceChildren(...nodes);
  const first = preview.querySelector<HTMLElement>("ins, del");
  if (first) preview.scrollTop = first.offsetTop - preview.clientHeight / 3;
}

function render(tag: "span" | "ins" | "del", delta: Delta): HTMLElement {
  const length = delta.reduce((sum, { insert }) => sum + insert.length, 0);
  if (length <= MAX_STRETCH) return create(tag, {}, ...delta.map(renderRun));
  const take = readerOf(delta);
  const kept = MAX_STRETCH / 3;
  const [head, , tail] = [take(kept), take(length - 2 * kept), take(kept)];
  const left = gap(`${(length - 2 * kept).toLocaleString()} characters`);
  return create(tag, {}, ...head.map(renderRun), left, ...tail.map(renderRun));
}

function renderRun({ insert, attributes }: Delta[number]): HTMLElement {
  return create("span", { className: FORMATS.filter((format) => attributes?.[format]).join(" ") }, insert);
}

function gap(what: string): HTMLElement {
  return create("span", { className: "gap" }, `${what} not shown`);
}

/** Returns what takes the next so many units of the delta. */
function readerOf(delta: Delta): (length: number) => Delta {
  let [index, offset] = [0, 0];
  return (length) => {
    const taken: Delta = [];
    for (let run; length > 0 && (run = delta[index]);) {
      const insert = run.insert.slice(offset, offset + length);
      taken.push({ ...run, insert });
      length -= insert.length;
      offset += insert.length;
      if (offset === run.insert.length) [index, offset] = [index + 1, 0];
    }
    return taken;
  };
}
