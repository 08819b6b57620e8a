// Drawing blocks, the toolbar's members, and blocks that peers and plain editors change.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fromMarkdown } from "varve/markdown";
import { letters, outline } from "../convert/support.js";
import { forSeeds } from "../support/random.js";
import { blockTools, TABLE } from "./support/blocks.js";
import { KINDS, openTestPage } from "./support/chromium.js";

const tools = await openTestPage();
const { page, run, mount, type, press, compose, commit } = tools;
const { open, expectLines } = blockTools(tools);

const UL = "bulletList listItem";
const SAMPLE = `# Title\n\nText\\\nbreak ![Lake](/lake.png)\n\n> - one\n>   1. two\n\n- [x] done\n\n\`\`\`js\nlet a\n\nb\n\`\`\`\n\n---\n\n${TABLE}`;
const UNKNOWN = [
  { type: "verse", attributes: { metre: 5 }, delta: [{ insert: "a¦", attributes: { colour: "red" } }] },
  {
    parents: [{ type: "callout", attributes: { tone: "warm" } }],
    delta: [{ insert: "b" }, { insert: { type: "mention", attributes: { label: "@c" } } }],
  },
];

const textsOf = (selector) =>
  run((selector) => Array.from(ui.element.querySelectorAll(selector), (node) => node.innerText), selector);
const call = (member, ...args) => run(([member, args]) => binding[member](...args), [member, args]);

/** Makes the peer's edit on a fork from before `act`, so that the two are concurrent. */
async function concurrently(act, peerEdit) {
  await run(() => void (window.offline = doc.fork()));
  await act();
  await run(`(${peerEdit})(offline); void doc.merge(offline)`);
}

// First, since it needs a page whose own undo stack is empty.
test("an IME's commit over a selection stays", async () => {
  await open("- ‹a›");
  await commit("語");
  await type("b");
  await expectLines([`${UL}: 語b¦`]);
});

test("blocks are drawn as semantic HTML, with or without the option", async () => {
  for (const blocks of [true, false]) {
    await open(SAMPLE, { blocks });
    assert.deepEqual(await textsOf("h1"), ["Title"]);
    assert.deepEqual(await textsOf(`:scope > ${blocks ? "p" : "div"}:has(img[alt=Lake])`), ["Text\nbreak "]);
    assert.deepEqual(await textsOf("blockquote > ul > li > ol > li"), ["two"]);
    assert.deepEqual(await textsOf("li:has(> input:checked)"), ["done"]);
    assert.match((await textsOf("pre > code.language-js"))[0], /^let a\n+b$/);
    assert.deepEqual(await textsOf("table tr > :is(th, td)"), ["a", "b", "c", "d"]);
    assert.equal(await page.locator("main hr").count(), 1);
  }
});

test("without the option, markers stay text, a box cannot be ticked and a table keeps its cells", async () => {
  await open(`¦\n\n- [ ] a\n\n${TABLE}`, { blocks: false });
  const before = outline(await run(() => doc.blocks()));
  await type("# www.a.bc ");
  await page.click("main input");
  await run(() => binding.select(doc.length - 1));
  await press("Backspace");
  await expectLines(before.with(0, "# www.a.bc "));
  await assert.rejects(call("setBlock", "heading"), /setBlock needs the option \{ blocks: true \}/);
});

test("setBlock and toggleBlock change the selected lines, as one undo step", async () => {
  for (const [markdown, member, args, expected] of [
    [
      "‹a\n\nb›\n\nc",
      "setBlock",
      ["heading", { level: 2 }],
      ["heading(level=2): a", "heading(level=2): b", "c"],
    ],
    ["a¦", "setBlock", [{ parents: [{ type: "blockquote" }] }], ["blockquote: a"]],
    ["## a¦", "setBlock", [{ type: "paragraph" }], ["a"]],
    ["## a¦", "toggleBlock", ["heading", { level: 1 }], ["heading(level=1): a"]],
    ["## a¦", "toggleBlock", ["heading", { level: 2 }], ["a"]],
    ["‹a\n\nb›", "setBlock", ["codeBlock"], ["codeBlock: a", "codeBlock: +b"]],
    ["```js\na¦\nb\n```", "toggleBlock", ["codeBlock"], ["a", "b"]],
    [
      "- a\n\n‹b\\\nc\n\nd›",
      "setBlock",
      ["bulletList"],
      [`${UL}: a`, ". listItem: b", ". .: +c", ". listItem: d"],
    ],
    [
      "- a\n  - b\n- c¦",
      "toggleBlock",
      ["orderedList"],
      ["orderedList listItem: a", `. . ${UL}: b`, ". listItem: c"],
    ],
    ["- [x] a¦", "setBlock", ["bulletList"], [`${UL}: a`]],
    ["- a\n  - b¦", "toggleBlock", ["bulletList"], [`${UL}: a`, "b"]],
    ["- ‹a\n- b›", "toggleBlock", ["blockquote"], [`blockquote ${UL}: a`, ". . listItem: b"]],
    ["> a¦", "toggleBlock", ["blockquote"], ["a"]],
    ["a¦b", "setBlock", ["horizontalRule"], ["a", "horizontalRule: ", "b"]],
    ["- a\n- b¦", "indent", [], [`${UL}: a`, `. . ${UL}: b`]],
    ["a‹b›", "insertImage", ["/c.png", "C"], ["a<image(alt=C,src=/c.png)>"]],
  ]) {
    await open(markdown);
    const before = await run(() => doc.blocks());
    await call(member, ...args);
    await expectLines(expected, `${member} in ${markdown}`);
    await press("Mod+z");
    assert.deepEqual(await run(() => [doc.blocks(), doc.canUndo]), [before, false]);
  }
  await assert.rejects(call("setBlock", "tableCell"), /cannot make a tableCell/);
  await assert.rejects(call("insertImage", "javascript:alert(1)"), /a picture's address must be/);
});

test("activeBlock follows the selection, and onUpdate hears of a peer's change to it", async () => {
  await open("> 1. ## a¦\n\nb");
  const active = await run(() => binding.activeBlock);
  assert.deepEqual(outline([{ ...active, delta: [] }]), [
    "blockquote orderedList(start=1) listItem heading(level=2): ",
  ]);
  const asked = [["heading"], ["heading", { level: 1 }], ["orderedList"], ["bulletList"], ["blockquote"]];
  assert.deepEqual(await Promise.all(asked.map((args) => call("isBlockActive", ...args))), [
    true,
    false,
    true,
    false,
    true,
  ]);
  await run(() => {
    binding.destroy();
    const updated = bind(ui, doc, { onUpdate: () => (window.seen = updated.activeBlock.type) });
    return remote((peer) => peer.setBlock(0, 0, { type: "codeBlock" }));
  });
  await page.waitForFunction(() => seen === "codeBlock");
});

test("subscript and superscript replace each other", async () => {
  await open("10‹2›");
  await press("Mod+,", "Mod+.", "End", "Mod+,", "a");
  await expectLines(["10{superscript|2}{subscript|a}"]);
  assert.deepEqual([await textsOf("sup"), await textsOf("sub")], [["2"], ["a"]]);
});

test("a click ticks its own task and leaves the caret, unless the editor is read-only", async () => {
  await open("- [ ] a\n  - [ ] b\n\nc¦");
  const lines = (a, b) => [`taskList taskItem(${a}): a`, `. . taskList taskItem(${b}): b`, "cd¦"];
  await page.locator("main input").first().click();
  await type("d");
  await expectLines(lines("checked", "checked=false"));
  for (const index of [0, 1]) await page.locator("main input").nth(index).click();
  await expectLines(lines("checked=false", "checked"));
  await run(() => void (binding.readOnly = true));
  await page.locator("main input").first().click();
  await expectLines(lines("checked=false", "checked"));
});

test("a peer's typing survives a new heading, list, tick, split or join", async () => {
  for (const [markdown, act, expected] of [
    ["¦ab", () => type("# "), ["heading(level=1): abX"]],
    ["¦ab", () => call("setBlock", "bulletList"), [`${UL}: abX`]],
    ["- [ ] ¦ab", () => press("Mod+Enter"), ["taskList taskItem(checked): abX"]],
    ["- a¦b", () => press("Enter"), [`${UL}: a`, ". listItem: bX"]],
    ["# a\n\n¦b", () => press("Backspace"), ["heading(level=1): abX"]],
    ["¦", () => type("X"), ["XX"]],
    ["# a\n\n- b¦", () => press("Mod+a", "Delete"), ["X"]],
  ]) {
    await open(markdown);
    await concurrently(act, (other) => other.insert(other.length, "X"));
    await expectLines(expected, markdown);
  }
});

test("Enter at the end of a line inside a block leaves both halves of its type", async () => {
  await open("# a¦<br>b");
  await press("Enter", "x");
  await expectLines(["heading(level=1): a", "heading(level=1): x¦", "heading(level=1): +b"]);
});

test("unknown types are legible, and outlive editing beside and in them", async () => {
  await open(UNKNOWN);
  assert.deepEqual(await textsOf("[data-varve-type=verse], .varve-container .varve-embed"), ["a", "@c"]);
  await press("x", "Delete", "ArrowRight", "Backspace", "y");
  await expectLines(["verse(metre=5): {colour=red|ax}", "callout(tone=warm): yb<mention(label=@c)>"]);
});

test("opening a document changes nothing, in any editor", async () => {
  for (const kind of KINDS) {
    await open(
      [...fromMarkdown(SAMPLE), UNKNOWN[1], { parents: [{ type: "tableCell" }, { type: "listItem" }] }],
      {},
      kind,
    );
    const changes = await run(async () => {
      const { serial } = doc;
      binding.destroy();
      for (let count = 0; count < 100; count++) {
        const opened = ui.bind(doc, { blocks: true });
        await Promise.resolve();
        opened.destroy();
      }
      return doc.serial - serial;
    });
    assert.equal(changes, 0, kind);
  }
});

for (const kind of ["monaco", "textarea"]) {
  test(`${kind} shows the text, and leaves blocks and embeds intact`, async () => {
    await open("# a\n\n- b![](/1)![](/2)\n- c\n\n> d", {}, kind);
    assert.equal(await run(() => ui.value()), "a\nb\uFFFC\uFFFC\nc\nd");
    await run(() => ui.select(4));
    await press("Backspace", "x", "ArrowDown", "Home", "Shift+ArrowDown", "Delete", "End", "Enter", "e");
    const expected = ["heading(level=1): a", `${UL}: bx<image(alt=,src=/2)>`, "blockquote: d", ".: e"];
    assert.deepEqual(outline(await run(() => doc.blocks())), expected);
    await run(() => {
      const value = `>${ui.value()}<`;
      if (ui.model) return ui.model.setValue(value);
      ui.element.value = value;
      ui.element.dispatchEvent(new Event("input"));
    });
    assert.deepEqual(
      outline(await run(() => doc.blocks())),
      expected.with(0, "heading(level=1): >a").with(3, ".: e<"),
    );
  });
}

test("a peer's edit leaves the other elements where they are", async () => {
  await open(SAMPLE);
  const removed = await run(async () => {
    const removed = [];
    new MutationObserver((records) =>
      removed.push(...records.flatMap((record) => [...record.removedNodes])),
    ).observe(ui.element, { childList: true, subtree: true });
    await remote((peer) => {
      for (const word of ["break", "one", "let", "done"]) peer.insert(peer.text.indexOf(word) + 1, "x");
      peer.insert(peer.text.indexOf("two") + 3, "\nnew");
    });
    await new Promise(requestAnimationFrame);
    return removed.map((node) => node.nodeName);
  });
  assert.deepEqual(removed, []);
  assert.deepEqual(await textsOf("ol p"), ["two", "new"]);
});

test("composition goes on while a peer retypes its line, and can replace items", async () => {
  await open("a¦");
  await compose("か");
  await run(() => remote((peer) => peer.setBlock(0, 0, { parents: [{ type: "blockquote" }] })));
  await compose("かん");
  await commit("感");
  await expectLines(["blockquote: a感¦"]);
  await open("- a‹b\n- c\n\n# d›e");
  await compose("か");
  await commit("蚊");
  await expectLines([`${UL}: a蚊¦e`]);
});

test("a click selects an embed, and if a peer deletes it the caret is where it was", async () => {
  await open("a![Lake](/lake.png)b");
  await page.click("main img");
  await expectLines(["a‹<image(alt=Lake,src=/lake.png)>›b"]);
  await run(() => remote((peer) => peer.delete(1, 1)));
  await type("x");
  await expectLines(["ax¦b"]);
});

test("undo takes back only this user's block, and the selection returns", async () => {
  await open("‹a›\n\nb");
  await call("setBlock", "blockquote");
  await run(() => remote((peer) => peer.setBlock(0, 0, { type: "codeBlock" })));
  await press("Mod+End", "Mod+z");
  await expectLines(["codeBlock: ‹a›", "b"]);
});

test("a listener's edit during a peer's applies once", async () => {
  await open("a¦");
  await run(() => {
    doc.subscribe(({ local }) => local || binding.setBlock("bulletList"));
    return remote((peer) => peer.insert(0, "b\n"));
  });
  await expectLines(["b", `${UL}: a¦`]);
});

test("text typed with bold turned off is plain for peers too", async () => {
  await open("- **a**¦");
  await press("Mod+b", "b");
  await page.waitForFunction(() => peer.text === "ab");
  assert.deepEqual(outline(await run(() => peer.blocks())), [`${UL}: {bold|a}b`]);
});

test("a picture loads only if its address is safe and allowed", async () => {
  const requests = [];
  page.on("request", (request) => requests.push(new URL(request.url()).pathname));
  await mount("contenteditable", "");
  await run(() => {
    binding.destroy();
    window.asked = new Set();
    bind(ui, doc, { allowImage: (src) => asked.add(src) && src === "/yes.png" });
    return remote((peer) => {
      for (const src of ["/no.png", "javascript:alert(1)", "data:image/svg+xml,<svg/>", 7, "/yes.png"])
        peer.insertEmbed(peer.length, "image", { src, alt: "<b>" });
    });
  });
  await page.waitForFunction(() => ui.element.querySelector("img").complete);
  assert.deepEqual(await run(() => [...asked]), ["/no.png", "/yes.png"]);
  assert.deepEqual(
    requests.filter((path) => /yes|no/.test(path)),
    ["/yes.png"],
  );
  assert.deepEqual(await textsOf(".varve-embed"), ["<b>", "<b>", "<b>", "<b>"]);
});

test("what a script does to the structure is drawn over", async () => {
  await open(`¦${SAMPLE.slice(2)}`);
  const before = outline(await run(() => doc.blocks()));
  await run(() => {
    for (const selector of ["ol", "tr", "pre span", "img", "input"])
      ui.element.querySelector(selector).remove();
    ui.element.querySelector("blockquote").prepend("advert", ui.element.querySelector("td"));
  });
  await type("x");
  await expectLines(before.with(0, "xTitle"));
});

test("a BOM and CRLF are kept, and a lone CR is shown as a break", async () => {
  await mount("contenteditable", "\uFEFFa\r\nb\rc", { binding: { blocks: true } });
  await run(() => binding.select(1));
  await type("- ");
  await press("End", "Enter", "x", "Delete");
  assert.equal(await run(() => doc.text), "\uFEFFa\r\nxb\rc");
  await expectLines([`${UL}: \uFEFFa`, ". listItem: xb\rc"]);
  assert.deepEqual(await textsOf("li"), ["a", "xb\nc"]);
});

test("any edits, with a peer's in between, are drawn as a new editor draws them, and can all be undone", () =>
  forSeeds(6, async (random) => {
    const keys = "Enter Enter Shift+Enter Backspace Backspace Delete x y Mod+x Mod+v Mod+v Mod+Enter".split(
      " ",
    );
    const kinds = "heading codeBlock horizontalRule blockquote bulletList orderedList taskList".split(" ");
    const containers = "blockquote bulletList listItem taskItem table tableRow tableCell callout".split(" ");
    const hasPeer = random.chance(0.5);
    await open(SAMPLE);
    const before = await run(() => doc.blocks());
    for (let step = 0; step < 30; step++) {
      const length = await run(() => doc.length);
      const at = random.below(length + 1);
      await call("select", at, random.chance(0.3) ? Math.min(length, at + random.below(12)) : at);
      if (random.chance(0.6)) await press(random.pick(keys));
      else if (hasPeer && random.chance(0.5)) {
        const parents = Array.from({ length: random.below(4) }, () => ({
          type: random.pick(containers),
          id: `${random.below(4)}`,
        }));
        const fields = { parents, continues: random.chance(0.3) };
        await run(([at, fields]) => doc.setBlock(at, Math.min(at + 6, doc.length), fields), [at, fields]);
      } else {
        const text = letters(await run(() => doc.blocks()));
        const kind = random.pick(kinds);
        await call(random.pick(["toggleBlock", "toggleBlock", "indent", "outdent"]), kind);
        if (kind !== "horizontalRule") assert.equal(letters(await run(() => doc.blocks())), text);
      }
      const { shown, fresh } = await run(() => inspect());
      assert.equal(shown, fresh);
    }
    await run(() => {
      while (doc.canUndo) binding.undo();
    });
    await expectLines(outline(before));
  }));
