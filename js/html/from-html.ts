import type { DefaultTreeAdapterTypes } from "parse5";
import { READ_LIMITS, type ReadLimits, attributeCounter, checkSource, counter } from "../blocks/limits.js";
import type { Block } from "../values/blocks.js";
import { type Describe, copyTree } from "./elements.js";
import { withTableAroundRows } from "./loose-rows.js";
import { type Loss, lossReporter, type ReadOptions } from "./losses.js";
import { defaultTreeAdapter, parse } from "./parse5.js";
import { readTree } from "./reader.js";

/**
 * Reads a page or a fragment as blocks, for `doc.updateBlocks`. It needs no DOM, and runs and loads nothing.
 * There is always at least one block. Addresses that could run a script are left out.
 *
 * ```js
 * doc.updateBlocks(fromHTML("<h1>Monday</h1><ul><li>Rain</li></ul>"));
 * ```
 *
 * @throws `INVALID_ARGUMENT` if `html` is no string, and `LIMIT_EXCEEDED` past 20 million units or a million
 * elements or lines.
 */
export function fromHTML(html: string, options?: ReadOptions): Block[] {
  return readHTML(html, READ_LIMITS, options);
}

/** `fromHTML`, within other limits. */
export function readHTML(html: string, limits: ReadLimits, options?: ReadOptions): Block[] {
  return parseBlocks(withTableAroundRows(checkSource("html", html)), limits, lossReporter(options));
}

/** @internal */
export function parseBlocks(
  html: string,
  limits: ReadLimits,
  onLoss: (loss: Loss) => void = () => {},
): Block[] {
  // HTML reopens every unclosed <b> or <i> in each later paragraph, so a small input can ask for a huge tree.
  const treeAdapter = countingAdapter({ ...limits, parts: Math.min(html.length + 1000, limits.parts) });
  // Without scripting, as in a browser's DOMParser.
  return readTree(
    copyTree(parse(html, { treeAdapter, scriptingEnabled: false }), describe),
    onLoss,
    limits.parts,
  );
}

function countingAdapter({ parts, cells, length, depth }: ReadLimits): typeof defaultTreeAdapter {
  const countElements = counter("elements", parts);
  const countCells = counter("table cells", cells);
  const countComments = counter("comments", parts);
  const countText = counter("units of text", length);
  const countDepth = counter("elements inside one another", depth);
  const countAttributes = attributeCounter(parts);
  return {
    ...defaultTreeAdapter,
    createElement(tag, namespace, attributes) {
      countElements(1);
      if (tag === "td" || tag === "th") countCells(1);
      for (const { name, value } of attributes) countAttributes(name.length + value.length);
      return defaultTreeAdapter.createElement(tag, namespace, attributes);
    },
    createCommentNode(text) {
      countComments(1);
      return defaultTreeAdapter.createCommentNode(text);
    },
    insertText(parent, text) {
      // The parser gives white space apart from words. It shows as one space at most, and only after a word.
      if (!text.trim()) countText(Number(parent.childNodes.at(-1)?.nodeName === "#text"));
      else if (parent.nodeName !== "script" && parent.nodeName !== "style") countText(text.length);
      defaultTreeAdapter.insertText(parent, text);
    },
    // Each tag makes the parser look through all the open elements.
    onItemPush: () => countDepth(1),
    onItemPop: () => countDepth(-1),
  };
}

const describe: Describe<DefaultTreeAdapterTypes.Node> = (node) => {
  if ("value" in node) return node.value;
  if (!("childNodes" in node)) return undefined;
  const { tagName = "", attrs = [] } = "tagName" in node ? node : {};
  const attribute = (wanted: string) => attrs.find(({ name }) => name === wanted)?.value;
  return { tag: tagName.toLowerCase(), attribute, children: node.childNodes };
};
