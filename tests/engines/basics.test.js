// The basics of the core, the editors and IndexedDB, in every engine.

import assert from "node:assert/strict";
import { test } from "node:test";
import { inEachBrowser } from "./support/browsers.js";

inEachBrowser(({ name, run, until, goto, back, mount, type, press, expectText }) => {
  test("the core edits, merges, undoes, formats, saves and keeps history", async () => {
    const result = await run(() => {
      const a = new varve.Document("fox 😀");
      const b = a.fork();
      const cursor = a.getCursor(4);
      a.insert(0, "red ");
      b.insert(3, "es");
      b.mark(0, 5, "bold", true);
      a.merge(b);
      a.undo();
      const loaded = varve.Document.load(a.save());
      return [
        loaded.toDelta(),
        loaded.history.textAt(1),
        cursor.index,
        varve.Patch.diff("x😀", "x😁").toJSON(),
      ];
    });
    assert.deepEqual(result, [
      [{ insert: "foxes", attributes: { bold: true } }, { insert: " 😀" }],
      "red fox 😀",
      6,
      [
        [0, 1],
        [-1, 2],
        [1, "😁"],
      ],
    ]);
  });

  for (const kind of ["contenteditable", "textarea", "monaco"]) {
    test(`${kind}: typing, Enter, deleting, a remote edit and undo`, async () => {
      await mount(kind, "one\r\ntwo", { select: [7] });
      await type("  a");
      await press("Enter", "Enter", "b", "Home", "Backspace", "ArrowLeft", "Delete");
      await expectText("one\r\ntwo  ab");
      await press("End", "Shift+ArrowLeft", "Shift+ArrowLeft");
      await run(() => remote((peer) => peer.insert(5, ">")));
      assert.deepEqual(await run(() => ui.selection()), [12, 10]);
      await run(() => doc.endUndoGroup());
      await type("c");
      await expectText("one\r\n>two  c");
      await press("Mod+z");
      await expectText("one\r\n>two  ab");
      assert.deepEqual(await run(() => ui.selection()), [12, 10]);
      await press("Mod+Shift+z");
      await expectText("one\r\n>two  c");
      await press("Mod+a", "Backspace", "Backspace", "x");
      await expectText("x");
    });

    test(`${kind}: after a panic the text stays in the editor, and the app is told once`, async () => {
      await run((kind) => {
        window.errors = [];
        return mount(kind, "one", { select: [3], binding: { onError: ({ code }) => errors.push(code) } });
      }, kind);
      await type("s");
      await expectText("ones");
      // In the key's own task, or a peer's message could reveal the panic, and lock the editor, before it.
      await run(() => addEventListener("beforeinput", () => void panic(), { capture: true, once: true }));
      await type("ab");
      await press("ArrowLeft", "Mod+z");
      // Monaco tells of a key only once it is in the text.
      assert.deepEqual(await run(() => [ui.value(), errors]), [
        kind === "monaco" ? "onesa" : "ones",
        ["CRASHED"],
      ]);
    });
  }

  test("a full memory is a clear error, and the next document has room", async () => {
    const result = await run(() => [overfill(new varve.Document()).code, new varve.Document("new").text]);
    assert.deepEqual(result, ["OUT_OF_MEMORY", "new"]);
  });

  test("contenteditable: marks, emoji, words and the clipboard", async () => {
    await mount("contenteditable", "😀", { select: [2] });
    await press("Backspace");
    await type("a ");
    await press("Mod+b");
    await type("bold");
    await press("Mod+b");
    await type(" word");
    await press("Mod+Backspace", "Mod+a", "Mod+c", "End", "Enter", "Mod+v");
    const bold = { insert: "bold", attributes: { bold: true } };
    assert.deepEqual(await run(() => doc.toDelta()), [
      { insert: "a " },
      bold,
      { insert: " \na " },
      bold,
      { insert: " " },
    ]);
    assert.equal(
      await run(() => ui.element.innerHTML),
      '<div dir="auto">a <strong>bold</strong> </div>'.repeat(2),
    );
  });

  test("contenteditable: a peer's caret shows", async () => {
    await mount("contenteditable", "text");
    await run(() => {
      peerConnection.setPresence({
        name: "peer",
        selections: [{ anchor: peer.getCursor(0), head: peer.getCursor(2) }],
      });
    });
    await until(
      () =>
        Math.abs(document.querySelector(".varve-caret")?.getBoundingClientRect().x - binding.rectAt(2).x) < 2,
    );
  });

  test("IndexedDB keeps text, marks and undo through a reload, with no flush", async () => {
    const open = () => run(async () => void (window.stored = await openDocument("kept")));
    await open();
    await run(() => {
      stored.doc.insert(0, "kept 😀");
      stored.doc.mark(0, 4, "bold", true);
      return stored.flush();
    });
    await run(() => void [stored.doc.endUndoGroup(), stored.doc.insert(7, "!")]);
    await goto("/again");
    await open();
    assert.deepEqual(await run(() => [stored.doc.toDelta(), stored.doc.undo(), stored.doc.text]), [
      [{ insert: "kept", attributes: { bold: true } }, { insert: " 😀!" }],
      true,
      "kept 😀",
    ]);
    await run(() => stored.close());
  });

  test("IndexedDB holds up no page for one that was left while writing, which finishes on its return", async () => {
    await run(async () => {
      const [early, late] = [await openDocument("early"), await openDocument("late")];
      const opening = indexedDB.open("varve:early");
      await new Promise((resolve) => (opening.onsuccess = resolve));
      // This keeps the transactions on "early" waiting until the page is left.
      const obstacle = opening.result.transaction("head", "readwrite");
      let request;
      const goOn = () => void ((request = obstacle.objectStore("head").get("head")).onsuccess = goOn);
      goOn();
      early.doc.insert(0, "before");
      window.cached = { early, late, flushes: [early.flush()], reopened: openDocument("early") };
      const onLeaving = () => {
        request.onsuccess = null;
        obstacle.abort();
        late.doc.insert(0, "on leaving");
        cached.flushes.push(
          late.flush(),
          openDocument("new").then((stored) => stored.close()),
        );
      };
      addEventListener("pagehide", onLeaving, { once: true });
    });
    await goto("/next");
    const texts = ["before, next", "on leaving, next"];
    const addToBoth = async () => {
      const both = [await openDocument("early"), await openDocument("late")];
      for (const { doc } of both) doc.insert(doc.length, ", next");
      for (const stored of both) await stored.close();
      return both.map(({ doc }) => doc.text);
    };
    assert.deepEqual(await run(addToBoth), texts);
    // The others do not cache this page.
    if (name !== "WebKit") return;
    await back();
    const finish = async () => {
      await Promise.all(cached.flushes);
      const all = [cached.early, cached.late, await cached.reopened];
      const texts = all.map(({ doc }) => doc.text);
      for (const stored of all) await stored.close();
      return texts;
    };
    assert.deepEqual(await run(finish), [...texts, texts[0]]);
  });

  test("IndexedDB passes edits between two openings, and opens a closed connection again", async () => {
    const texts = await run(async () => {
      const { transaction } = IDBDatabase.prototype;
      const connections = new Set();
      IDBDatabase.prototype.transaction = function (...args) {
        connections.add(this);
        return transaction.apply(this, args);
      };
      const tabs = [await openDocument("shared"), await openDocument("shared")];
      IDBDatabase.prototype.transaction = transaction;
      for (const connection of connections) {
        connection.close();
        connection.dispatchEvent(new Event("close"));
      }
      tabs[0].doc.insert(0, "after");
      for (const tab of tabs) await tab.close();
      return tabs.map(({ doc }) => doc.text);
    });
    assert.deepEqual(texts, ["after", "after"]);
  });
});
