// What docs/editors.md promises of every binding, with real keys and a real server.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { testMoving } from "../editors/support/moving.js";
import { KINDS, openEditorsPage } from "./support/browser.js";

const tools = await openEditorsPage();
const { page, run, mount, type, press, compose, commit, menu, expectText, expectSelection } = tools;
const texts = (selector) =>
  run((selector) => Array.from(ui.element.querySelectorAll(selector), (each) => each.textContent), selector);

for (const kind of KINDS) {
  describe(kind, () => {
    testMoving(kind, tools);

    test("typing, Enter and deleting reach the document as small patches", async () => {
      await mount(kind, "one two", { select: [3] });
      await run(() => {
        window.edits = [];
        doc.subscribe(({ patch }) => edits.push(...patch.edits()));
      });
      await type("e😀");
      await press("Backspace", "Delete", "Enter", "Backspace");
      await expectText("oneetwo");
      const sizes = await run(() => edits.map(({ start, end, text }) => end - start + text.length));
      assert.ok(sizes.length >= 6 && sizes.every((size) => size <= 2), String(sizes));
    });

    test("a selection keeps its text and direction through a peer's edits at its edges", async () => {
      await mount(kind, "one two three", { select: [7, 4] });
      await run(() => remote((peer) => [peer.insert(7, "]"), peer.insert(4, "\n[")]));
      await expectText("one \n[two] three");
      await expectSelection(9, 6);
    });

    test("a caret stays in front of what a peer types at it", async () => {
      await mount(kind, "aaa", { select: [1] });
      await run(() => remote((peer) => peer.insert(1, "aa")));
      await expectSelection(1);
    });

    test("undo takes back only this user's step and returns the selection, by key, menu and command", async () => {
      await mount(kind, "one two three", { select: [4, 7] });
      await type("2");
      await run(() => remote((peer) => peer.insert(0, "zero ")));
      for (const undo of [() => press("Mod+z"), () => menu("undo"), () => run(() => ui.undo())]) {
        await undo();
        await expectText("zero one two three");
        await expectSelection(9, 12);
        await press("Mod+Shift+Z");
        await expectText("zero one 2 three");
        await expectSelection(10);
      }
      assert.equal(await run(() => ui.redo()), false);
    });

    test("undo still returns the selection after the editor was reconfigured", async () => {
      await mount(kind, "one two", { select: [0, 3] });
      await press("Backspace");
      await run(() => ui.reconfigure());
      await run(() => remote((peer) => peer.insert(4, "!")));
      await press("Mod+z");
      await expectText("one two!");
      await expectSelection(0, 3);
    });

    test("typing is one undo step, and a paste another", async () => {
      await mount(kind, "");
      await type("abc");
      await run(() => navigator.clipboard.writeText("d"));
      await press("Mod+v");
      await page.waitForFunction(() => doc.text === "abcd");
      await press("Mod+z");
      await expectText("abc");
      await press("Mod+z");
      await expectText("");
    });

    test("composition goes on while a peer edits the same paragraph", async () => {
      await mount(kind, "one two", { select: [3] });
      await compose("に");
      await run(() =>
        remote((peer) => [peer.insert(7, "!"), peer.insert(0, "¡"), peer.mark(1, 3, "italic", true)]),
      );
      await compose("にほ");
      assert.deepEqual(await run(() => [ui.value(), doc.text]), ["oneにほ two", "¡one two!"]);
      await commit("日本");
      await page.waitForFunction(() => doc.text.includes("日本"));
      await expectText("¡one日本 two!");
      await expectSelection(6);
      assert.deepEqual(await run(() => doc.marks()), [{ start: 1, end: 3, key: "italic", value: true }]);
      await press("Mod+z");
      await expectText("¡one two!");
    });

    test("an emoji that is typed one half at a time arrives whole", async () => {
      await mount(kind, "ab", { select: [1] });
      await run(() => {
        for (const half of ["\ud83d", "\ude00"]) {
          const { state, dispatch } = ui.view;
          dispatch(state.replaceSelection?.(half) ?? state.tr.insertText(half));
        }
      });
      await expectText("a😀b");
    });

    test("the document keeps its BOM and line ends, and a new line gets the one in use", async () => {
      await mount(kind, "\uFEFFone\r\ntwo\nthree");
      await type("<");
      await press("End", "Enter");
      await type("x");
      await run(() => ui.select(10));
      await press("Enter");
      await expectText("\uFEFF<one\r\nx\r\ntwo\n\nthree");
      await run(() => ui.select(5));
      await press("Backspace");
      await expectText("\uFEFF<onex\r\ntwo\n\nthree");
    });

    test("read-only stops keys, undo and scripts, and still shows a peer's edits", async () => {
      await mount(kind, "one", { binding: { readOnly: true } });
      await run(() => doc.insert(3, "!"));
      await type("x");
      await press("Mod+z");
      assert.equal(await run(() => ui.undo()), false);
      await run(() => ui.insert(0, "y"));
      await run(() => remote((peer) => peer.insert(0, "¡")));
      await expectText("¡one!");
    });

    test("a refused edit is taken back and reported, and editing goes on", async () => {
      await mount(kind, "one", { select: [3], doc: { maxLength: 4 } });
      await type("12");
      await press("Enter");
      await expectText("one1");
      assert.deepEqual(await run(() => errors), ["LIMIT_EXCEEDED", "LIMIT_EXCEEDED"]);
      await press("Backspace");
      await expectText("one");
    });

    test("a listener's own edit during a peer's applies once, through the editor or the document", async () => {
      for (const viaEditor of [true, false]) {
        await mount(kind, "one");
        await run((viaEditor) => {
          let isDone = false;
          ui.onChange(() => {
            if (isDone) return;
            isDone = true;
            if (viaEditor) ui.insert(0, "¡");
            else doc.insert(0, "¡");
          });
        }, viaEditor);
        await run(() => remote((peer) => peer.insert(3, "!")));
        await expectText("¡one!");
      }
    });

    test("peers see each other's selections, with names as text, until the editor goes", async () => {
      await mount(kind, "one two three", { select: [0, 3] });
      await page.waitForFunction(() => peerConnection.peers[0]?.selections[0]?.head.index === 3);
      await run(() => {
        const selections = [{ anchor: peer.getCursor(4), head: peer.getCursor(7, "before") }];
        peerConnection.setPresence({ name: "<b>B</b>", color: "#ff0000", selections });
      });
      await page.waitForSelector(".varve-caret", { state: "attached" });
      await type("1");
      assert.deepEqual(
        [await texts(".varve-selection"), await texts(".varve-caret")],
        [["two"], ["<b>B</b>"]],
      );
      const gap = await run(() => {
        const [caret, text] = [".varve-caret", ".varve-selection"].map((name) =>
          document.querySelector(name).getBoundingClientRect(),
        );
        return (
          Math.abs(caret.left - text.right) +
          Math.abs(caret.top - text.top) +
          Math.abs(caret.height - text.height)
        );
      });
      assert.ok(gap < 4, `the caret is ${gap} pixels from its place`);
      await expectText("1 two three");
      await run(() => ui.destroy());
      await page.waitForFunction(() => peerConnection.peers[0].selections.length === 0);
      assert.equal(await run(() => (doc.insert(0, "x"), document.adoptedStyleSheets.length)), 0);
    });

    test("spans are decorations that follow their text, grow as they should, and go", async () => {
      await mount(kind, "one two three", { select: [7] });
      await run(() => remote((peer) => peer.addSpan(4, 7, {}, { expand: "after" })));
      await type("s");
      assert.deepEqual(await texts(".varve-span"), ["twos"]);
      await run(() => remote((peer) => peer.delete(3, 6)));
      assert.deepEqual(await texts(".varve-span"), []);
      await run(() => peer.undo());
      await page.waitForFunction(() => doc.text.includes("two"));
      assert.deepEqual(await texts(".varve-span"), ["twos"]);
      await run(() => doc.spans()[0].remove());
      assert.deepEqual(await texts(".varve-span"), []);
    });

    test("opening a document 100 times makes no change", async () => {
      const serials = await run(async (kind) => {
        const markdown =
          "# A\n\n- [x] b ![c](data:image/png;base64,) d\n\n[e](/e) example.com \n\n---\n\n| f |\n|-|\n| g |";
        const doc = new varve.Document(fromMarkdown(markdown));
        const before = doc.serial;
        for (let count = 0; count < 100; count++) {
          const ui = addEditor(kind, doc);
          await Promise.resolve();
          ui.focus();
          ui.select(1);
          clear();
        }
        return [before, doc.serial];
      }, kind);
      assert.equal(serials[1], serials[0]);
    });

    test("an editor's own history is a warning, and the keys still take back only this user's edit", async () => {
      const warning = page.waitForEvent("console", (message) => message.text().startsWith("Varve:"));
      await mount(kind, "one", { select: [3], editor: { hasHistory: true } });
      assert.match((await warning).text(), /own undo history/);
      await type("!");
      await run(() => remote((peer) => peer.insert(0, "¡")));
      await press("Mod+z", "Mod+z");
      await expectText("¡one");
    });

    test("anything but a document is refused by name", async () => {
      const message = await run((kind) => {
        try {
          return addEditor(kind, undefined);
        } catch (error) {
          return `${error.code} ${error.message}`;
        }
      }, kind);
      assert.match(message, /^INVALID_ARGUMENT .* must be a Varve Document/);
    });
  });
}

describe("codemirror alone", () => {
  test("an edit at several carets is one change", async () => {
    await mount("codemirror", "a\r\nb\r\nc");
    await run(() => {
      const { EditorSelection } = codeState;
      ui.view.dispatch({
        selection: EditorSelection.create([0, 2, 4].map((at) => EditorSelection.cursor(at))),
      });
      window.serial = doc.serial;
    });
    await type("-");
    await expectText("-a\r\n-b\r\n-c");
    assert.equal(await run(() => doc.serial - serial), 1);
  });

  test("setting the whole text changes only what differs", async () => {
    await mount("codemirror", "one two three");
    await run(() => {
      doc.mark(4, 7, "bold", true);
      ui.view.dispatch({ changes: { from: 0, to: 13, insert: "1 two 3" } });
    });
    assert.deepEqual(await texts(".varve-bold"), ["two"]);
  });

  test("marks are drawn for the text that scrolls into view", async () => {
    await mount("codemirror", `${"line\n".repeat(3000)}last`);
    await run(() => doc.mark(doc.length - 4, doc.length, "italic", true));
    assert.deepEqual(await texts(".varve-italic"), []);
    await press("Mod+End");
    await page.waitForSelector(".varve-italic");
  });

  test("the document takes the place of other text, and equal text is kept as it is", async () => {
    await mount("codemirror", "one\r\ntwo", { editor: { held: "other" } });
    await expectText("one\r\ntwo");
    await mount("codemirror", "one\r\ntwo", { editor: { held: "one\ntwo" }, select: [7] });
    await type("!");
    await expectText("one\r\ntwo!");
  });
});
