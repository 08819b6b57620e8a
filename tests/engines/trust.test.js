// Only the user's input, or an edit that a script announces, changes the document. All else is drawn over.

import assert from "node:assert/strict";
import { test } from "node:test";
import { inEachBrowser } from "./support/browsers.js";

inEachBrowser(({ name, run, until, goto, back, mount, type, press, expectText }) => {
  test("coming Back to a page does not put the old value in again", async () => {
    const path = `/form?doc=${crypto.randomUUID()}`;
    const load = async (navigation) => {
      await navigation;
      await until(() => window.connection?.status === "synced");
    };
    await load(goto(path));
    await run(() => document.querySelector("textarea").focus());
    await type("Agenda. ");
    await run(() => connection.synced());
    await goto("/elsewhere");
    await load(back());
    await run(() => document.querySelector("textarea").focus());
    await run(() => connection.synced());
    const state = () => [doc.text, document.querySelector("textarea").value];
    assert.deepEqual(await run(state), ["Agenda. ", "Agenda. "]);
    // WebKit keeps every such page in its back/forward cache.
    if (name !== "WebKit") assert.equal(await run(() => wasCached), false);
    await goto("/");
  });

  test("a value that no event announces is drawn over, and the caret stays", async () => {
    await mount("textarea", "text", { select: [2] });
    await type("a");
    await run(() => void (ui.element.value = "other"));
    await type("b");
    await expectText("teabxt");
  });

  test("React's controlled textarea shows the document, and hears of remote edits and undo", async () => {
    const expectEverywhere = async (text) => {
      await until((text) => app.state === text, text);
      await run(() => app.render());
      assert.deepEqual(await run(() => [doc.text, app.field.value]), [text, text]);
    };
    await mount("textarea", "text");
    await run(() => void (window.app = mountReact(stage, doc)).render());
    await run(() => app.field.focus());
    await expectEverywhere("text");
    await press("End");
    await run(() => remote((peer) => peer.insert(0, "PEER ")));
    await expectEverywhere("PEER text");
    await press("ArrowLeft");
    await type("ab");
    await expectEverywhere("PEER texabt");
    await press("Mod+z");
    await expectEverywhere("PEER text");
  });

  test("a React state that never follows the field costs no text", async () => {
    await mount("textarea", "text");
    await run(() => void (window.app = mountReact(stage, doc, { nextState: () => "stale" })));
    await run(() => app.field.focus());
    await run(() => remote((peer) => peer.insert(4, " PEER")));
    await run(() => app.render());
    await type("ab");
    await until(() => app.field.value === "abtext PEER");
    await expectText("abtext PEER");
  });

  test("the reset after a React form's action is an edit, unless it is ignored", async () => {
    for (const ignoreReset of [false, true]) {
      await mount("textarea", "text");
      await run(
        (ignoreReset) => void (window.app = mountReact(stage, doc, { isControlled: false, ignoreReset })),
        ignoreReset,
      );
      await run(
        () =>
          new Promise((resolve) => {
            app.field.form.onreset = () => resolve();
            app.field.form.requestSubmit();
          }),
      );
      await until((text) => doc.text === text && app.field.value === text, ignoreReset ? "text" : "");
    }
  });

  for (const readOnly of [true, false]) {
    test(`${readOnly ? "a read-only" : "an editable"} element draws over what a translator does`, async () => {
      await mount("contenteditable", "a 🦀\ntwo\nthree", { select: [1], binding: { readOnly } });
      await run(() => ui.element.firstChild.replaceChildren("a ", new Image()));
      await run(() => void (ui.element.children[1].innerHTML = "<font><font>deux</font></font>"));
      await run(() => [ui.element.lastChild.remove(), ui.element.prepend("advert")].length);
      await run(() => ui.element.replaceChildren());
      await type("x");
      await expectText(`a${readOnly ? "" : "x"} 🦀\ntwo\nthree`);
      assert.equal(await run(() => ui.element.querySelector("img, font")), null);
    });
  }

  test("a script that swaps emoji for pictures at every chance neither freezes the page nor deletes one", async () => {
    await mount("contenteditable", "a 🦀 b\nend", { select: [6] });
    await run(() => {
      const swap = () => {
        for (const line of ui.element.children) {
          const [before, after] = line.textContent.split("🦀");
          if (after !== undefined) line.replaceChildren(before, new Image(), after);
        }
      };
      window.swapper = new MutationObserver(swap);
      swapper.observe(ui.element, { childList: true, characterData: true, subtree: true });
      document.addEventListener("input", swap, { capture: true, once: true });
      swap();
    });
    await type("cde");
    await press("Backspace", "Enter", "f");
    await run(() => swapper.disconnect());
    await type("g");
    await expectText("a 🦀 bcd\nfg\nend");
  });

  for (const kind of ["contenteditable", "textarea", "monaco"]) {
    test(`a read-only ${kind} takes back even an announced edit`, async () => {
      await mount(kind, "text", { binding: { readOnly: true } });
      await run(() => {
        if (ui.model) return ui.model.setValue("other");
        ui.element[ui.element.value ? "value" : "textContent"] = "other";
        ui.element.dispatchEvent(new Event("input"));
      });
      await expectText("text");
      assert.equal(await run(() => doc.canUndo), false);
    });
  }
});
