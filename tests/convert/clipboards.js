// HTML in the shapes that these programs put on the clipboard, cut down to what matters.

const wordItem = (list, level, bullet, text) =>
  `<p class=MsoListParagraphCxSpMiddle style='text-indent:-18.0pt;mso-list:${list} level${level} lfo1'><![if !supportLists]><span
style='font-family:"Courier New"'><span style='mso-list:Ignore'>${bullet}<span style='font:7.0pt "Times New Roman"'>&nbsp;&nbsp;
</span></span></span><![endif]>${text}<o:p></o:p></p>\n\n`;

const docsText = (text, style = "") =>
  `<span style="font-family:Arial,sans-serif;font-weight:400;font-style:normal;text-decoration:none;` +
  `vertical-align:baseline;white-space:pre;white-space:pre-wrap;${style}">${text}</span>`;
const docsItem = (level, text) =>
  `<li dir="ltr" style="white-space:pre;" aria-level="${level}"><p dir="ltr" role="presentation">${docsText(text)}</p></li>`;
const docsTask = (checked, text, style = checked ? "text-decoration:line-through;" : "") =>
  `<li role="checkbox" aria-checked="${checked}" style="list-style-type:none;white-space:pre;${style}" aria-level="1">` +
  `<img src="data:image/png;base64,AAAA" alt="box" aria-roledescription="checkbox" />` +
  `<p role="presentation" style="display:inline-block;">${docsText(text, style)}</p></li>`;

const notion = (tag, name, content, attributes = "") =>
  `<div style="display:contents" dir="auto"><${tag} id="1a2b" class="${name}" ${attributes}><li>${content}</li></${tag}></div>`;
const notionTask = (state, text) =>
  notion(
    "ul",
    "to-do-list",
    `<div class="checkbox checkbox-${state}"></div> <span>${text}</span><div class="indented"></div>`,
  );

export const CLIPBOARDS = {
  looseRows: `<meta charset="utf-8"><!--StartFragment--><tr><td>a</td><td>b</td></tr>\n<tr><td>c<td>d</td></tr><!--EndFragment-->`,

  slack: `<div class="p-rich_text_section">One<br>line<span class="c-mrkdwn__br" aria-label="&nbsp;"
data-stringify-type="paragraph-break"></span>Two</div><pre class="c-mrkdwn__pre">a<span class="c-mrkdwn__br"
data-stringify-type="paragraph-break"></span>b</pre>`,

  wordWithComments: `<p class=MsoNormal>The <a style='mso-comment-reference:R_1'>ice</a><span class=MsoCommentReference><span
style='font-size:8.0pt'><![if !supportAnnotations]><a class=msocomanchor id="_anchor_1" href="#_msocom_1">[R1]</a><![endif]><span
style='mso-special-character:comment'>&nbsp;</span></span></span> is thin.</p>
<div style='mso-element:comment-list'><![if !supportAnnotations]><hr class=msocomoff align=left size=1 width="33%"><![endif]>
<div style='mso-element:comment'><div id="_com_1" class=msocomtxt><p class=MsoCommentText><a href="#_msoanchor_1"
class=msocomoff>[R1]</a>How thin?</p></div></div></div>`,

  evernote: `<ol><li><div>Dig</div></li><li style="list-style: none"><ol><li><div>Deep</div></li></ol></li><li><div>Dry</div></li></ol>`,

  googleDocsDownload: `<style>.c2{font-weight:700}ol.lst-kix_n1-0{list-style-type:none}</style>
<p class="c1 title" id="h.x1"><span>Plan</span></p>
<ol class="c3 lst-kix_n1-0 start" start="1"><li class="c4 li-bullet-0"><span class="c2">Dig</span></li></ol>
<ul class="c3 lst-kix_n1-1 start"><li class="c5 li-bullet-0"><span>Deep</span><sup><a href="#cmnt1" id="cmnt_ref1">[a]</a></sup></li></ul>
<ol class="c3 lst-kix_n1-0" start="2"><li class="c4 li-bullet-0"><a
href="https://www.google.com/url?q=https://example.com/?a%3D1&amp;sa=D&amp;source=editors&amp;ust=1&amp;usg=x">Dry</a></li></ol>
<div class="c6"><p class="c1"><a href="#cmnt_ref1" id="cmnt1">[a]</a><span>How deep?</span></p></div>`,

  notionExport: `<div class="page-body">${[
    notion(
      "ul",
      "bulleted-list",
      `Clay${notion("ul", "bulleted-list", "Grey")}${notion("ul", "bulleted-list", "Blue")}`,
    ),
    notion("ul", "bulleted-list", "Silt"),
    ...["Dig", "Dry", "Again"].map((text, index) =>
      notion("ol", "numbered-list", text, `start="${(index % 2) + 1}"`),
    ),
    notionTask("on", "done"),
    notionTask("off", "open"),
  ].join("")}</div>`,

  word: `<html xmlns:o="urn:schemas-microsoft-com:office:office"><head><title>Notes</title>
<!--[if gte mso 9]><xml><w:WordDocument><w:View>Normal</w:View></w:WordDocument></xml><![endif]-->
<style><!-- /* Style Definitions */ @font-face {font-family:Calibri;}
p.MsoNormal, li.MsoNormal {margin:0cm;} span.Stress {mso-style-name:Stress; font-style:italic;}
@list l0:level1 {mso-level-text:\\F0B7;} --></style></head><body lang=EN-GB><!--StartFragment-->
<h1 style='mso-list:l2 level1 lfo3'><span style='mso-list:Ignore'>1<span>&nbsp;&nbsp; </span></span>Cores<o:p></o:p></h1>
<p class=MsoNormal><b style='mso-bidi-font-weight:normal'>Wet</b> from the
<span class=Stress>north</span>.<span style='mso-spacerun:yes'>&nbsp; </span>A<span
style='mso-tab-count:1'>&nbsp;&nbsp; </span>B<img src="file:///C:/clip_image001.png"><o:p></o:p></p>
<p class=MsoNormal><o:p>&nbsp;</o:p></p>
${wordItem("l0", 1, "·", "Clay")}${wordItem("l0", 2, "o", "Grey")}${wordItem("l0", 1, "·", "Silt")}
${wordItem("l1", 1, "3.", "Dig")}${wordItem("l1", 2, "a.", "Deep")}${wordItem("l1", 1, "4.", "Dry")}
<!--EndFragment--></body></html>`,

  wordOnTheWeb: `<div><p role="heading" aria-level="2"><span>Plan</span></p></div>
<div><ol start="1"><li data-listid="4" data-aria-level="1"><p><span>Dig</span></p></li></ol></div>
<div><ol start="1"><li data-listid="4" data-aria-level="2"><p><span>Deep</span></p></li></ol></div>
<div><ol start="2"><li data-listid="4" data-aria-level="1"><p><span>Dry</span></p></li></ol></div>`,

  excel: `<html><head><style><!--table {mso-displayed-decimal-separator:"\\.";}
td {font-weight:400; white-space:nowrap;} .xl65 {font-weight:700;} .font5 {font-style:italic;}
@media print { .xl65 {font-style:italic} } --></style></head><body><table><!--StartFragment--><col width=64 span=3>
 <tr height=20>
  <td class=xl65>Year</td>
  <td><br></td>
  <td>&nbsp;</td>
 </tr>
 <tr><td colspan=2>a<br>
    <font class="font5">b</font></td><td align=right>12</td></tr><!--EndFragment--></table></body></html>`,

  googleDocs:
    `<meta charset="utf-8"><b style="font-weight:normal;" id="docs-internal-guid-0a1b2c3d">` +
    `<h2 dir="ltr">${docsText("Plan")}</h2><p dir="ltr">${docsText("Two  ")}${docsText("bold", "font-weight:700")}` +
    `${docsText("2", "vertical-align:super")}<a href="https://example.com/">${docsText("map", "text-decoration:underline")}</a></p>` +
    `<br /><br /><ul>${docsItem(1, "a")}<ul>${docsItem(2, "b")}</ul>${docsItem(2, "c")}${docsItem(1, "d")}</ul>` +
    `<ul>${docsTask(true, "done")}${docsTask(false, "open")}</ul></b><br class="Apple-interchange-newline">`,

  webPage: `<h2 style="font-weight: 600">Notes</h2><p>One</p><p>Use <!-- -->List&lt;String&gt; for 10<sup>2</sup></p>
<p><span class="katex"><span class="katex-mathml"><math><semantics><mrow><msup><mi>x</mi><mn>2</mn></msup> <mo>=</mo>
<mfrac><mn>1</mn><mrow><mi>a</mi><mo>+</mo><mi>b</mi></mrow></mfrac></mrow><annotation>x^2</annotation></semantics></math></span><span
class="katex-html" aria-hidden="true">x2=a+b1</span></span></p>
<pre><code class="hljs language-js"><div><b>let</b> a</div><div><br></div><div>  b</div></code></pre>
<ul><li><input type="checkbox" checked> Done<ol start=5><li>Five</ol><li>Plain</ul>
<figure><a href="/big"><img src="/a.png" alt="A"></a><figcaption>Caption</figcaption></figure>
<form><input name="childNodes"><input name="getAttribute"><input name="localName">Form</form>
<script>run()</script><noscript>No</noscript><p hidden>Hidden</p><a href="javascript:run()">Link</a>`,
};
