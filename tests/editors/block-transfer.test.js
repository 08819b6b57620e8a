// Pasting, dropping and copying blocks and pictures.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fromHTML } from "varve/html";
import { CLIPBOARDS } from "../convert/clipboards.js";
import { outline } from "../convert/support.js";
import { blockTools, TABLE } from "./support/blocks.js";
import { openTestPage } from "./support/chromium.js";

const tools = await openTestPage();
const { page, run, type, press } = tools;
const { open, expectLines } = blockTools(tools);

const [UL, H1] = ["bulletList listItem", "heading(level=1)"];
const PIXEL = "data:image/gif;base64,R0lGODlhAQABAAAAACwAAAAAAQABAAACAkQBADs=";

/** `files` are names of pictures. A drop is at the offset `at`. */
const send = (kind, data, { files = [], at } = {}) =>
  run(
    ([kind, data, files, at]) => {
      const transfer = transferOf(data);
      for (const name of files) transfer.items.add(new File(["bytes"], name, { type: "image/png" }));
      const { x, y } = binding.rectAt(at ?? 0);
      const init = {
        cancelable: true,
        clipboardData: transfer,
        dataTransfer: transfer,
        clientX: x,
        clientY: y + 5,
      };
      ui.element.dispatchEvent(kind === "paste" ? new ClipboardEvent(kind, init) : new DragEvent(kind, init));
    },
    [kind, data, files, at],
  );
const paste = (html) => send("paste", { "text/html": html });

/** Binds with a `storeImage` that waits for `finish()`, and fails for a file named "bad". */
async function openWithStore(markdown) {
  await open(markdown);
  await run(() => {
    const finished = new Promise(
      (resolve) => (window.finish = () => (resolve(), new Promise(requestAnimationFrame))),
    );
    const storeImage = async ({ name, size }) => {
      await finished;
      if (name === "bad") throw new Error("the disk is full");
      return `/${name}-${size}`;
    };
    window.errors = [];
    rebind({ storeImage, onError: ({ message }) => errors.push(message) });
  });
}

test("web pages, Word, Excel and Google Docs paste and drop with the structure that varve/html reads", async () => {
  for (const [name, html] of Object.entries(CLIPBOARDS)) {
    for (const kind of ["paste", "drop"]) {
      await open("");
      await send(kind, { "text/html": html });
      await expectLines(outline(fromHTML(html)), `${kind} from ${name}`);
      await press("Mod+z");
      await expectLines([""]);
    }
  }
});

test("what is pasted fits the place", async () => {
  const list = "<ul><li>x<ul><li>y</ul><li>z</ul>";
  for (const [markdown, html, expected] of [
    ["a¦b", "<h1>10<sup>2</sup></h1>", ["a10{superscript|2¦}b"]],
    ["¦", "<h1>x</h1>", [`${H1}: x¦`]],
    ["# a¦", "<p>x</p><p>y</p>", [`${H1}: ax`, "y¦"]],
    ["a¦", list, ["a", `${UL}: x`, `. . ${UL}: y`, ". listItem: z¦"]],
    ["# ¦a", list, [`${UL}: x`, `. . ${UL}: y`, ". listItem: z", `${H1}: ¦a`]],
    ["- a¦\n- b", list, [`${UL}: ax`, `. . ${UL}: y`, ". listItem: z¦", ". listItem: b"]],
    ["- a¦b", "<p>x</p><p>y</p>", [`${UL}: ax`, ". listItem: y¦b"]],
    ["> a¦", "<h1>x</h1><p>y</p>", ["blockquote: a", `. ${H1}: x`, ".: y¦"]],
    ["a¦b", "<table><tr><td>x<td>y</table>", ["a", "table tableRow tableCell: x", ". . tableCell: y", "¦b"]],
    ["a¦b", "<table><tr><td>x</table>", ["ax¦b"]],
    [
      "|a¦|\n|-|",
      "<table><tr><td>x<td>y</table>",
      ["table tableRow tableHeader: a", ". . .: x", ". . .: y¦"],
    ],
    ["```\na¦\n```", "<h1>x</h1><p>y</p>", ["codeBlock: ax", "codeBlock: +y¦"]],
    ["¦", '<a href="javascript:x()">a</a><img src="javascript:x()" alt="b">', ["ab¦"]],
  ]) {
    await open(markdown);
    await paste(html);
    await expectLines(expected, `${html} into ${markdown}`);
  }
});

test("plain lines become items in a list, and an address becomes a link", async () => {
  await open("- ¦");
  await send("paste", { "text/plain": "a\r\n# b " });
  await send("paste", { "text/plain": "https://a.bc/" });
  await expectLines([`${UL}: a`, ". listItem: # b {link=https://a.bc/|https://a.bc/}¦"]);
});

test("cutting and pasting gives back what was there", async () => {
  const custom = '<div data-varve-type="note"><p>a<span data-varve-type="tag"></span></p></div>';
  for (const markdown of [
    `# ‹a\n\n- [x] b\n  1. c\\\n     d\n\n> ![e](/e.png)\n\n---\n\n\`\`\`js\n  f\n\n\`\`\`\n\n${TABLE}\n\n${custom}\n\ng›`,
    "# a‹b\n\n- c›d",
    "- a‹b\n- c\n- d›e",
    "- a\n  - ‹b\n  - c›\n- d",
    "a\n\n# ‹b\n\n›c",
    "# a‹b›c",
    TABLE.replace("c", "‹c›"),
  ]) {
    await open(markdown);
    const before = outline(await run(() => doc.blocks()));
    await press("Mod+x", "Mod+v");
    await expectLines(before, markdown);
  }
});

test("a copy has semantic HTML, and text with a picture's description", async () => {
  await open("# ‹a\n\n- b ![Lake](/c.png)›");
  const copied = await run(() => {
    const clipboardData = new DataTransfer();
    ui.element.dispatchEvent(new ClipboardEvent("copy", { clipboardData, cancelable: true }));
    return ["text/html", "text/plain"].map((type) => clipboardData.getData(type));
  });
  assert.deepEqual(copied, [
    '<h1>a</h1><ul><li><p>b <img src="/c.png" alt="Lake"></p></li></ul>',
    "a\nb Lake",
  ]);
});

test("dragging moves a picture, whether or not it is selected and blocks are edited", async () => {
  for (const [blocks, markdown] of [
    [true, "one ‹![Lake](/c.png)› two"],
    [false, "o‹n›e ![Lake](/c.png) two"],
  ]) {
    await open(markdown, { blocks });
    const to = await run(() => binding.rectAt(doc.length).toJSON());
    await page.hover("main img");
    await page.mouse.down();
    await page.mouse.move(to.x + 20, to.y + 5, { steps: 5 });
    await page.mouse.up();
    await page.waitForFunction(() => doc.text === "one  two\uFFFC");
    await expectLines(["one  two‹<image(alt=Lake,src=/c.png)>›"]);
  }
});

test("a pasted file is stored, and arrives at its place after more typing", async () => {
  await openWithStore("a¦");
  await send("paste", { "text/html": '<img src="/elsewhere.png">' }, { files: ["x", "y"] });
  await type("b");
  await run(() => remote((peer) => peer.insert(0, ">")));
  await run(() => finish());
  await expectLines([">a<image(alt=,src=/x-5)><image(alt=,src=/y-5)>b¦"]);
});

test("a picture on the real clipboard, and a file dragged in from outside, are stored", async (context) => {
  await openWithStore("a¦");
  await run(async () => {
    const canvas = new OffscreenCanvas(1, 1);
    canvas.getContext("2d");
    await navigator.clipboard.write([new ClipboardItem({ "image/png": await canvas.convertToBlob() })]);
    await finish();
  });
  await press("Mod+v");
  await page.waitForFunction(() => doc.text === "a\uFFFC");
  const { x, y } = await run(() => binding.rectAt(0).toJSON());
  const folder = mkdtempSync(join(tmpdir(), "varve-drop-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const files = [join(folder, "lake.png")];
  writeFileSync(files[0], "bytes");
  const devtools = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"])
    await devtools.send("Input.dispatchDragEvent", {
      type,
      x: x + 1,
      y: y + 5,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  await page.waitForFunction(() => doc.text === "\uFFFCa\uFFFC");
  assert.match(await run(() => doc.blocks()[0].delta[0].insert.attributes.src), /^\/lake.png/);
});

test("a pasted file replaces the selection, unless that has been edited meanwhile", async () => {
  for (const [keys, expected] of [
    [[], "a<image(alt=,src=/x-5)>¦d"],
    [["ArrowLeft", "ArrowRight", "y"], "aby¦c<image(alt=,src=/x-5)>d"],
  ]) {
    await openWithStore("a‹bc›d");
    await send("paste", {}, { files: ["x"] });
    await press(...keys);
    await run(() => finish());
    await expectLines([expected]);
  }
});

test("a dropped file arrives where it was dropped, and one that cannot be stored changes nothing", async () => {
  await openWithStore("‹ab›cd");
  await send("paste", {}, { files: ["bad"] });
  await send("drop", {}, { files: ["x"], at: 3 });
  await run(() => finish());
  await expectLines(["abc<image(alt=,src=/x-5)>¦d"]);
  assert.deepEqual(await run(() => errors), ["the disk is full"]);
});

test("pictures inside pasted HTML are stored too, and Word's picture of its text is not", async () => {
  await openWithStore("¦");
  const html = `<h1>a<img src="${PIXEL}" alt="A"></h1><p><img src="${PIXEL}">b</p>`;
  await send("paste", { "text/html": html, "text/plain": "a\nb" }, { files: ["text"] });
  await expectLines([`${H1}: a`, "b¦"]);
  await run(() => finish());
  await expectLines([`${H1}: a<image(alt=A,src=/picture.gif-29)>`, "<image(alt=,src=/picture.gif-29)>b¦"]);
});

test("without storeImage, and once the editor is destroyed, a file changes nothing", async () => {
  await open("‹a›");
  await send("paste", {}, { files: ["x"] });
  await expectLines(["‹a›"]);
  await openWithStore("‹a›");
  await send("paste", {}, { files: ["x"] });
  await run(() => (binding.destroy(), finish()));
  assert.deepEqual(await run(() => [doc.text, errors]), ["a", []]);
});

test("an address pasted over words links them, and one pasted over an address or in code replaces it", async () => {
  for (const [markdown, line] of [
    ["a ‹word› b", "a {link=https://example.com/|word} b"],
    ["a ‹<https://old.example>› b", "a {link=https://example.com/|https://example.com/} b"],
    ["```\n‹word›\n```", "codeBlock: https://example.com/"],
  ]) {
    await open(markdown);
    await send("paste", { "text/plain": "https://example.com/" });
    await expectLines([line]);
  }
});

test("Markdown pasted as plain text is formatted, and one undo gives the plain text", async () => {
  const openWithReader = async (markdown) => {
    await open(markdown);
    await run(() => rebind({ fromMarkdown }));
  };
  await openWithReader("top\n\n¦");
  await send("paste", { "text/plain": "# Plan\n\n- **dig**\n- dry" });
  await expectLines(["top", `${H1}: Plan`, `${UL}: {bold|dig}`, ". listItem: dry¦"]);
  await press("Mod+z");
  await expectLines(["top", "# Plan", "", "- **dig**", "- dry¦"]);
  await press("Mod+z");
  await expectLines(["top", "¦"]);

  await openWithReader("a ‹b› c");
  await send("paste", { "text/plain": "some *stress*" });
  await expectLines(["a some {italic|stress¦} c"]);

  for (const data of [
    { "text/plain": "2 * 3 * 4 a_b_c" },
    { "text/plain": "# remark", "vscode-editor-data": '{"mode":"python"}' },
  ]) {
    await openWithReader("");
    await send("paste", data);
    await expectLines([data["text/plain"]]);
  }
  await openWithReader("");
  await send("paste", { "text/plain": "def __init__(a):\n    b = a*c*d" });
  assert.equal(await run(() => doc.text), "def __init__(a):\n    b = a*c*d");
  await openWithReader("");
  await run(() => navigator.clipboard.writeText("**as it is**"));
  await press("Mod+Shift+v");
  await expectLines(["**as it is**"]);
});

test("a link with an app's own scheme shows once the app allows it", async () => {
  const shown = await run(() => {
    const delta = ["sms:1", "other:1", "javascript:run()"].map((link) => ({
      insert: "a",
      attributes: { link },
    }));
    return [undefined, (href) => !href.startsWith("other:")].map((allowLink) => {
      const element = document.createElement("div");
      bindContentEditable(new varve.Document([{ delta }]), element, { allowLink }).destroy();
      return Array.from(element.querySelectorAll("a"), ({ href }) => href);
    });
  });
  assert.deepEqual(shown, [[], ["sms:1"]]);
});
