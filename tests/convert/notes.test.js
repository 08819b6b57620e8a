// Notes from other apps: what Varve does not draw comes back byte for byte, and what is lost is told.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "js-yaml";
import MarkdownIt from "markdown-it";
import { Document } from "varve";
import { fromHTML, toHTML } from "varve/html";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import { forSeeds } from "../support/random.js";
import { mutate } from "./generate.js";
import { NOTES } from "./notes.js";
import { assertInert, assertWellFormed, letters, outline } from "./support.js";

const fileOf = (doc) => toMarkdown(doc.blocks(), { properties: doc.properties });
const lossesOf = (read, source) => {
  const losses = [];
  read(source, { onLoss: (loss) => losses.push(loss) });
  return losses.sort();
};

for (const [app, note] of Object.entries(NOTES)) {
  test(`a note of ${app} comes back byte for byte, from a save, from CRLF and through the clipboard`, () => {
    const doc = Document.load(new Document(fromMarkdown(note)).save());
    assert.equal(fileOf(doc), note);
    assert.equal(toMarkdown(fromMarkdown(`\uFEFF${note.replaceAll("\n", "\r\n")}`)), note);
    assert.equal(toMarkdown(fromHTML(toHTML(doc.blocks())), { properties: doc.properties }), note);
    assert.deepEqual(lossesOf(fromMarkdown, note), []);
    doc.updateBlocks(fromMarkdown(note));
    assert.equal(doc.serial, 0);
  });

  test(`typing beside the syntax in a note of ${app} changes only what was typed`, () => {
    const doc = new Document(fromMarkdown(note));
    const isInLine = ({ start }) => doc.blocks(start, start)[0].start < start;
    const edges = doc
      .marks()
      .flatMap((mark) =>
        mark.key === "verbatim" ? [mark.end, ...(isInLine(mark) ? [mark.start] : [])] : [],
      );
    for (const edge of edges.filter(
      (edge) => !/^[~\]]/.test(doc.slice(edge, Math.min(edge + 1, doc.length))),
    )) {
      const edited = doc.fork();
      edited.insert(edge, " Q* ");
      assert.equal(fileOf(edited).replace(/(&#32;| )Q\\\*(&#32;| )/, ""), note, `at ${edge}`);
    }
  });
}

test("syntax comes back that looks like HTML, holds code, or is a link's address", () => {
  for (const note of [
    "$$\n0<x \\quad y=1\n\\{1\\} \\quad a<b = c\n0<x<y\n$$",
    "If $a<b = \\{c\\}$ then",
    "[^1]: First.\n\n    Returns `Promise<void>` here.",
    '!!! note\n\n    ```html\n    <script src="a.js">\n\n    </script>\n    ```',
    '[a]({{< ref "b.md" >}}) ![c]({{ "/d.png" | relative_url }}) [e]([[A page]])',
    "{% highlight ruby %}\nputs a\n\n  # b\n{% endhighlight %}",
    "{{< highlight go >}}\na := b * c\n\n    d(e[0])\n{{< /highlight >}}",
    "\\begin{align}\na &= b_1 \\\\\nc &= d * e * f\n\\end{align}\n\n\\newpage\n\n\\[ a_1 + \\{b\\} \\]",
    "As \\cite{a} and @b04 [p. 33] say.^[See [c](d).] <% a*b*c %>",
    "- TODO a\n  SCHEDULED: <2026-01-01 Thu>\n  :LOGBOOK:\n  :END:",
    "% Title\n% Author\n\n+---+---+\n| a | b |\n+===+===+\n| 1 | 2 |\n+---+---+",
    "```{.python .numberLines}\na\n```",
    "- [ ] a\n- [/] b\n- [x] c",
  ]) {
    assert.equal(fileOf(new Document(fromMarkdown(note))), `${note}\n`);
    assert.deepEqual(lossesOf(fromMarkdown, note), []);
  }
  assert.equal(toMarkdown(fromMarkdown("A $b_1 +\n\\{c\\}$.")), "A $b_1 + \\{c\\}$.\n");
});

test("syntax with live HTML is reported, and its code stays code", () => {
  assert.deepEqual(lossesOf(fromMarkdown, "$<img src=a onerror=b >$").at(-1), "syntax");
  assert.deepEqual(outline(fromMarkdown("[^1]: a\n\n    <script>\n    b")), [
    "{verbatim|[^1]:} a",
    "codeBlock: <script>",
    "codeBlock: +b",
  ]);
});

test("a paragraph that Enter has put inside a formula is a line of it", () => {
  const doc = new Document(fromMarkdown("$$\na\nb_1\n$$\n\nc*\n\n$$\nd\n$$"));
  doc.insert(4, "\n*e*");
  doc.setBlock(5, 5, { type: "paragraph", continues: false });
  doc.setBlock(9, 9, { continues: false });
  assert.equal(fileOf(doc), "$$\na\n*e*\nb_1\n$$\n\nc\\*\n\n$$\nd\n$$\n");
});

test("such syntax shows as text, with its formatting where that can be written back", () => {
  assert.deepEqual(
    outline(fromMarkdown("Text.[^1] $5 or $6\n\n[^1]: **Source.**\n\n> [!NOTE]\n> *a*\n\n$$\nx\n$$")),
    [
      "Text.{verbatim|[^1]} $5 or $6",
      "{verbatim|[^1]:} {bold|Source.}",
      "blockquote: {verbatim|[!NOTE]}",
      ".: +{italic|a}",
      "markdown: $$",
      "markdown: +x",
      "markdown: +$$",
    ],
  );
});

test("an edit inside it is written unescaped, until it is no such syntax any more", () => {
  const doc = new Document(fromMarkdown("See [[Note]] and $a$.\n\n$$\nx\n$$"));
  const typeAfter = (text, typed) => doc.insert(doc.text.lastIndexOf(text) + text.length, typed);
  typeAfter("Note", "_*2");
  typeAfter("$a", "\\{b\\}");
  typeAfter("x", "*\ny*");
  typeAfter("$$", "\n*plain*");
  for (const text of ["y*", "*plain"])
    doc.setBlock(doc.text.indexOf(text), doc.text.indexOf(text), { continues: false });
  assert.equal(fileOf(doc), "See [[Note_*2]] and $a\\{b\\}$.\n\n$$\nx*\ny*\n$$\n\n\\*plain\\*\n");
  doc.delete(4, 1);
  assert.match(fileOf(doc), /^See \\\[Note\\_\\\*2\\\]\\\] and/);
});

test("text that only looks like it stays text", () => {
  for (const text of [
    "[[a]] [^1] $a*b$ $$c$$ %%d%% {{e}} {#f} \\(g\\) a~b~",
    "[^1]: a",
    "[!NOTE]",
    "[",
    "$$",
  ]) {
    const lines = [text, text].map((insert) => ({ parents: [{ type: "blockquote" }], delta: [{ insert }] }));
    assert.deepEqual(outline(fromMarkdown(toMarkdown(lines))), [`blockquote: ${text}`, `.: ${text}`]);
  }
});

test("whatever is put in it, a renderer that trusts its input runs nothing", () => {
  const trusting = Object.assign(new MarkdownIt({ html: true }), { validateLink: () => true });
  const pieces = [
    ...'$ $$ %% [[ ]] [^a] [^a]: [!a] {{ }} \\( \\) ` ( ) [ ] > < " \n \n\n : :::a ::: [TOC]'.split(" "),
    ...' |> |    |<img src=x onerror=run() |<script>|<a href="javascript:run()">|<b>|<div|<!--|-->'.split(
      "|",
    ),
    ..."\n\n    ```|\n    ```|\n    |\\begin{a}|\\end{a}|<%|%>|@a [|<i>|+--+\n".split("|"),
    ..."javascript:run() java&#115;cript:run() ]( <javascript:run()> <a: @b.c> ](javascript:run())".split(
      " ",
    ),
  ];
  return forSeeds(4000, (random) => {
    const text = () => random.text(1 + random.below(5), pieces);
    const wrapped = () =>
      random
        .pick([
          "$_$",
          "[[_]]",
          "%%_%%",
          "$$\n_\n$$",
          "[^a]: _",
          "> [!a] _",
          "{{_}}",
          "[a]({{_}})",
          "!!! a\n\n    ```\n    _\n    ```",
          "_",
        ])
        .replace("_", text);
    const run = () =>
      random.chance(0.1)
        ? { insert: { type: "htmlComment", attributes: { text: text() } } }
        : {
            insert: wrapped(),
            attributes: random.pick([{ verbatim: true }, { verbatim: true }, { code: true }, {}]),
          };
    const blocks = Array.from({ length: 1 + random.below(3) }, () => ({
      type: random.pick(["paragraph", "markdown", "heading"]),
      delta: Array.from({ length: 1 + random.below(3) }, run),
    }));
    const properties = random.chance(0.3)
      ? { a: text(), frontMatter: `---\nb: ${text()}\n# ${text()}\n---\n` }
      : {};
    const markdown = toMarkdown(blocks, { properties });
    assert.doesNotThrow(
      () => assertInert(trusting.render(`${markdown}\n[^a] [TOC]`), { isMarkdown: true, hasSyntax: true }),
      JSON.stringify(markdown),
    );
  });
});

test("nor does it run what comes after many attributes, or after many markers", () => {
  const trusting = new MarkdownIt({ html: true, maxNesting: 1000 });
  for (const count of [38, 39, 40, 41, 199, 200, 201, 500]) {
    const inline = `$<img ${"a ".repeat(count)}src=x onerror=run() >$`;
    const source = `$$\n${">".repeat(count)}<div <img/src=x/onerror=run()\n$$`;
    const markdown = toMarkdown([
      { delta: [{ insert: inline, attributes: { verbatim: true } }] },
      { type: "markdown", delta: [{ insert: source }] },
    ]);
    assert.doesNotMatch(trusting.render(markdown), /<img|<div/, `after ${count}`);
  }
});

test("damaged notes read as well-formed blocks, whose text survives being written", () =>
  forSeeds(300, (random) => {
    const blocks = fromMarkdown(
      mutate(random, Object.values(NOTES), ["$$\n", "%%", "> [!a]\n", "[^a]: ", ":::a\n", "- ", "$"]),
    );
    assertWellFormed(blocks);
    assert.equal(letters(fromMarkdown(toMarkdown(blocks))), letters(blocks));
  }));

test("front matter gives properties, and a changed one is written in its place", () => {
  const doc = new Document(fromMarkdown(NOTES.obsidian));
  const { frontMatter: _, ...properties } = doc.properties;
  assert.deepEqual(properties, {
    title: "Lake survey: day 2",
    aliases: ["Survey", "Day two"],
    tags: ["field/lake", "sediment"],
    created: "2026-03-04",
    cssclasses: "wide",
  });
  doc.setProperties({ title: "Day 3", cssclasses: null, reviewed: true, "Seen by": ["no"] });
  const wanted = NOTES.obsidian
    .replace('"Lake survey: day 2"', "Day 3")
    .replace("reviewed:\ncssclasses: wide\n", 'reviewed: true\n"Seen by":\n  - "no"\n');
  assert.equal(fileOf(doc), wanted);

  const site = new Document(fromMarkdown(NOTES.hugo));
  site.setProperties({ draft: true, weight: 2 });
  assert.deepEqual([site.properties.title, site.properties.tags], ["Spring cores", ["lake", "ice"]]);
  assert.equal(fileOf(site), NOTES.hugo.replace("false\n\n", "true\n\nweight = 2\n"));
});

test("any properties are written as YAML that gives them back", () =>
  forSeeds(300, (random) => {
    const text = () =>
      random.text(random.below(4), [
        ..."aAé1 :#-\"'\\\n[{<&*!|>%@\x7f\x85\u2028😀",
        "---",
        "no",
        "null",
        "1e3",
        "<script>",
      ]);
    const value = (depth) =>
      random.pick([
        text,
        text,
        () => random.below(9) / 2,
        () => false,
        () => (depth ? [value(0), value(0)] : []),
        () => ({ [text()]: text() }),
      ])();
    const properties = Object.fromEntries(
      Array.from({ length: 1 + random.below(3) }, () => [text(), value(1)]),
    );
    const file = toMarkdown([{ delta: [{ insert: "body" }] }], { properties });
    assert.deepEqual(load(/^---\n([^]*)\n---\n\nbody\n$/.exec(file)[1]), properties);
    assert.deepEqual(fromMarkdown(file).properties, properties);
  }));

test("front matter may have any keys, blank lines and strings of several lines", () => {
  for (const [source, properties] of [
    ["---\nStatus: Draft\nProject: New Apollo\n---\n", { Status: "Draft", Project: "New Apollo" }],
    ["---\nStatus: Draft\n---\n", { Status: "Draft" }],
    ["---\n\na: 1\n2026: b\n📅: c\nd:\n-\n- e\n---\n", { a: 1, 2026: "b", "📅": "c", d: [null, "e"] }],
    ['+++\n\na = \'say "b"\'\nc = """\nOne line\n"""\n+++\n', { a: 'say "b"' }],
  ]) {
    const doc = new Document(fromMarkdown(`${source}Body`));
    assert.deepEqual([doc.text, doc.properties], ["Body", { ...properties, frontMatter: source }]);
    assert.equal(fileOf(doc), `${source}Body\n`);
  }
});

test("what is written as front matter is read as that, and no setting goes", () => {
  const doc = new Document(fromMarkdown("---\ntitle: A\nNote: call the lab\n---\nBody"));
  doc.setProperties({ title: null });
  assert.deepEqual(fromMarkdown(fileOf(doc)).properties, { Note: "call the lab" });

  const properties = { many: Array(15_000).fill(1) };
  assert.deepEqual(fromMarkdown(toMarkdown([], { properties })).properties, properties);

  const site = `+++\na = 1\n[params]\nb = '<iframe src="c">'\nd = 2\n+++\n`;
  assert.equal(
    toMarkdown(fromMarkdown(site)),
    site.replace(`'<iframe src="c">'`, '"\\u003ciframe src=\\"c\\">"'),
  );
});

test("prose between two rules is text, and so is front matter that would not fit", () => {
  assert.deepEqual(outline(fromMarkdown("---\nNote: call the lab\n---\nThen pack.")), [
    "horizontalRule: ",
    "heading(level=2): Note: call the lab",
    "Then pack.",
  ]);
  const large = `---\nkey: ${"x".repeat(70_000)}\n---\n`;
  assert.deepEqual(
    [lossesOf(fromMarkdown, large), fromMarkdown(large).at(-1).end],
    [["frontMatter"], 70_006],
  );
  const laughs = `---\na: &a [1, 1, 1]\n${"b: &a [*a, *a, *a, *a]\n".repeat(40)}c: [&a [1, 1], ${"&a [*a, *a, *a], ".repeat(60)}1]\n---\n`;
  assert.equal(toMarkdown(fromMarkdown(laughs)), laughs);
});

test("an option keeps single line ends, and one tilde strikes", () => {
  const note = "First line\nsecond line\n\n- item\n  more\n";
  assert.deepEqual(outline(fromMarkdown(note)), ["First line second line", "bulletList listItem: item more"]);
  assert.deepEqual(outline(fromMarkdown(note, { breaks: true })).slice(0, 2), ["First line", "+second line"]);
  assert.equal(toMarkdown(fromMarkdown(note, { breaks: true }), { breaks: true }), note);
  assert.deepEqual(outline(fromMarkdown("~one tilde~ ~~a ~5 b~~ [~c~](d) ~/x and ~/y")), [
    "{strike|one tilde} {strike|a ~5 b} {link=d,strike|c} ~/x and ~/y",
  ]);
  assert.deepEqual(outline(fromMarkdown("5~10 or 20~30, 3~5개, 10~20개")), ["5~10 or 20~30, 3~5개, 10~20개"]);
  assert.deepEqual(["a"].map(fromMarkdown).map(toMarkdown), ["a\n"]);
});

test("a formula in a picture's description stays there", () => {
  for (const note of ["![A chart of $x^2$](a.png)\n", "![\\$a\\*b\\$](a.png)\n"])
    assert.equal(toMarkdown(fromMarkdown(note)), note);
});

test("an address of an app's own is kept, and is live only if the app allows it", () => {
  const blocks = fromMarkdown("![Shore](app://shore.png) [call](sms:+15550100)");
  assertInert(toHTML(blocks));
  assert.doesNotMatch(toHTML(blocks), /<img|href/);
  assert.match(
    toHTML(blocks, { allowLink: (href) => href.startsWith("sms:") }),
    /Shore.*<a href="sms:\+15550100">/,
  );
});

test("each kind of loss is told once", () => {
  const markdown = '[a](b "title")\n[c](javascript:x) <details>d</details> <kbd>e</kbd>\n\n[unused]: /f';
  assert.deepEqual(lossesOf(fromMarkdown, markdown), [
    "address",
    "lineEnds",
    "linkDefinition",
    "linkTitle",
    "tags",
  ]);
  assert.deepEqual(lossesOf(fromMarkdown, "[^1]: <iframe src=x></iframe>"), ["syntax", "tags"]);
  const html = `<p style="color:red">a<video src=b></video><img src="file:///c.png">${"<blockquote>".repeat(40)}d`;
  assert.deepEqual(lossesOf(fromHTML, html), ["address", "media", "nesting", "style"]);
  assert.deepEqual(lossesOf(fromHTML, '<a href="a" title="b">c</a>'), ["linkTitle"]);
  assert.throws(() => fromHTML("", { onLoss: 1 }), { code: "INVALID_ARGUMENT", message: /onLoss/ });
});
