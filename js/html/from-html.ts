import type { DefaultTreeAdapterTypes } from "parse5";
import { MAX_PARTS, checkSource, tooMany } from "../blocks/limits.js";
import type { Block } from "../values/blocks.js";
import { type Describe, copyTree } from "./elements.js";
import { defaultTreeAdapter, parse } from "./parse5.js";
import { readBlocks } from "./reader.js";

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
export function fromHTML(html: string): Block[] {
  return parseBlocks(checkSource("html", html));
}

/** @internal */
export function parseBlocks(html: string): Block[] {
  // HTML reopens every unclosed <b> or <i> in each later paragraph, so a small input can ask for a huge tree.
  const limit = Math.min(html.length + 1000, MAX_PARTS);
  let count = 0;
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    createElement(...parts) {
      if (++count > limit) throw tooMany("elements", limit);
      return defaultTreeAdapter.createElement(...parts);
    },
  };
  // Without scripting, as in a browser's DOMParser.
  return readBlocks(copyTree(parse(html, { treeAdapter, scriptingEnabled: false }), describe));
}

const describe: Describe<DefaultTreeAdapterTypes.Node> = (node) => {
  if ("value" in node) return node.value;
  if (!("childNodes" in node)) return undefined;
  const { tagName = "", attrs = [] } = "tagName" in node ? node : {};
  const attribute = (wanted: string) => attrs.find(({ name }) => name === wanted)?.value;
  return { tag: tagName.toLowerCase(), attribute, children: node.childNodes };
};
