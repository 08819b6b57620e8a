import assert from "node:assert/strict";
import { test } from "node:test";
import { fromHTML as fromHTMLWithoutDom, toHTML } from "varve/contenteditable";
import { forSeeds } from "../support/random.js";
import { openTestPage } from "./support/chromium.js";

const { page, run, mount, press } = await openTestPage();

const fromHTML = (html) => run((html) => fromHTML(html), html);
const textOf = async (html) => (await fromHTML(html)).map(({ insert }) => insert).join("");

/** Through the real clipboard. */
async function paste(html) {
  await mount("contenteditable", "");
  await run((html) => navigator.clipboard.write([new ClipboardItem({ "text/html": html })]), html);
  await press("Mod+v");
  return run(() => doc.toDelta());
}

test("Word's HTML keeps its formats, and loses its styles, bullets and fillers", async () => {
  const html = `<html xmlns:o="urn:schemas-microsoft-com:office:office" xmlns:w="urn:schemas-microsoft-com:office:word">
<head><meta name=Generator content="Microsoft Word 15"><title>Notes</title>
<!--[if gte mso 9]><xml><w:WordDocument><w:View>Normal</w:View></w:WordDocument></xml><![endif]-->
<style><!-- p.MsoNormal {margin:0cm; font-family:"Calibri",sans-serif;} --></style></head>
<body lang=EN-GB style='tab-interval:36.0pt'>
<!--StartFragment-->

<p class=MsoNormal><b style='mso-bidi-font-weight:normal'><span style='font-size:14.0pt;
color:red'>Core</span></b> samples from the
<i>north</i> shore.<span style='mso-spacerun:yes'>\u00A0 </span><s>Wet</s><o:p></o:p></p>

<p class=MsoNormal><o:p>&nbsp;</o:p></p>

<p class=MsoListParagraphCxSpFirst style='text-indent:-18.0pt;mso-list:l0 level1 lfo1'><![if !supportLists]><span
style='font-family:Symbol'><span style='mso-list:Ignore'>·<span style='font:7.0pt "Times New Roman"'>&nbsp;&nbsp;
</span></span></span><![endif]><u>Clay</u><span style='mso-tab-count:1'>&nbsp;&nbsp;&nbsp; </span><a
href="https://example.com/clay">table</a><o:p></o:p></p>

<table class=MsoTableGrid><tr>
 <td width=301><p class=MsoNormal>Year<o:p></o:p></p></td>
 <td width=301><p class=MsoNormal>Depth<o:p></o:p></p></td>
</tr></table>
<!--EndFragment-->
</body></html>`;
  assert.deepEqual(await paste(html), [
    { insert: "Core", attributes: { bold: true } },
    { insert: " samples from the " },
    { insert: "north", attributes: { italic: true } },
    { insert: " shore.  " },
    { insert: "Wet", attributes: { strike: true } },
    { insert: "\n\n" },
    { insert: "Clay", attributes: { underline: true } },
    { insert: "\t" },
    { insert: "table", attributes: { link: "https://example.com/clay" } },
    { insert: "\nYear\tDepth" },
  ]);
});

test("Google Docs' HTML is not all bold, and its links are not underlined", async () => {
  const span = (text, { font = "Arial,sans-serif", weight = 400, slant = "normal", line = "none" } = {}) =>
    `<span style="font-size:11pt;font-family:${font};color:#000000;background-color:transparent;font-weight:${weight};` +
    `font-style:${slant};font-variant:normal;text-decoration:${line};vertical-align:baseline;white-space:pre;` +
    `white-space:pre-wrap;">${text}</span>`;
  const paragraph = (...spans) =>
    `<p dir="ltr" style="line-height:1.38;margin-top:0pt;">${spans.join("")}</p>`;
  const link = `<a href="https://example.com/" style="text-decoration:none;">${span("map", { line: "underline" })}</a>`;
  const html =
    `<meta charset="utf-8"><b style="font-weight:normal;" id="docs-internal-guid-0a1b2c3d-7fff-0000-0000-000000000000">` +
    paragraph(span("Two  spaces "), span("strong", { weight: 700, slant: "italic" })) +
    `<br /><ul><li dir="ltr" aria-level="1" style="font-weight:400;white-space:pre;">${paragraph(link)}</li></ul>` +
    paragraph(
      span("both", { line: "underline line-through" }),
      span("x", { font: "'Roboto Mono',monospace" }),
    ) +
    `</b><br class="Apple-interchange-newline">`;
  assert.deepEqual(await paste(html), [
    { insert: "Two  spaces " },
    { insert: "strong", attributes: { bold: true, italic: true } },
    { insert: "\n\n" },
    { insert: "map", attributes: { link: "https://example.com/" } },
    { insert: "\n" },
    { insert: "both", attributes: { underline: true, strike: true } },
    { insert: "x", attributes: { code: true } },
  ]);
});

test("Excel's formats, which classes set, are kept", async () => {
  const html = `<html><head><style><!--
    .xl65 {font-weight:700;} .xl66 {font-style:italic; text-decoration:underline; text-underline-style:single;}
    @page {margin:.75in;} td {mso-ignore:padding; font-weight:400; font-style:normal; text-decoration:none;}
    --></style></head><body><table><tr><!--StartFragment-->
    <td class=xl65>Year</td><td class=xl66>Depth</td><td class=xl65 style="font-weight:400">9</td>
    <!--EndFragment--></tr></table></body></html>`;
  assert.deepEqual(await paste(html), [
    { insert: "Year", attributes: { bold: true } },
    { insert: "\t" },
    { insert: "Depth", attributes: { italic: true, underline: true } },
    { insert: "\t9" },
  ]);
});

test("the page's settings and hooks for DOMPurify change nothing, and stay", async () => {
  await run(() => {
    DOMPurify.setConfig({ ALLOWED_TAGS: ["i"] });
    DOMPurify.addHook("uponSanitizeElement", (node) => node.nodeType === 3 && (node.data = "hooked"));
  });
  assert.deepEqual(await paste("<b>a</b>"), [{ insert: "a", attributes: { bold: true } }]);
  assert.equal(await run(() => DOMPurify.sanitize("<b><i>a</i></b>")), "<i>hooked</i>");
});

test("scripts, pictures, hidden text and script links are dropped, and nothing is fetched", async () => {
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  const html = `a<script>window.ran = 1</script><img src="/picture" onerror="window.ran = 1"><style>b{}</style>
    <svg><text>art</text></svg><iframe src="/frame">frame</iframe><span style="display:none">hidden</span>
    <a href="javascript:window.ran = 1">b</a> <a href=" data:text/html,x">c</a>`;
  assert.deepEqual(await fromHTML(html), [{ insert: "a b c" }]);
  assert.deepEqual([await run(() => window.ran), requests], [undefined, []]);
});

test("lines and white space are as a browser shows them", async () => {
  for (const [html, text] of [
    ["", ""],
    ["  a \n <b> b </b> ", "a b"],
    ["<div><div><p>a</p></div></div>\n<h1>b</h1>c", "a\nb\nc"],
    ["<div>a<br></div><div><br></div><div>b<br><br>c</div>", "a\n\nb\n\nc"],
    ["<pre>a\n\n  b\n</pre>c", "a\n\n  b\nc"],
    ["<ul><li>a<ul><li>b</ul><li>c</ul>", "a\nb\nc"],
    ["<table><tr><td><td> a <td>b<tr><td>c</table>", "\ta\tb\nc"],
    ["<table><tr><td>a<td><br><td><div>b</div><td><p>&nbsp;</p><td>c<br><tr><td>d</table>", "a\t\tb\t\tc\nd"],
    ["a<table><tr><td><p>b</p><p>c</p></table>d", "a\nb\nc\nd"],
    ["<p>One</p><p>Use <!-- -->List&lt;String&gt;</p>", "One\nUse List<String>"],
    ["<p>a<!-- <b> -->&lt;/p&gt;</p><my-tag>b</my-tag>", "a</p>\nb"],
    ["Let <math><mi>x</mi><mo>=</mo><mn>2</mn></math>.", "Let x=2."],
    [
      `<span><math><semantics><mi>π</mi><annotation>\\pi</annotation></semantics></math></span><span aria-hidden="true">π</span>`,
      "π",
    ],
    ["10&nbsp;km &amp; &lt;b&gt;", "10\u00A0km & <b>"],
  ]) {
    assert.equal(await textOf(html), text, html);
  }
});

test("toHTML escapes text and addresses, and needs no DOM", () => {
  const delta = [
    { insert: "<a>&", attributes: { bold: true, link: 'https://example.com/?"><x' } },
    { insert: "\r", attributes: { italic: true } },
    { insert: "\n\n b", attributes: { link: "javascript:alert(1)", size: 3 } },
  ];
  assert.equal(
    toHTML(delta),
    '<p><a href="https://example.com/?&quot;&gt;&lt;x"><strong>&lt;a&gt;&amp;</strong></a></p>' +
      '<p><br></p><p style="white-space:pre-wrap"> b</p>',
  );
});

test("fromHTML reads back whatever toHTML writes", () =>
  forSeeds(150, async (random) => {
    const looks = [
      { bold: true },
      { italic: true, code: true },
      { link: "/a?b&c", underline: true, strike: true },
    ];
    const letters = ["a", " ", " ", "\t", "\u00A0", "<", "&", "😀"];
    const delta = Array.from({ length: random.below(6) }, (_, index) => {
      const insert = random.text(1 + random.below(3), index % 2 ? letters : [...letters, "\n", "\n"]);
      return index % 2 ? { insert, attributes: random.pick(looks) } : { insert };
    });
    assert.deepEqual(await fromHTML(toHTML(delta)), delta);
  }));

test("bad input is refused with its cause", async () => {
  assert.throws(() => toHTML("text"), { code: "INVALID_ARGUMENT", message: /takes a delta/ });
  assert.throws(() => fromHTMLWithoutDom(undefined), { code: "INVALID_ARGUMENT", message: /not undefined/ });
  assert.throws(() => fromHTMLWithoutDom("x".repeat(20_000_001)), { code: "LIMIT_EXCEEDED" });
  assert.throws(() => fromHTMLWithoutDom("<p>a</p>"), { code: "DOM_UNAVAILABLE" });
});
