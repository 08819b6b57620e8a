// From a line's runs and spans to DOM nodes. Text goes only into text nodes, so it is never markup.

import type { VisibleSpan } from "../shared/spans.js";
import { type TextRun, wrappersFor } from "./runs.js";

/** False if the line was already right. It is then left alone, with the browser's caret and spelling marks. */
export function drawLine(line: HTMLElement, runs: TextRun[], spans: VisibleSpan[]): boolean {
  const page = line.ownerDocument;
  const nodes = runs.flatMap((run) => cutAtSpans(run, spans)).map((run) => renderRun(page, run, spans));
  // An empty element has no height, and no place for a caret.
  if (nodes.length === 0) nodes.push(page.createElement("br"));
  const present = line.childNodes;
  if (present.length === nodes.length && nodes.every((node, index) => node.isEqualNode(present[index]!)))
    return false;
  line.replaceChildren();
  for (const node of nodes) line.append(node);
  return true;
}

function cutAtSpans(run: TextRun, spans: VisibleSpan[]): TextRun[] {
  if (spans.length === 0) return [run];
  const edges = spans.flatMap(({ start, end }) => [start - run.start, end - run.start]);
  const cuts = [...new Set([0, ...edges.filter((edge) => edge > 0 && edge < run.text.length)])];
  return cuts
    .sort((a, b) => a - b)
    .map((cut, index) => ({ ...run, start: run.start + cut, text: run.text.slice(cut, cuts[index + 1]) }));
}

function renderRun(page: Document, { text, start, attributes }: TextRun, spans: VisibleSpan[]): Node {
  let node: Node = page.createTextNode(text);
  const wrapIn = (tag: string) => {
    const element = page.createElement(tag);
    element.append(node);
    return (node = element);
  };
  for (const { tag, href } of wrappersFor(attributes)) {
    const element = wrapIn(tag);
    if (href) Object.assign(element, { href, title: href, target: "_blank", rel: "noopener noreferrer" });
  }
  const covering = spans.filter((span) => span.start <= start && start < span.end);
  if (covering.length > 0) {
    const element = wrapIn("span");
    element.className = [...new Set(covering.map(({ className }) => className))].join(" ");
    element.dataset.spans = covering.map(({ id }) => id).join(" ");
  }
  return node;
}
