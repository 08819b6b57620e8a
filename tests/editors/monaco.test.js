import assert from "node:assert/strict";
import { test } from "node:test";
import { openTestPage } from "./support/chromium.js";

const { page, run, mount, type, press, compose, commit, expectText, expectSelection } = await openTestPage();

/** Each of Varve's decorations, as its class and its text. */
const decorations = () =>
  run(() =>
    ui.model
      .getAllDecorations()
      .map(({ options, range }) => [
        options.inlineClassName ?? options.className,
        ui.model.getValueInRange(range),
      ])
      .filter(([className]) => /varve|mine/.test(className))
      .sort(),
  );

test("one model uses LF and one CRLF, and typing on line 3 is on line 3 in both", async () => {
  await mount("monaco", "one\ntwo\nthree", { editor: { eol: "CRLF" } });
  await run(
    async () => void (window.other = addEditor("monaco", await join(), { editor: { eol: "LF" } }).ui),
  );
  await press("ArrowDown", "ArrowDown");
  await type("3\n");
  await expectText("one\ntwo\n3\nthree");
  await page.waitForFunction(() => other.model.getValue() === "one\ntwo\n3\nthree");
  await run(() => [other.focus(), other.select(9)]);
  await type("!");
  await page.waitForFunction(() => ui.model.getValue() === "one\r\ntwo\r\n3!\r\nthree");
});

test("setValue changes only what differs, and setEOL changes nothing", async () => {
  await mount("monaco", "one\r\nbold two\nthree");
  await run(() => doc.mark(5, 9, "bold", true));
  await run(() => ui.model.setValue("\uFEFFzero\r\none\r\nbold 2\r\nthree"));
  await expectText("zero\r\none\r\nbold 2\nthree");
  assert.deepEqual(await decorations(), [["varve-bold", "bold"]]);

  const serial = await run(() => doc.serial);
  await run(() => ui.model.setEOL(monaco.editor.EndOfLineSequence.LF));
  await run(() => ui.model.pushEOL(monaco.editor.EndOfLineSequence.CRLF));
  assert.equal(await run(() => doc.serial), serial);
  await press("Mod+End");
  await type("!");
  await run(() => remote((peer) => peer.insert(0, "top\n")));
  await expectText("top\nzero\r\none\r\nbold 2\nthree!");
});

test("a replacement of any size changes only what differs", async () => {
  for (const padding of ["", "filler\n".repeat(400)]) {
    await mount("monaco", `// sum\na=1\nb=2\n${padding}`);
    const edits = await run((text) => {
      doc.mark(3, 6, "bold", true);
      doc.addSpan(11, 12, {});
      const edits = [];
      doc.subscribe(({ patch }) => edits.push(...patch.edits()));
      ui.editor.executeEdits("format", [{ range: ui.model.getFullModelRange(), text }]);
      return edits;
    }, `// sum\na = 1\nb=2\n${padding}`);
    assert.deepEqual(
      edits,
      [8, 9].map((at) => ({ start: at, end: at, text: " " })),
    );
    assert.deepEqual(await decorations(), [
      ["varve-bold", "sum"],
      ["varve-span", "b"],
    ]);
  }
});

test("a peer's U+2028 brings no dialog and stays, even if the editor was to remove such characters", async () => {
  const dialogs = [];
  const dismiss = (dialog) => (dialogs.push(dialog.message()), dialog.accept());
  page.on("dialog", dismiss);
  for (const unusualLineTerminators of ["prompt", "auto"]) {
    await mount("monaco", "a\u2029", { editor: { unusualLineTerminators } });
    await run(() => remote((peer) => peer.insert(1, "\u2028")));
    await type("x");
    await expectText("xa\u2028\u2029");
    await run(() => binding.destroy());
  }
  page.off("dialog", dismiss);
  assert.deepEqual(dialogs, []);
});

test("a keystroke at several carets is one change, and undo brings the carets back", async () => {
  await mount("monaco", "a\r\nb\r\nc");
  await run(() => ui.editor.setSelections([1, 2, 3].map((line) => new monaco.Selection(line, 1, line, 2))));
  const serial = await run(() => doc.serial);
  await type("x");
  await expectText("x\r\nx\r\nx");
  assert.equal(await run(() => doc.serial), serial + 1);
  await press("Escape", "Mod+z");
  await expectText("a\r\nb\r\nc");
  await type("y");
  await expectText("y\r\ny\r\ny");
});

test("thousands of edits at once keep the marks between them, in both directions", async () => {
  const text = (word) => `${word} keep\n`.repeat(2500);
  await mount("monaco", text("cat"));
  await run(() => {
    doc.mark(9004, 9008, "bold", true);
    const matches = ui.model.findMatches("cat", false, false, true, null, false, Infinity);
    ui.model.pushEditOperations(
      null,
      matches.map(({ range }) => ({ range, text: "dog" })),
      () => null,
    );
  });
  await expectText(text("dog"));
  assert.deepEqual(await run(() => doc.marks()), [{ start: 9004, end: 9008, key: "bold", value: true }]);
  await run(() => {
    const range = new monaco.Range(1001, 5, 1001, 9);
    ui.editor.createDecorationsCollection([{ range, options: { className: "mine" } }]);
    const edits = Array.from({ length: 2500 }, (_, line) => ({
      start: line * 9,
      end: line * 9 + 3,
      text: "mouse",
    }));
    return remote((peer) => peer.apply(varve.Patch.fromEdits(peer.length, edits)));
  });
  assert.deepEqual(await decorations(), [["mine", "keep"]]);
  await type("!");
  await expectText(`!${text("mouse")}`);
});

for (const sharesModel of [false, true]) {
  test(`two editors share a document${sharesModel ? " and a model" : ""}`, async () => {
    await mount("monaco", "text");
    await run((sharesModel) => {
      window.other = addEditor("monaco", { doc }, { editor: sharesModel ? { model: ui.model } : {} });
    }, sharesModel);
    await type("a");
    await run(() => [other.ui.focus(), other.ui.select(5)]);
    await type("b");
    await run(() => remote((peer) => peer.insert(0, ">")));
    await expectText(">atextb");
    await press("Mod+z");
    assert.deepEqual(await run(() => [other.ui.value(), other.ui.selection()]), [">atext", [6, 6]]);
    await run(() => [other.binding.destroy(), ui.focus()]);
    await type("c");
    await expectText(">actext");
  });
}

test("marks and spans are decorations, wherever the view is scrolled to", async () => {
  await mount("monaco", `one\r\ntwo three${"\n".repeat(300)}far`);
  await run(() =>
    remote((peer) => [peer.mark(5, 8, "bold", true), peer.addSpan(9, 14, {}), peer.mark(0, 3, "size", 2)]),
  );
  await run(() => doc.mark(doc.length - 3, doc.length, "link", "https://example.com"));
  await run(() => ui.select(7));
  await type("!");
  assert.deepEqual(await decorations(), [
    ["varve-bold", "two!"],
    ["varve-span", "three"],
  ]);
  await page.waitForFunction(() => {
    const element = document.querySelector(".varve-bold");
    return element && getComputedStyle(element).fontWeight === "700";
  });
  await press("Mod+End");
  assert.deepEqual(await decorations(), [["varve-link", "far"]]);
});

test("the app chooses the classes", async () => {
  await mount("monaco", "one two");
  await run(() => {
    binding.destroy();
    doc.mark(0, 3, "size", 2);
    doc.addSpan(4, 7, { hidden: true });
    bind(ui, doc, { markClass: ({ value }) => `mine-${value}`, spanClass: () => undefined });
  });
  assert.deepEqual(await decorations(), [["mine-2", "one"]]);
});

test("a peer's caret and selection show, with its name as text", async () => {
  const name = '"}<img src=x onerror=alert(1)>';
  await mount("monaco", "one\r\ntwo");
  await run((name) => {
    const selections = [{ anchor: peer.getCursor(5), head: peer.getCursor(8, "before") }];
    peerConnection.setPresence({ name, color: "#aa0000", selections });
  }, name);
  const caret = await page.waitForSelector(".varve-caret");
  assert.equal(await caret.textContent(), name);
  assert.equal(
    await caret.evaluate((element) => getComputedStyle(element).backgroundColor),
    "rgb(170, 0, 0)",
  );
  await type("\n");
  assert.deepEqual(await decorations(), [["varve-selection varve-selection-aa0000", "two"]]);
  await page.waitForFunction(() => {
    const { x, y, height } = document.querySelector(".varve-caret").getBoundingClientRect();
    const box = ui.element.getBoundingClientRect();
    const wanted = ui.editor.getScrolledVisiblePosition({ lineNumber: 3, column: 4 });
    return Math.abs(x - box.x - wanted.left) < 2 && y - box.y === wanted.top && height === wanted.height;
  });
  await run(() => peerConnection.close());
  await page.waitForSelector(".varve-caret", { state: "detached" });
});

test("composition outlives a remote edit without EditContext too", async () => {
  await mount("monaco", "ab", { select: [1], editor: { editContext: false } });
  await compose("に");
  await run(() => remote((peer) => peer.insert(0, "<<")));
  await compose("にほん");
  await commit("日本");
  await expectText("<<a日本b");
  await expectSelection(5);
});

test("the app's listeners may edit the model or the document", async () => {
  await mount("monaco", "");
  await run(() => {
    ui.editor.onDidChangeModelContent(({ changes: [{ text }] }) => {
      if (text === "m") ui.model.applyEdits([{ range: new monaco.Range(1, 1, 1, 1), text: "[" }]);
      if (text === "d") doc.insert(doc.length, "]");
    });
  });
  await run(() => remote((peer) => peer.insert(0, "m")));
  await expectText("[m");
  await run(() => ui.model.applyEdits([{ range: new monaco.Range(1, 1, 1, 1), text: "d" }]));
  await expectText("d[m]");
});

test("edits to the model inside the app's transaction count once, and roll back with it", async () => {
  await mount("monaco", "text");
  await run(() => {
    window.prepend = (text) => ui.model.applyEdits([{ range: new monaco.Range(1, 1, 1, 1), text }]);
    doc.transact(() => [prepend("a"), prepend("b")]);
  });
  await expectText("batext");
  await assert.rejects(
    run(() =>
      doc.transact(() => {
        prepend("c");
        throw new Error("changed my mind");
      }),
    ),
    /changed my mind/,
  );
  await expectText("batext");
});

test("another model ends the binding, and leaves the document and the old model's undo harmless", async () => {
  await mount("monaco", "");
  await run(() => {
    ui.dispose();
    Object.assign(window, addEditor("monaco", { doc }, { editor: { model: monaco.editor.createModel("") } }));
    ui.focus();
  });
  await type("mine");
  await run(() => remote((peer) => peer.insert(0, "theirs ")));
  await run(() => ui.editor.setModel(monaco.editor.createModel("another file")));
  await run(() => ui.focus());
  await type("x");
  await run(() => ui.model.undo());
  await expectText("theirs mine");
});
