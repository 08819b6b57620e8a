import assert from "node:assert/strict";
import { test } from "node:test";
import { openTestPage } from "./support/chromium.js";

const { page, run, type, press, compose, commit, menu, expectText, expectSelection, ...tools } =
  await openTestPage();

const mount = (...args) => tools.mount("contenteditable", ...args);
const html = () => run(() => Array.from(ui.element.children, (line) => line.innerHTML));
const expectDelta = async (...runs) =>
  assert.deepEqual(
    await run(() => doc.toDelta()),
    runs.map(([insert, attributes]) => (attributes ? { insert, attributes } : { insert })),
  );
const centerOf = (offset) =>
  run((offset) => {
    const { x, y, height } = binding.rectAt(offset);
    return [x, y + height / 2];
  }, offset);

test("each shortcut toggles its mark on the selection", async () => {
  for (const [shortcut, key, tag] of [
    ["Mod+b", "bold", "strong"],
    ["Mod+i", "italic", "em"],
    ["Mod+u", "underline", "u"],
    ["Mod+Shift+x", "strike", "s"],
    ["Mod+e", "code", "code"],
  ]) {
    await mount("a word", { select: [6, 2] });
    await press(shortcut);
    await expectDelta(["a "], ["word", { [key]: true }]);
    assert.deepEqual(await html(), [`a <${tag}>word</${tag}>`]);
    await expectSelection(6, 2);
    await press(shortcut);
    await expectDelta(["a word"]);
  }
});

test("a mark toggled at a caret goes on what is typed or composed next, until the caret moves", async () => {
  await mount("");
  await type("a");
  await press("Mod+b");
  assert.deepEqual(await run(() => binding.activeMarks), { bold: true });
  await run(() => remote((peer) => peer.insert(0, ">")));
  await type("bc\nd");
  await press("Mod+b", "Mod+i");
  await compose("か");
  await commit("蚊");
  await press("Mod+i");
  await type("e");
  await press("Mod+u", "ArrowLeft");
  await type("f");
  await expectDelta([">a"], ["bc\nd", { bold: true }], ["蚊f", { italic: true }], ["e"]);
});

test("a partly bold selection becomes bold, and clearing takes every format off", async () => {
  await mount("one two", { select: [0, 7] });
  await run(() => [doc.mark(0, 3, "bold", true), doc.mark(2, 5, "link", "https://example.com")]);
  await press("Mod+b");
  assert.deepEqual(await run(() => binding.activeMarks), { bold: true });
  await press("Mod+\\");
  await expectDelta(["one two"]);
});

test("text typed over a bold word is bold, and text typed after a link is not in it", async () => {
  await mount("a bold link", { select: [2, 6] });
  await run(() => [doc.mark(2, 6, "bold", true), doc.mark(7, 11, "link", "/page")]);
  await type("new");
  await press("End");
  await type("!");
  await expectDelta(["a "], ["new", { bold: true }], [" "], ["link", { link: "/page" }], ["!"]);
});

test("Ctrl+K makes, edits and removes a link", async () => {
  const answer = async (address) => {
    const asked = page.waitForEvent("dialog").then(async (dialog) => {
      await dialog.accept(address);
      return dialog.defaultValue();
    });
    await press("Mod+k");
    return asked;
  };
  await mount("see this", { select: [4, 8] });
  await answer("https://example.com/a");
  await expectDelta(["see "], ["this", { link: "https://example.com/a" }]);
  await run(() => ui.select(6));
  assert.equal(await answer(""), "https://example.com/a");
  await expectDelta(["see this"]);
  await run(() => ui.select(4));
  await answer("/b");
  await expectDelta(["see "], ["/b", { link: "/b" }], ["this"]);
});

test("only the lines that an edit touches are redrawn", async () => {
  await mount("one\ntwo\nthree\nfour", { select: [5] });
  await run(() => (window.nodes = Array.from(ui.element.children, (line) => line.firstChild)));
  await type("x\ny");
  await run(() => remote((peer) => peer.mark(peer.length - 2, peer.length, "bold", true)));
  assert.deepEqual(await html(), ["one", "tx", "ywo", "three", "fo<strong>ur</strong>"]);
  assert.deepEqual(await run(() => [nodes[0], nodes[2]].map((node) => node.isConnected)), [true, true]);
});

test("lines added above leave the text in view where it is", async () => {
  await mount("line\n".repeat(200), { select: [500] });
  await run(() => ui.scrollTo(1950));
  await run(() => new Promise(requestAnimationFrame));
  const before = await centerOf(500);
  await run(() => remote((peer) => peer.insert(0, "a\nb\n")));
  await page.waitForFunction((y) => binding.rectAt(504).y + binding.rectAt(504).height / 2 === y, before[1]);
});

test("Enter and Shift+Enter split lines, Backspace joins them, and spaces stay spaces", async () => {
  await mount("");
  await press("Backspace", "Enter", "Shift+Enter", "Space", "Space", "Mod+b", "a", "b", "ArrowLeft", "Enter");
  await expectText("\n\n  a\nb");
  assert.deepEqual(await html(), ["<br>", "<br>", "  <strong>a</strong>", "<strong>b</strong>"]);
  await press("Backspace");
  await expectText("\n\n  ab");
  await expectSelection(5);
  await press("Mod+a", "Backspace", "Backspace", "x");
  await expectText("x");
});

test("Backspace and Delete take a whole emoji", async () => {
  for (const grapheme of ["😀", "👨‍👩‍👧", "🇳🇴", "👍🏽"]) {
    await mount(`a${grapheme}${grapheme}b`, { select: [1 + grapheme.length] });
    await press("Backspace");
    await expectText(`a${grapheme}b`);
    await press("Delete");
    await expectText("ab");
  }
});

test("Backspace takes one sign off a syllable, and Delete all of it", async () => {
  for (const [text, rest] of [
    ["नमस्ते", "नमस्त"],
    ["ที่", "ที"],
    ["e\u0301", "e"],
  ]) {
    await mount(`${text}ที่!`, { select: [text.length] });
    await press("Backspace", "Delete");
    await expectText(`${rest}!`);
  }
});

test("words are deleted across formats", async () => {
  await mount("one two three four", { select: [13] });
  await run(() => doc.mark(10, 16, "bold", true));
  await menu("deleteWordBackward");
  await expectText("one two  four");
  await press("Home");
  await menu("deleteWordForward");
  await expectText(" two  four");
});

test("a spelling correction replaces its word and keeps the marks", async () => {
  await mount("a speling b", { select: [11] });
  await run(() => {
    doc.mark(2, 9, "link", "/page");
    const [[startContainer, startOffset], [endContainer, endOffset]] = [ui.pointOf(2), ui.pointOf(9)];
    // A headless browser has no dictionary, so this is the event that its spelling menu sends.
    const event = new InputEvent("beforeinput", {
      inputType: "insertReplacementText",
      cancelable: true,
      dataTransfer: transferOf({ "text/plain": "spelling" }),
      targetRanges: [new StaticRange({ startContainer, startOffset, endContainer, endOffset })],
    });
    ui.element.dispatchEvent(event);
  });
  await expectDelta(["a "], ["spelling", { link: "/page" }], [" b"]);
});

test("what a script does to the DOM and announces is read as text", async () => {
  await mount("one\ntwo\nthree", { select: [3] });
  await run(() => document.execCommand("insertText", false, "!"));
  await run(() => {
    ui.element.children[1].innerHTML = "t<font color=red>o</font>o<br>new";
    ui.element.dispatchEvent(new Event("input"));
    ui.element.lastChild.remove();
    ui.element.dispatchEvent(new Event("input"));
  });
  await expectText("one!\ntoo\nnew");
  assert.deepEqual(await html(), ["one!", "too", "new"]);
  // The browser's own last step is the "!", and the document's is the removed line.
  await run(() => document.execCommand("undo"));
  await expectText("one!\ntoo\nnew\nthree");
});

test("copy gives HTML and plain text, and cut and paste keep the formats", async () => {
  await mount("a <b>\n\n  c", { select: [0, 10] });
  await run(() => doc.mark(2, 5, "bold", true));
  await press("Mod+x");
  await expectText("");
  const [plain, rich] = await run(async () => {
    const [item] = await navigator.clipboard.read();
    return Promise.all(["text/plain", "text/html"].map(async (type) => (await item.getType(type)).text()));
  });
  assert.equal(plain, "a <b>\n\n  c");
  assert.match(rich, /<p>a <strong>&lt;b&gt;<\/strong><\/p>/);
  await press("Mod+v");
  await expectDelta(["a "], ["<b>", { bold: true }], ["\n\n  c"]);
  await expectSelection(10);
  await press("Mod+a", "Mod+Shift+v");
  await expectDelta(["a <b>\n\n  c"]);
});

test("pasting a picture leaves the selection alone", async () => {
  await mount("keep", { select: [0, 4] });
  await run(() => navigator.clipboard.write([new ClipboardItem({ "text/html": "<img src='data:,'>" })]));
  await press("Mod+v");
  await expectText("keep");
});

test("dragging moves text with its marks, as one undo step", async () => {
  await mount("one two three", { select: [0, 4] });
  await run(() => doc.mark(0, 3, "bold", true));
  await page.mouse.move(...(await centerOf(2)));
  await page.mouse.down();
  await page.mouse.move(...(await centerOf(8)), { steps: 5 });
  await page.mouse.up();
  await page.waitForFunction(() => doc.text === "two one three");
  await expectDelta(["two "], ["one", { bold: true }], [" three"]);
  await expectSelection(4, 8);
  await press("Mod+z");
  await expectDelta(["one", { bold: true }], [" two three"]);
});

test("text dragged to another field leaves this one, and text dragged from one arrives", async () => {
  const drag = async (from, to) => {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 5 });
    await page.mouse.up();
  };
  await mount("one two", { select: [0, 4] });
  const field = await run(() => {
    window.other = EDITORS.textarea(stage);
    const { x, y } = other.element.getBoundingClientRect();
    return [x + 15, y + 12];
  });
  await drag(await centerOf(2), field);
  await page.waitForFunction(() => other.value() === "one ");
  await expectText("two");
  await drag(field, await centerOf(1));
  await page.waitForFunction(() => doc.text === "tone wo" && other.value() === "");
});

for (const [what, source, target] of [
  ["moves to another document", "two", "aone b"],
  ["moves within one document", "tone wo", "tone wo"],
  ["is copied from a read-only editor", "one two", "aone b"],
]) {
  test(`text dragged between two editors ${what}`, async () => {
    const isShared = source === target;
    await mount("one two", { select: [0, 4] });
    const to = await run(
      ([isShared, isReadOnly]) => {
        doc.mark(0, 3, "bold", true);
        binding.readOnly = isReadOnly;
        ui.select(0, 4);
        window.target = isShared ? doc : new varve.Document("ab");
        const { x, y } = addEditor("contenteditable", { doc: target }).binding.rectAt(isShared ? 5 : 1);
        return [x, y + 5];
      },
      [isShared, source === "one two"],
    );
    await page.mouse.move(...(await centerOf(2)));
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 5 });
    await page.mouse.up();
    await page.waitForFunction((text) => target.text === text, target);
    await expectText(source);
    assert.deepEqual(await run(() => target.marks()), [{ start: 1, end: 4, key: "bold", value: true }]);
  });
}

test("pasting a revised text over its draft keeps the comments on what they share", async () => {
  await mount("the quick fox jumps", { select: [0, 19] });
  await run(() => [doc.addSpan(10, 13, {}), doc.mark(0, 3, "italic", true)]);
  await run(() =>
    navigator.clipboard.write([new ClipboardItem({ "text/html": "the slow <b>fox</b> walks" })]),
  );
  await press("Mod+v");
  await expectDelta(["the slow "], ["fox", { bold: true }], [" walks"]);
  assert.deepEqual(await run(() => doc.spans().map(({ start, end }) => doc.slice(start, end))), ["fox"]);
  await expectSelection(18);
  await press("Mod+z");
  await expectDelta(["the", { italic: true }], [" quick fox jumps"]);
});

test("a phrase that is dictated over a similar one keeps the comments on what they share", async () => {
  await mount("the quick fox", { select: [0, 13] });
  await run(() => doc.addSpan(10, 13, {}));
  await commit("a slow fox");
  await expectText("a slow fox");
  assert.deepEqual(await run(() => doc.spans().map(({ start, end }) => doc.slice(start, end))), ["fox"]);
});

test("what a script does to the DOM during a composition is no part of it", async () => {
  await mount("one\ntwo", { select: [3] });
  await compose("か");
  await run(() => void (ui.element.lastChild.textContent = "deux"));
  await commit("蚊");
  await expectText("one蚊\ntwo");
});

test("text is never markup, and a peer's script link is inert", async () => {
  await mount("<img src=x onerror=alert(1)>");
  for (const link of ["javascript:alert(1)", " JaVa\tScRiPt:alert(1)", "data:text/html,x", { href: "x" }]) {
    await run((link) => remote((peer) => peer.mark(0, 4, "link", link)), link);
    assert.deepEqual(await html(), ["&lt;img src=x onerror=alert(1)&gt;"]);
  }
  await run(() => remote((peer) => peer.mark(0, 4, "link", 'https://example.com/"onclick="x')));
  assert.deepEqual(await run(() => ui.element.querySelector("a").getAttributeNames()), [
    "href",
    "title",
    "target",
    "rel",
  ]);
});

test("spans are highlights that overlap, follow the text and come back with it", async () => {
  const highlights = () =>
    run(() =>
      Array.from(ui.element.querySelectorAll(".varve-span"), (element) => [
        element.textContent,
        element.dataset.spans.split(" ").length,
      ]),
    );
  await mount("one two\nthree", { select: [1] });
  await run(() => remote((peer) => [peer.addSpan(0, 7, {}), peer.addSpan(4, 10, {})]));
  await type("x");
  const expected = [
    ["oxne ", 1],
    ["two", 2],
    ["th", 1],
  ];
  assert.deepEqual(await highlights(), expected);
  await press("Mod+a", "Delete");
  assert.deepEqual(await highlights(), []);
  await run(() => doc.endUndoGroup());
  await press("Mod+z", "Home");
  await run(() => remote((peer) => peer.spans()[0].remove()));
  assert.deepEqual(await highlights(), [
    ["two", 1],
    ["th", 1],
  ]);
});

test("a peer's caret and selection show and follow edits, outside the editable text", async () => {
  await mount("one\ntwo");
  await run(() => {
    const selections = [{ anchor: peer.getCursor(4), head: peer.getCursor(7, "before") }];
    peerConnection.setPresence({ name: "<b>peer</b>", color: "#aa0000", selections });
  });
  assert.equal(await page.textContent(".varve-caret"), "<b>peer</b>");
  await type("\n");
  await page.waitForFunction(() => {
    const [caret, wanted] = [
      document.querySelector(".varve-caret").getBoundingClientRect(),
      binding.rectAt(8),
    ];
    return Math.abs(caret.x - wanted.x) < 2 && Math.abs(caret.y - wanted.y) < 2;
  });
  const highlighted = await run(() => {
    const [{ startContainer, startOffset, endOffset }] = CSS.highlights.get("varve-selection-aa0000");
    return startContainer.data.slice(startOffset, endOffset);
  });
  assert.equal(highlighted, "two");
  assert.deepEqual(await html(), ["<br>", "one", "two"]);
});

test("the selection is remembered while a toolbar has the focus", async () => {
  await mount("one two", { select: [4] });
  await press("Shift+End");
  await page.waitForFunction(() => binding.selection.head === 7);
  await run(() => stage.appendChild(document.createElement("input")).focus());
  await run(() => remote((peer) => peer.insert(0, "zero ")));
  await run(() => [binding.focus(), binding.toggleMark("italic")]);
  await expectSelection(9, 12);
  await expectDelta(["zero one "], ["two", { italic: true }]);
});

test("it works in a shadow root", async () => {
  await mount("text");
  await run(() => {
    const root = stage.appendChild(document.createElement("div")).attachShadow({ mode: "open" });
    window.ui = EDITORS.contenteditable(root);
    bind(ui, doc).focus();
  });
  await press("End", "Mod+b");
  await type("  a\nb");
  await expectDelta(["text"], ["  a\nb", { bold: true }]);
});

test("a spanClass that throws is reported, and costs no text", async () => {
  await mount("one\ntwo");
  await run(() => {
    binding.destroy();
    window.errors = [];
    bind(ui, doc, {
      spanClass: (span) => span.attributes.kind.trim(),
      onError: (error) => errors.push(error.name),
    }).focus();
  });
  await run(() => remote((peer) => [peer.insert(0, "new\n"), peer.addSpan(0, 9, {})]));
  assert.deepEqual(await run(() => errors), ["TypeError"]);
  await type("x");
  await expectText("xnew\none\ntwo");
});

test("a long selection is never left for the browser to edit, which would take it minutes", async () => {
  const text = "a line of text\n".repeat(500);
  await mount(text);
  await run(() => {
    window.longest = 0;
    window.onbeforeinput = ({ defaultPrevented }) => defaultPrevented || note();
    window.note = () => (longest = Math.max(longest, getSelection().toString().length));
    document.execCommand = (...args) => (note(), Document.prototype.execCommand.apply(document, args));
  });
  await press("Mod+a", "Delete", "Mod+z");
  await expectSelection(0, text.length);
  await compose("か");
  await commit("蚊");
  await expectText("蚊");
  assert.ok((await run(() => longest)) <= 1);
  await run(() => [delete document.execCommand, (window.onbeforeinput = null)]);
});

test("the selection outlives a dialog that asks for a link, and a peer's edit meanwhile", async () => {
  await mount("see this", { select: [8, 4] });
  await run(() => {
    binding.destroy();
    const askForLink = async () => {
      await remote((peer) => peer.insert(0, "do "));
      ui.select(0);
      return "/page";
    };
    const linking = bind(ui, doc, { askForLink });
    linking.select(8, 4);
    return linking.editLink();
  });
  await expectDelta(["do see "], ["this", { link: "/page" }]);
  await expectSelection(11, 7);
});
