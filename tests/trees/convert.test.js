// `toBlocks` and `fromBlocks`, in Node with no DOM.

import assert from "node:assert/strict";
import { test } from "node:test";
import { getSchema } from "@tiptap/core";
import { Document } from "varve";
import { toHTML } from "varve/html";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import { fromBlocks, toBlocks } from "varve/prosemirror";
import { assertRefused } from "../support/documents.js";
import { basicSchema, fullKit, oddSchema } from "./support/kits.js";

const schema = getSchema(fullKit());
const MARKDOWN = `# One

3. **two** [three](/3)\\
   four
   - five

> - [x] six

![seven](/7.png)

---

\`\`\`js
eight
nine
\`\`\`

| ten | eleven |
| --- | --: |
| twelve |  |
`;

const throughDocument = (node) => fromBlocks(node.type.schema, new Document(toBlocks(node)).blocks());
const line = (text, fields) => ({ delta: [{ insert: text }], ...fields });
const within = (...types) => ({ parents: types.map((type) => ({ type, id: type })) });

test("Markdown comes back from Tiptap's schema as it was, and so changes no document", () => {
  const doc = new Document(fromMarkdown(MARKDOWN));
  const node = fromBlocks(schema, doc.blocks());
  node.check();
  assert.equal(toMarkdown(toBlocks(node)), toMarkdown(doc.blocks()));
  doc.updateBlocks(toBlocks(node));
  assert.equal(doc.serial, 0);
});

test("ProseMirror's own names are translated", () => {
  const blocks = fromMarkdown(MARKDOWN.replace("> - [x]", ">").replace("js", "").replace(/\|.*/s, ""));
  assert.equal(toHTML(toBlocks(fromBlocks(basicSchema, blocks))), toHTML(blocks));
});

test("marks keep their attributes, and overlap where the schema lets them", () => {
  const marks = [
    schema.mark("link", { href: "/a", target: null, title: "A" }),
    schema.mark("remark", { by: "a" }),
    schema.mark("remark", { by: "b" }),
  ];
  const node = schema.node("doc", null, schema.node("paragraph", null, schema.text("x", marks)));
  assert.equal(toBlocks(node)[0].delta[0].attributes.link, "/a");
  const back = throughDocument(node).firstChild.firstChild.marks;
  assert.ok(back.length === 3 && marks.every((mark) => mark.isInSet(back)));
});

test("inline nodes with content, marks on blocks, null attributes and fixed structures come back", () => {
  const { title, section, line, figure, video, caption, footnote } = oddSchema.nodes;
  const red = (text) => oddSchema.text(text, [oddSchema.mark("color", { value: "red" })]);
  const node = oddSchema.node("doc", null, [
    title.create(null, oddSchema.text("Title")),
    section.create(
      null,
      line.create({ align: null }, [red("a"), footnote.create(null, red("b"))], [oddSchema.mark("review")]),
    ),
    section.create(null, figure.create(null, [video.create({ src: "/v" }), caption.create(null, red("c"))])),
  ]);
  assert.deepEqual(throughDocument(node).toJSON(), node.toJSON());
});

test("what a schema forbids is repaired, with all the text", () => {
  const picture = { insert: { type: "image", attributes: { src: "/a" } } };
  const cases = [
    [[], "paragraph"],
    [[line("a", within("listItem"))], 'bulletList(listItem(paragraph("a")))'],
    [
      [line("a", within("bulletList")), line("b", within("bulletList"))],
      'bulletList(listItem(paragraph("a")), listItem(paragraph("b")))',
    ],
    [
      [line("a", { type: "heading", ...within("bulletList", "listItem") })],
      'bulletList(listItem(paragraph, heading("a")))',
    ],
    [[line("a", within("tableCell"))], 'table(tableRow(tableCell(paragraph("a"))))'],
    [[line("a", { type: "horizontalRule" })], 'paragraph("a")'],
    [[line("a", { type: "poem", ...within("frame") })], 'paragraph("a")'],
    [[{ delta: [{ insert: "a" }, picture, { insert: "b" }] }], 'paragraph("a"), image, paragraph("b")'],
    [[{ type: "codeBlock", delta: [{ insert: "a", attributes: { bold: true } }] }], 'codeBlock("a")'],
  ];
  for (const [blocks, tree] of cases) assert.equal(fromBlocks(schema, blocks).toString(), `doc(${tree})`);
  assert.equal(
    fromBlocks(oddSchema, [line("a"), line("b")]).toString(),
    'doc(title("a"), section(line("b")))',
  );
});

test("attributes that would break the editor get their defaults", () => {
  const heading = line("a", { type: "heading", attributes: { level: "1 onclick" } });
  assert.deepEqual({ ...fromBlocks(basicSchema, [heading]).firstChild.attrs }, { level: 1 });
  const aligned = line("b", { type: "line", attributes: { align: 7 } });
  assert.equal(fromBlocks(oddSchema, [line("a"), aligned]).lastChild.firstChild.attrs.align, "left");
});

test("other arguments are refused by name", () => {
  assertRefused(() => toBlocks({ type: "doc" }), "INVALID_ARGUMENT", /ProseMirror node/);
  assertRefused(() => fromBlocks([], schema), "INVALID_ARGUMENT", /schema/);
  assertRefused(() => fromBlocks(schema, new Document("a").toDelta()), "INVALID_ARGUMENT", /delta's step/);
});
