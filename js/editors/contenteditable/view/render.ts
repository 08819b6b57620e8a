// From a line's runs and spans to DOM nodes. Text goes only into text nodes, so it is never markup.

import { Patch } from "../../../api.js";
import { createSign, type VisibleSpan } from "../../shared/spans.js";
import { createEmbed, isEmbed } from "./embeds.js";
import { type TextRun, wrappersFor } from "./runs.js";

/** Letters and direction marks. A block without any has no direction of its own, and takes the editor's. */
const DIRECTIONAL = /[\p{L}\u200E\u200F\u061C]/u;

export interface AddressRules {
  allowImage(src: string): boolean;
  allowLink(href: string): boolean;
}

/** False if the line was already right. It is then left alone, with the browser's caret and spelling marks. */
export function drawLine(
  line: HTMLElement,
  runs: TextRun[],
  spans: VisibleSpan[],
  rules: AddressRules,
): boolean {
  const page = line.ownerDocument;
  const pieces = spans.length > 0 ? runs.flatMap((run) => cutAtSpans(run, spans)) : runs;
  const nodes = pieces.map((run) => renderRun(page, run, spans, rules));
  // Without it an empty line has no height, and a caret no place there or after an embed's label.
  const needsBreak = nodes.length === 0 || (runs.at(-1)!.embed && nodes.at(-1)!.textContent);
  const sign = spans.find(({ start, end }) => start === end);
  if (sign) nodes.push(createSign(page, sign));
  if (needsBreak) nodes.push(page.createElement("br"));
  if (line.firstChild) return updateChildren(line, nodes);
  for (const node of nodes) line.appendChild(node);
  return true;
}

/** With as few changes as make them like `nodes`. False if that takes none. */
function updateChildren(line: HTMLElement, nodes: Node[]): boolean {
  const present = Array.from(line.childNodes);
  const matchAll = (matches: (present: Node, wanted: Node) => boolean) =>
    present.length === nodes.length && nodes.every((node, index) => matches(present[index]!, node));
  if (matchAll((a, b) => a.isEqualNode(b))) return false;
  if (matchAll(rewriteText)) return true;
  // A picture that is made anew would flicker.
  const pictures = present.filter(isEmbed);
  line.replaceChildren();
  for (const node of nodes) {
    const index = pictures.findIndex((picture) => picture.isEqualNode(node));
    line.append(index < 0 ? node : pictures.splice(index, 1)[0]!);
  }
  return true;
}

/** Lets a top-level block take its direction from its text. */
export function setDirection(block: HTMLElement): void {
  if (!hasLetters(block)) block.removeAttribute("dir");
  else if (block.getAttribute("dir") !== "auto") block.dir = "auto";
}

function hasLetters(node: Node): boolean {
  for (let child = node.firstChild; child; child = child.nextSibling) if (hasLetters(child)) return true;
  return DIRECTIONAL.test(node.nodeValue ?? "");
}

/** Gives a run the text of another, unless their elements differ. A selection in it then stays by itself. */
function rewriteText(present: Node, wanted: Node): boolean {
  if (wanted.nodeType !== wanted.TEXT_NODE) {
    const isAlike =
      present.childNodes.length === wanted.childNodes.length &&
      present.cloneNode().isEqualNode(wanted.cloneNode());
    return isAlike && (!wanted.firstChild || rewriteText(present.firstChild!, wanted.firstChild));
  }
  if (present.nodeType !== present.TEXT_NODE) return false;
  for (const { start, end, text } of Patch.diff(present.nodeValue!, wanted.nodeValue!).edits().reverse())
    (present as Text).replaceData(start, end - start, text);
  return present.nodeValue === wanted.nodeValue;
}

function cutAtSpans(run: TextRun, spans: VisibleSpan[]): TextRun[] {
  const edges = spans.flatMap(({ start, end }) => [start - run.start, end - run.start]);
  const cuts = [...new Set([0, ...edges.filter((edge) => edge > 0 && edge < run.text.length)])];
  return cuts
    .sort((a, b) => a - b)
    .map((cut, index) => ({ ...run, start: run.start + cut, text: run.text.slice(cut, cuts[index + 1]) }));
}

function renderRun(
  page: Document,
  { text, start, attributes, embed }: TextRun,
  spans: VisibleSpan[],
  { allowImage, allowLink }: AddressRules,
): Node {
  let node: Node = embed ? createEmbed(page, embed, allowImage) : page.createTextNode(text);
  const wrapIn = (tag: string) => {
    const element = page.createElement(tag);
    element.appendChild(node);
    return (node = element);
  };
  for (const { tag, href } of wrappersFor(attributes, allowLink)) {
    const element = wrapIn(tag);
    if (href) Object.assign(element, { href, title: href, target: "_blank", rel: "noopener noreferrer" });
  }
  const covering = spans.filter((span) => span.start <= start && start < span.end);
  if (covering.length > 0) {
    const element = wrapIn("span");
    element.className = [...new Set(covering.map(({ className }) => className))].join(" ");
    for (const [name, value] of covering.flatMap(({ attributes }) => Object.entries(attributes)))
      element.setAttribute(name, `${element.getAttribute(name) ?? ""} ${value}`.trimStart());
  }
  return node;
}
