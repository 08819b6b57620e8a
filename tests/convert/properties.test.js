import assert from "node:assert/strict";
import { test } from "node:test";
import { tests as examples } from "commonmark-spec";
import MarkdownIt from "markdown-it";
import { fromHTML, toHTML } from "varve/html";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import { createRandom, forSeeds } from "../support/random.js";
import { CLIPBOARDS } from "./clipboards.js";
import { anyBlocks, mutate, validBlocks } from "./generate.js";
import { assertInert, assertWellFormed, letters, outline } from "./support.js";

/** A renderer that trusts its input, as many sites' do. */
const trusting = Object.assign(new MarkdownIt({ html: true }), { validateLink: () => true });

/** With a run for each character, so that it does not matter how runs were cut. */
function byCharacter(blocks, marksOnSpaces = (marks) => marks) {
  const split = ({ insert, attributes = {} }) =>
    (typeof insert === "string" ? [...insert] : [insert]).map((unit) => ({
      insert: unit,
      attributes: typeof unit === "string" && /\s/.test(unit) ? marksOnSpaces(attributes) : attributes,
    }));
  return outline(blocks.map((block) => ({ ...block, delta: block.delta.flatMap(split) })));
}

function assertWritable(blocks) {
  const [html, markdown] = [toHTML(blocks), toMarkdown(blocks)];
  assertInert(html);
  const hasSyntax = blocks.some(
    ({ type, delta }) => type === "markdown" || delta?.some(({ attributes }) => attributes?.verbatim),
  );
  assertInert(trusting.render(markdown), { isMarkdown: true, hasSyntax });
  for (const [read, source] of [
    [fromHTML(html), html],
    [fromMarkdown(markdown), markdown],
  ]) {
    assertWellFormed(read);
    assert.equal(letters(read), letters(blocks), JSON.stringify(source));
  }
}

test("HTML gives back every valid document", () =>
  forSeeds(300, (random) => {
    const blocks = validBlocks(random);
    assert.deepEqual(byCharacter(fromHTML(toHTML(blocks))), byCharacter(blocks));
  }));

test("Markdown gives back every valid document, but for emphasis on spaces", () =>
  forSeeds(300, (random) => {
    const blocks = validBlocks(random);
    const kept = ({ bold: _bold, italic: _italic, strike: _strike, ...marks }) => marks;
    assert.deepEqual(byCharacter(fromMarkdown(toMarkdown(blocks)), kept), byCharacter(blocks, kept));
  }));

test("any state is written with all its text, and with nothing live", () =>
  forSeeds(300, (random) => {
    const blocks = anyBlocks(random);
    const before = structuredClone(blocks);
    assertWritable(blocks);
    assert.deepEqual(blocks, before);
  }));

test("emphasis that starts with a BOM does not spoil the delimiter before it", () =>
  assertWritable(anyBlocks(createRandom(1210))));

for (const [name, read, sources, fragments] of [
  [
    "Markdown",
    fromMarkdown,
    examples.map(({ markdown }) => markdown),
    [
      "> ",
      "- ",
      "1. ",
      "- [x] ",
      "\n|a|b|\n|-|-|\n",
      "|",
      "**",
      "[",
      "](",
      "<div>",
      "<td>",
      "~~",
      "\n\n",
      "---\na: b\n",
    ],
  ],
  [
    "HTML",
    fromHTML,
    [...Object.values(CLIPBOARDS), ...examples.map(({ html }) => html).filter((html) => html.length > 120)],
    [
      "<ul>",
      "<li>",
      "<ol><li aria-level=3>",
      "<table><td>",
      "<blockquote>",
      "<b>",
      "<pre>",
      "<br>",
      "<h1>",
      "<math><mfrac>",
      "</p>",
      "<caption>",
    ],
  ],
]) {
  test(`damaged ${name} reads as well-formed blocks, whose text survives both writers`, () =>
    forSeeds(500, (random) => {
      const blocks = read(mutate(random, sources, fragments));
      assertWellFormed(blocks);
      assertWritable(blocks);
    }));
}
