import { invalid, isRecord } from "../values/arguments.js";
import type { Block } from "../values/blocks.js";
import { type Describe, copyTree } from "./elements.js";
import { lossReporter, type ReadOptions } from "./losses.js";
import { readTree } from "./reader.js";

const [ELEMENT, TEXT, DOCUMENT, FRAGMENT] = [1, 3, 9, 11];

/**
 * Reads a DOM document, fragment or element as `fromHTML` reads text, and changes nothing in it. A page that
 * imports this instead of `fromHTML` downloads no parser. `DOMParser` runs no scripts and loads no pictures:
 *
 * ```js
 * const blocks = fromDOM(new DOMParser().parseFromString(html, "text/html"));
 * ```
 *
 * @throws `INVALID_ARGUMENT` if `node` is no DOM node, and `LIMIT_EXCEEDED` past a million lines.
 */
export function fromDOM(node: { readonly nodeType: number }, options?: ReadOptions): Block[] {
  if (!isRecord(node) || !("nodeType" in node)) throw invalid("node", "a DOM node", node);
  return readTree(copyTree(node as unknown as Node, describe), lossReporter(options));
}

const describe: Describe<Node> = (node) => {
  const type = member(node, "nodeType");
  if (type === TEXT) return node.nodeValue!;
  const children = member(node, "childNodes");
  if (type === DOCUMENT || type === FRAGMENT) return { tag: "", attribute: () => undefined, children };
  if (type !== ELEMENT) return undefined;
  const getAttribute = member(node as Element, "getAttribute");
  const tag = member(node as Element, "localName").toLowerCase();
  return { tag, attribute: (name) => getAttribute.call(node, name) ?? undefined, children };
};

/** Read through the prototype, since `<input name="childNodes">` hides that member of its form. */
function member<Owner extends Node, Key extends keyof Owner>(node: Owner, key: Key): Owner[Key] {
  return Reflect.get(Object.getPrototypeOf(node), key, node) ?? node[key];
}
