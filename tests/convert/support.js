// Short ways to write blocks, and what must hold for everything that the converters give.

import assert from "node:assert/strict";
import { parse } from "parse5";

export const run = (insert, attributes) => (attributes ? { insert, attributes } : { insert });
export const image = (src, alt = "") => ({ type: "image", attributes: { src, alt } });

/** A line of plain text in parents without ids. */
export const line = (text, ...types) => ({ parents: types.map((type) => ({ type })), delta: [run(text)] });

/**
 * One string for each line, such as `bulletList listItem heading(level=1): A {bold|word}`. A container that
 * the line above is in too shows as a dot, and a line that continues starts its text with a plus.
 */
export function outline(blocks) {
  const list = (attributes) =>
    Object.entries(attributes)
      .sort()
      .map(([key, value]) => (value === true ? key : `${key}=${value}`))
      .join();
  const name = ({ type, attributes }) => type + (list(attributes) && `(${list(attributes)})`);
  return blocks.map((block, index) => {
    const path = block.parents.map((parent, depth) =>
      parent.id === blocks[index - 1]?.parents[depth]?.id ? "." : name(parent),
    );
    if (name(block) !== "paragraph") path.push(name(block));
    const text = block.delta.map(({ insert, attributes }) => {
      const content = typeof insert === "string" ? insert : `<${name(insert)}>`;
      return attributes ? `{${list(attributes)}|${content}}` : content;
    });
    return `${path.join(" ")}${path.length > 0 ? ": " : ""}${block.continues ? "+" : ""}${text.join("")}`;
  });
}

/** All the text but its white space. */
export function letters(blocks) {
  const inserts = blocks.flatMap(({ delta = [] }) => delta.map(({ insert }) => insert));
  return inserts
    .filter((insert) => typeof insert === "string")
    .join("")
    .replace(/\s/g, "");
}

/** Every node of some HTML, in order. */
export function nodesOf(html) {
  const walk = (node) => [node, ...(node.childNodes ?? []).flatMap(walk)];
  return walk(parse(html));
}

const WRITTEN_TAGS =
  /^(html|head|body|p|h[1-6]|pre|hr|br|blockquote|[ou]l|li|input|table|thead|tbody|t[rdh]|div|span|img|a|strong|em|u|s|su[bp]|code)$/;
const WRITTEN_ATTRIBUTES =
  /^(href|src|alt|title|class|style|start|type|disabled|checked|(col|row)span|align|data-.*)$/;

/**
 * Markdown keeps an address of some application's own, as a document does. If it `hasSyntax` that Varve does not draw,
 * that may hold a bare tag, as in List<String>.
 */
export function assertInert(html, { isMarkdown = false, hasSyntax = false } = {}) {
  for (const { tagName, attrs } of nodesOf(html).filter((node) => node.tagName)) {
    if (!hasSyntax || attrs.length > 0) assert.match(tagName, WRITTEN_TAGS);
    else assert.doesNotMatch(tagName, /^(script|style|i?frame|object|embed|svg|math|textarea|plaintext)$|-/);
    for (const { name, value } of attrs) {
      assert.match(name, WRITTEN_ATTRIBUTES);
      if (name === "href" || name === "src") assertHarmless(value, !isMarkdown);
    }
  }
}

function assertHarmless(address, isLive = false) {
  if (!URL.canParse(address)) return;
  const { href } = new URL(address);
  if (isLive || /^(javascript|vbscript|data|file):/.test(href))
    assert.match(href, /^(https?:|mailto:|tel:|blob:|data:image\/(?!svg))/);
}

/** What a reader promises: offsets, ids, joined runs, safe addresses and a document's limits. */
export function assertWellFormed(blocks) {
  assert.ok(blocks.length > 0);
  const seen = new Set();
  for (const [index, { start, end, type, attributes, parents, continues, delta }] of blocks.entries()) {
    const above = blocks[index - 1];
    const text = delta.map(({ insert }) => (typeof insert === "string" ? insert : "\uFFFC")).join("");
    assert.deepEqual([start, end], [above ? above.end + 1 : 0, start + text.length]);
    assert.ok(text.isWellFormed() && !/[\r\n]/.test(text) && parents.length <= 32);
    if (continues)
      assert.deepEqual([type, attributes, parents], [above.type, above.attributes, above.parents]);
    for (const [depth, { id }] of parents.entries()) {
      assert.ok(id.startsWith("~") && (!seen.has(id) || above.parents[depth].id === id));
      seen.add(id);
    }
    for (const [at, { insert, attributes: marks }] of delta.entries()) {
      assert.notEqual(insert, "");
      if (typeof insert === "string" && typeof delta[at - 1]?.insert === "string") {
        assert.notDeepEqual(marks, delta[at - 1].attributes);
      }
      assertHarmless(marks?.link ?? "");
      if (insert.type === "image") assertHarmless(insert.attributes.src);
    }
  }
}
