// What real files and clipboards read as, and what is refused.

import assert from "node:assert/strict";
import { test } from "node:test";
import { build } from "esbuild";
import { Document } from "varve";
import { fromDOM, fromHTML, toHTML } from "varve/html";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import { CLIPBOARDS } from "./clipboards.js";
import { letters, outline } from "./support.js";

const [UL, OL] = ["bulletList listItem", "orderedList(start=1) listItem"];

const CLIPBOARD_LINES = {
  looseRows: [
    "table tableRow tableCell: a",
    ". . tableCell: b",
    ". tableRow tableCell: c",
    ". . tableCell: d",
  ],
  slack: ["One", "+line", "Two", "codeBlock: a", "codeBlock: +", "codeBlock: +b"],
  wordWithComments: ["The ice is thin."],
  evernote: [`${OL}: Dig`, `. . ${OL}: Deep`, ". listItem: Dry"],
  googleDocsDownload: [
    "heading(level=1): Plan",
    `${OL}: {bold|Dig}`,
    `. . ${UL}: Deep`,
    ". listItem: {link=https://example.com/?a=1|Dry}",
  ],
  notionExport: [
    `${UL}: Clay`,
    `. . ${UL}: Grey`,
    ". . . listItem: Blue",
    ". listItem: Silt",
    `${OL}: Dig`,
    ". listItem: Dry",
    `${OL}: Again`,
    "taskList taskItem(checked): done",
    ". taskItem(checked=false): open",
  ],
  word: [
    "heading(level=1): 1 Cores",
    "{bold|Wet} from the {italic|north}.  A\tB",
    "",
    `${UL}: Clay`,
    `. . ${UL}: Grey`,
    ". listItem: Silt",
    "orderedList(start=3) listItem: Dig",
    `. . ${OL}: Deep`,
    ". listItem: Dry",
  ],
  wordOnTheWeb: ["heading(level=2): Plan", `${OL}: Dig`, `. . ${OL}: Deep`, ". listItem: Dry"],
  excel: [
    "table tableRow tableCell: {bold|Year}",
    ". . tableCell: ",
    ". . tableCell: ",
    ". tableRow tableCell(colspan=2): a",
    ". . .: +{italic|b}",
    ". . tableCell(align=right): 12",
  ],
  googleDocs: [
    "heading(level=2): Plan",
    "Two  {bold|bold}{superscript|2}{link=https://example.com/|map}",
    "",
    "",
    `${UL}: a`,
    `. . ${UL}: b`,
    ". . . listItem: c",
    ". listItem: d",
    "taskList taskItem(checked): done",
    ". taskItem(checked=false): open",
  ],
  webPage: [
    "heading(level=2): Notes",
    "One",
    "Use List<String> for 10{superscript|2}",
    "x{superscript|2}=1/(a+b)",
    "codeBlock(language=js): let a",
    "codeBlock(language=js): +",
    "codeBlock(language=js): +  b",
    "taskList taskItem(checked): Done",
    ". . orderedList(start=5) listItem: Five",
    `${UL}: Plain`,
    "{link=/big|<image(alt=A,src=/a.png)>}",
    "Caption",
    "Form",
    "Link",
  ],
};

const CLEAN = "# Monday\n\n- rain\n    - cold\n\n```\na\n```\n";

test("each program's clipboard reads with its structure", () => {
  for (const [name, html] of Object.entries(CLIPBOARDS))
    assert.deepEqual(outline(fromHTML(html)), CLIPBOARD_LINES[name]);
});

test("a BOM, CRLF, CR, tabs and front matter read like a clean file", () => {
  const expected = ["heading(level=1): Monday", `${UL}: rain`, `. . ${UL}: cold`, "codeBlock: a"];
  const yaml = `---\ntitle: Monday\ntags:\n  - rain\n---\n${CLEAN}`;
  for (const file of [
    CLEAN,
    `\uFEFF${CLEAN}`,
    CLEAN.replaceAll("\n", "\r"),
    CLEAN.replace("    ", "\t"),
    `\uFEFF${yaml.replaceAll("\n", "\r\n")}`,
    `+++\ntitle = "Monday"\n+++\n${CLEAN}`,
  ])
    assert.deepEqual(outline(fromMarkdown(file)), expected, JSON.stringify(file));
  const page = "\uFEFF<h1>Monday</h1>\r\n<ul>\r\n\t<li>rain\r\n<ul><li>cold</ul></ul>\r\n<pre>a\r\n</pre>";
  assert.deepEqual(outline(fromHTML(page)), expected);
});

test("text between two rules, and a tag that is not known, are not dropped", () => {
  assert.equal(letters(fromMarkdown("---\nA first line.\n\n---\nList<String>")), "Afirstline.List<String>");
});

test("a file goes through a document unchanged, and reading it again is no edit", () => {
  const file = "# Monday\n\n- [x] rain ![Lake](/a.png)\n  1. **cold**\n\n> a\\\n> b\n";
  const doc = new Document(fromMarkdown(file));
  assert.equal(toMarkdown(doc.blocks()), file);
  doc.updateBlocks(fromMarkdown(file));
  doc.updateBlocks(fromHTML(toHTML(doc.blocks())));
  assert.equal(doc.serial, 0);
});

test("an address that could run a script is left out, and its text stays", () => {
  assert.deepEqual(outline(fromMarkdown("[a](javascript:x) ![b](<java\tscript:x>)")), ["a b"]);
  const delta = [
    {
      insert: { type: "image", attributes: { src: "javascript:x", alt: "a" } },
      attributes: { link: "data:,x" },
    },
  ];
  assert.deepEqual([toHTML([{ delta }]), toMarkdown([{ delta }])], ["<p>a</p>", "a\n"]);
});

test("nesting past the limit is flattened, with its text", () => {
  for (const blocks of [
    fromMarkdown(`${"> ".repeat(50)}deep`),
    fromHTML(`${"<blockquote>".repeat(1000)}deep`),
  ])
    assert.deepEqual([letters(blocks), blocks.at(-1).parents.length], ["deep", 32]);
});

test("bad input is refused with its cause", () => {
  for (const read of [fromHTML, fromMarkdown]) {
    assert.throws(() => read(undefined), { code: "INVALID_ARGUMENT" });
    assert.throws(() => read("x".repeat(20_000_001)), { code: "LIMIT_EXCEEDED" });
  }
  assert.throws(() => fromDOM("<p>"), { code: "INVALID_ARGUMENT", message: /a DOM node/ });
  for (const write of [toHTML, toMarkdown])
    assert.throws(() => write([{ insert: "a" }]), {
      code: "INVALID_ARGUMENT",
      message: /not a delta's step/,
    });
});

test("only those who read text as HTML or Markdown download a parser", async () => {
  const parsersOf = async (contents) => {
    const stdin = { contents, resolveDir: import.meta.dirname };
    const { metafile } = await build({ stdin, bundle: true, format: "esm", metafile: true, write: false });
    const paths = Object.keys(Object.values(metafile.outputs)[0].inputs);
    return ["parse5", "markdown-it"].filter((name) => paths.some((path) => path.includes(name)));
  };
  assert.deepEqual(await parsersOf(`export * from "varve"; export * from "varve/contenteditable"`), []);
  assert.deepEqual(await parsersOf(`export { fromDOM, toHTML } from "varve/html"`), []);
  assert.deepEqual(await parsersOf(`export { fromHTML } from "varve/html"`), ["parse5"]);
  assert.deepEqual(await parsersOf(`export { fromMarkdown } from "varve/markdown"`), [
    "parse5",
    "markdown-it",
  ]);
});
