// What all three bindings promise, with real key presses and a real server.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { testMoving } from "./support/moving.js";
import { KINDS, openTestPage } from "./support/chromium.js";

const tools = await openTestPage();
const { page, run, mount, type, press, compose, commit, menu, expectText, expectSelection } = tools;

const MANY_LINES = Array.from({ length: 200 }, (_, index) => `line ${index}`).join("\n");

for (const kind of KINDS) {
  describe(kind, () => {
    testMoving(kind, tools);

    test("each keystroke is one small patch", async () => {
      await mount(kind, "aab\nend", { select: [1] });
      await run(() => {
        window.patches = [];
        doc.subscribe(({ patch }) => patches.push(patch.edits()));
      });
      await press("a", "Enter", "Backspace", "Delete");
      await expectText("aab\nend");
      assert.deepEqual(await run(() => patches), [
        [{ start: 1, end: 1, text: "a" }],
        [{ start: 2, end: 2, text: "\n" }],
        [{ start: 2, end: 3, text: "" }],
        [{ start: 2, end: 3, text: "" }],
      ]);
    });

    test("a BOM and mixed line ends are kept, and edits land where they were typed", async () => {
      const text = "\uFEFFone\r\ntwo\nthree\rfour\r\n";
      await mount(kind, text);
      await expectText(text);
      assert.equal(await run(() => doc.canUndo), false);
      await type("0");
      await press("ArrowDown", "ArrowDown", "End");
      await type("3");
      await press("ArrowDown", "End");
      await type("4\n5");
      await expectText("\uFEFF0one\r\ntwo\nthree3\rfour4\r\n5\r\n");
      await press("Mod+Home", "End", "Delete");
      await expectText("\uFEFF0onetwo\nthree3\rfour4\r\n5\r\n");
    });

    test("the binding gives the selection in the document's offsets, also once the focus has left", async () => {
      await mount(kind, "\uFEFFone\r\ntwo");
      await press("Mod+End", "Shift+ArrowLeft", "Shift+ArrowLeft");
      await page.waitForFunction(() => binding.selection.head === 7);
      await run(() => document.activeElement.blur());
      await run(() => remote((peer) => peer.insert(2, "\r\n")));
      assert.deepEqual(await run(() => binding.selection), { anchor: 11, head: 9 });
    });

    test("emptying the line between a CR and an LF leaves two line ends", async () => {
      for (const select of [[3], [2, 3]]) {
        await mount(kind, "a\rx\nb", { select });
        await press("Backspace");
        await expectText("a\r\n\nb");
        await type("y");
        await expectText("a\r\ny\nb");
      }
    });

    test("remote edits may split and join a CRLF, and add and move a BOM", async () => {
      await mount(kind, "a\r\nb");
      await run(() => remote((peer) => peer.insert(2, "x")));
      await expectText("a\rx\nb");
      await run(() => remote((peer) => peer.delete(2, 1)));
      await expectText("a\r\nb");
      await run(() => remote((peer) => peer.insert(0, "\uFEFF")));
      await expectText("\uFEFFa\r\nb");
      await run(() => remote((peer) => peer.insert(0, "z")));
      await expectText("z\uFEFFa\r\nb");
    });

    test("a backwards selection keeps its text and direction; focus and scroll stay", async () => {
      const start = MANY_LINES.indexOf("line 100");
      await mount(kind, MANY_LINES, { select: [start + 8] });
      await press(...Array(3).fill("Shift+ArrowLeft"));
      await run(() => ui.scrollTo(700));
      await run((start) => remote((peer) => peer.insert(start, ">> ")), start);
      await expectSelection(start + 11, start + 8);
      assert.deepEqual(await run(() => [ui.scrollTop(), ui.element.contains(document.activeElement)]), [
        700,
        true,
      ]);

      const atBothEdges = (start) =>
        remote((peer) => [peer.insert(start + 11, "]"), peer.insert(start + 8, "[")]);
      await run(atBothEdges, start);
      await expectSelection(start + 12, start + 9);
      await type("x");
      await expectText(MANY_LINES.replace("line 100", ">> line [x]"));
    });

    test("a drag that began with a double click goes on by words while a peer types", async () => {
      for (const at of [0, 30]) {
        await mount(kind, "a first second third fourth end");
        const pointAt = (column) =>
          run((column) => {
            const { x, y } = ui.element.getBoundingClientRect();
            const pen = Object.assign(new OffscreenCanvas(1, 1).getContext("2d"), { font: "14px monospace" });
            const left = ui.editor?.getScrolledVisiblePosition({ lineNumber: 1, column: column + 1 }).left;
            return [x + (left ?? pen.measureText("x").width * column), y + 10];
          }, column);
        await page.mouse.move(...(await pointAt(4)));
        await page.mouse.down();
        await page.mouse.up();
        await page.mouse.down({ clickCount: 2 });
        await page.mouse.move(...(await pointAt(11)), { steps: 2 });
        await run((at) => remote((peer) => peer.splice(at, 1, "x")), at);
        await page.mouse.move(...(await pointAt(17)), { steps: 2 });
        await page.mouse.up();
        await expectSelection(2, 20);
        await expectText(at ? "a first second third fourth enx" : "x first second third fourth end");
      }
    });

    test("a remote edit does not take the focus", async () => {
      await mount(kind, "text", { select: [1, 3] });
      await run(() => stage.appendChild(document.createElement("input")).focus());
      await run(() => remote((peer) => peer.insert(0, "more ")));
      await type("elsewhere");
      await expectText("more text");
      assert.equal(await page.inputValue("main > input"), "elsewhere");
    });

    test("composition outlives a remote edit on its line, and one undo removes the word", async () => {
      await mount(kind, "ab", { select: [1] });
      await type("-");
      await compose("に");
      await run(() => remote((peer) => peer.insert(0, "<<")));
      await compose("にほ");
      await run(() => remote((peer) => peer.insert(peer.length, ">>")));
      await compose("にほん");
      await commit("日本");
      await expectText("<<a-日本b>>");
      await expectSelection(6);
      await press("Mod+z");
      await expectText("<<a-b>>");
      await expectSelection(4);
    });

    test("composition can replace lines, fill an empty one, and be cancelled", async () => {
      await mount(kind, "one\ntwo\n", { select: [1, 6] });
      await compose("か");
      await commit("蚊");
      await expectText("o蚊o\n");
      await press("Mod+End");
      await compose("き");
      await run(() => remote((peer) => peer.insert(0, "top\n")));
      await compose("");
      await expectText("top\no蚊o\n");
      await compose("き");
      await commit("木");
      await expectText("top\no蚊o\n木");
    });

    test("composed text survives the deletion of all around it", async () => {
      await mount(kind, "one two", { select: [3] });
      await compose("か");
      await run(() => remote((peer) => peer.delete(0, 7)));
      await commit("蚊");
      await expectText("蚊");
    });

    test("undo takes back only this user's edits, and restores the selection", async () => {
      await mount(kind, "a red fox", { select: [5, 2] });
      await type("grey");
      await run(() => remote((peer) => peer.insert(0, "see ")));
      await press("Mod+End", "Mod+z");
      await expectText("see a red fox");
      await expectSelection(9, 6);
      await press("Mod+Shift+z");
      await expectText("see a grey fox");
      await expectSelection(10);
      await press("Mod+z", "Mod+z");
      await expectText("see a red fox");
    });

    test("undo scrolls to the change", async () => {
      await mount(kind, MANY_LINES);
      await press("Mod+End");
      await type("!");
      await press("Mod+Home", "Mod+z");
      await expectText(MANY_LINES);
      await page.waitForFunction(() => ui.scrollTop() > 3000);
    });

    test("the menu's Undo and Redo are the document's", async () => {
      const command = (name) =>
        kind === "monaco" ? run((name) => ui.editor.trigger("menu", name), name) : menu(name);
      await mount(kind, "", { doc: { undoGroupMs: 0 } });
      await type("ab");
      await run(() => remote((peer) => peer.insert(0, "peer ")));
      for (const [name, text] of [
        ["undo", "peer a"],
        ["undo", "peer "],
        ["redo", "peer a"],
        ["redo", "peer ab"],
      ]) {
        await command(name);
        await expectText(text);
      }
    });

    test("a paste is an undo step of its own", async () => {
      await mount(kind, "");
      await run(() => navigator.clipboard.writeText("one\r\ntwo"));
      await type("<");
      await press("Mod+v");
      await page.waitForFunction(() => doc.length > 1);
      await type(">");
      await expectText("<one\ntwo>");
      await press("Mod+z");
      await expectText("<one\ntwo");
      await press("Mod+z");
      await expectText("<");
    });

    test("read-only stops typing and undo, but not remote edits", async () => {
      await mount(kind, "text", { binding: { readOnly: true } });
      await run(() => doc.insert(4, "!"));
      await press("x", "Delete", "Enter", "Mod+z", "Mod+b");
      await run(() => remote((peer) => peer.insert(0, "the ")));
      await expectText("the text!");
      await run(() => {
        binding.readOnly = false;
        ui.focus();
        ui.select(0);
      });
      await type("x");
      await expectText("xthe text!");
    });

    test("an edit that the document refuses is taken back, with the reason", async () => {
      await mount(kind, "abc", { select: [3], doc: { maxLength: 4 } });
      await run(() => {
        binding.destroy();
        window.codes = [];
        bind(ui, doc, { onError: (error) => codes.push(error.code) });
        ui.focus();
        ui.select(3);
      });
      await type("de");
      await expectText("abcd");
      assert.deepEqual(await run(() => codes), ["LIMIT_EXCEEDED"]);
      await press("Backspace");
      await expectText("abc");
    });

    test("a listener may answer a keystroke with an edit", async () => {
      await mount(kind, "");
      await run(() => {
        binding.destroy();
        doc.subscribe(({ patch }) => patch.edits()[0].text === "!" && doc.insert(0, "¡¡"));
        bind(ui, doc);
        ui.focus();
      });
      await type("hola!a");
      await expectText("¡¡hola!a");
    });

    test("the selection reaches peers", async () => {
      await mount(kind, "one\r\ntwo");
      await press("Mod+End", "Shift+Home");
      await page.waitForFunction(() => {
        const selection = peerConnection.peers[0]?.selections[0];
        return selection?.anchor.index === 8 && selection.head.index === 5;
      });
    });

    test("destroy leaves nothing behind", async () => {
      await mount(kind, "some text", { select: [2] });
      await run(() => {
        peerConnection.setPresence({ selections: [{ anchor: peer.getCursor(1), head: peer.getCursor(3) }] });
        doc.addSpan(0, 4, {});
      });
      await type("x");
      if (kind !== "textarea") await page.waitForSelector(".varve-caret", { state: "attached" });
      await page.waitForFunction(() => peerConnection.peers[0]?.selections.length === 1);
      await run(() => [binding.destroy(), binding.destroy()]);
      await page.waitForFunction(() => peerConnection.peers[0].selections.length === 0);
      assert.deepEqual(
        await run(() => ({
          sheets: document.adoptedStyleSheets.length,
          highlights: CSS.highlights.size,
          elements: document.querySelectorAll(".varve-caret, .varve-peers, .varve-editor, [contenteditable]")
            .length,
          decorations:
            ui.model?.getAllDecorations().filter((each) => /varve/.test(JSON.stringify(each.options)))
              .length ?? 0,
        })),
        { sheets: 0, highlights: 0, elements: 0, decorations: 0 },
      );
      await run(() => remote((peer) => peer.insert(0, "unseen ")));
      assert.equal(await run(() => ui.value()), "soxme text");
      await press("y", "Mod+z");
      assert.equal(await run(() => doc.text), "unseen soxme text");
    });

    test("bad arguments are named", async () => {
      await mount(kind, "text");
      const messages = await run(() =>
        [() => ui.bind("text"), () => ui.bind(doc)].map((bind) => {
          try {
            return bind();
          } catch (error) {
            return `${error.code}: ${error.message}`;
          }
        }),
      );
      assert.deepEqual(messages, [
        "INVALID_ARGUMENT: the first argument must be a Varve Document",
        "INVALID_ARGUMENT: this editor is already bound; destroy that binding first",
      ]);
      await type("a");
      await expectText("atext");
    });
  });
}
