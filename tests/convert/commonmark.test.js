import assert from "node:assert/strict";
import { test } from "node:test";
import { tests } from "commonmark-spec";
import { fromHTML } from "varve/html";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import { assertWellFormed, letters, nodesOf, outline } from "./support.js";

// The specification draws tabs as arrows.
const examples = tests.map(({ number, markdown, html }) => ({
  name: `example ${number}: ${JSON.stringify(markdown)}`,
  number,
  markdown: markdown.replaceAll("→", "\t"),
  html: html.replaceAll("→", "\t"),
}));

/** Their Markdown has white space that HTML would collapse. */
const KEEP_WHITE_SPACE = [39, 138, 148, 334];

test("the text of each example's HTML is all read, in order", () => {
  assert.equal(examples.length, 652);
  for (const { name, markdown, html } of examples) {
    const read = letters(fromMarkdown(markdown));
    const shown = nodesOf(html)
      .map((node) => node.value ?? "")
      .join("")
      .replace(/\s/g, "");
    // Unknown tags are kept as text, so there may be more.
    let position = 0;
    for (const character of shown) assert.ok((position = read.indexOf(character, position) + 1) > 0, name);
  }
});

test("each example has the structure and marks of its HTML", () => {
  let skipped = 0;
  const kept = [];
  const comparable = (blocks) =>
    outline(blocks).map((line) => decodeURI(line.replace(/%(?![\dA-F]{2})/g, "%25")).replace(/\s/g, ""));
  for (const { number, name, markdown, html } of examples) {
    const blocks = fromMarkdown(markdown);
    // These show a tag as text, or link a bare address as GitHub does.
    const differsOnPurpose =
      /<[a-z/!?]|<\s*https:|^https:|^\w+@/im.test(markdown) && /<|:\/\/|@/.test(letters(blocks));
    // These have a comment, more than a language after a fence, or what note apps take for a wikilink.
    const keepsMore = /"(htmlComment|info|verbatim)"/.test(JSON.stringify(blocks));
    if (keepsMore) kept.push(number);
    if (differsOnPurpose || keepsMore || KEEP_WHITE_SPACE.includes(number)) skipped++;
    else assert.deepEqual(comparable(blocks), comparable(fromHTML(html)), name);
  }
  assert.deepEqual(kept, [143, 177, 179, 183, 548, 559, 590, 625]);
  assert.ok(skipped < 100, `${skipped} were not compared`);
});

test("each example reads the same after it is written, except that a table gains a header", () => {
  for (const { name, markdown } of examples) {
    const blocks = fromMarkdown(markdown);
    assertWellFormed(blocks);
    const withHeaders = (read) => JSON.parse(JSON.stringify(read).replaceAll('"tableCell"', '"tableHeader"'));
    assert.deepEqual(withHeaders(fromMarkdown(toMarkdown(blocks))), withHeaders(blocks), name);
  }
});
