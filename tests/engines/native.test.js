// Where the browser knows better, a bound editor behaves as an unbound one does.

import assert from "node:assert/strict";
import { test } from "node:test";
import { inEachBrowser } from "./support/browsers.js";

const KINDS = ["contenteditable", "textarea", "monaco"];

inEachBrowser(({ name, run, until, mount, type, press, expectText }) => {
  /** WebKitGTK leaves the key to its host program, so there this sends the event that Safari's menu does. */
  function undo() {
    if (name !== "WebKit") return press("Mod+z");
    return run(
      () =>
        void ui.element.dispatchEvent(
          new InputEvent("beforeinput", { inputType: "historyUndo", cancelable: true }),
        ),
    );
  }

  for (const kind of ["contenteditable", "textarea"]) {
    test(`${kind}: undo in another field is that field's`, async () => {
      await mount(kind, "");
      await run(() => void (window.field = stage.appendChild(document.createElement("input"))));
      await type("one");
      await run(() => field.focus());
      await type("mine");
      await run(() => ui.focus());
      await press("End");
      await type(" two");
      await run(() => field.focus());
      await undo();
      assert.equal(await run(() => field.value), "");
      for (let count = 1; count < 12; count++) await undo();
      await expectText("one two");
      assert.deepEqual(await run(() => [field.value, document.activeElement === field]), ["", true]);
    });
  }

  for (const kind of KINDS) {
    const skip =
      name === "Firefox" && kind === "textarea" && "Firefox lets no script move a textarea's caret by lines";
    test(`${kind}: the arrow keys keep their column while a peer types`, { skip }, async () => {
      for (const at of [25, 12, 0]) {
        await mount(kind, "a long line\nab\na long line", { select: [7] });
        await press("ArrowRight", "ArrowDown");
        await run((at) => remote((peer) => peer.splice(at, 1, "x")), at);
        await press("ArrowDown");
        assert.deepEqual(await run(() => ui.selection()), [23, 23], `with an edit near ${at}`);
      }
    });
  }

  for (const kind of ["contenteditable", "textarea"]) {
    test(`${kind}: an emoji may arrive one half at a time`, async () => {
      for (const select of [[1], [1, 2]]) {
        await mount(kind, "a-b", { select });
        for (const unit of [0xd83e, 0xdd80]) {
          await run((unit) => document.execCommand("insertText", false, String.fromCharCode(unit)), unit);
        }
        await type("!");
        await expectText(select.length > 1 ? "a🦀!b" : "a🦀!-b");
      }
    });
  }

  test("a line takes the editor's direction, unless the editor has none and the line has letters", async () => {
    const directions = () =>
      run(() => Array.from(ui.element.children, (line) => getComputedStyle(line).direction));
    await mount("contenteditable", "שלום\nword\n12", { select: [12] });
    await press("Enter");
    assert.deepEqual(await directions(), ["rtl", "ltr", "ltr", "ltr"]);
    await run(() => void (stage.style.direction = "rtl"));
    assert.deepEqual(await directions(), ["rtl", "ltr", "rtl", "rtl"]);
    await run(() => void [(stage.style.direction = ""), (ui.element.dir = "rtl")]);
    assert.deepEqual(await directions(), ["rtl", "rtl", "rtl", "rtl"]);
  });

  for (const style of ["transform: scale(1.5); transform-origin: 0 0", "zoom: 1.5", "scale: 0.6 0.8"]) {
    test(`a peer's caret is in its place under ${style}`, async () => {
      await mount("contenteditable", "one\ntwo\nthe third line of text");
      await run((style) => {
        stage.style.cssText = style;
        const cursor = peer.getCursor(28);
        peerConnection.setPresence({ selections: [{ anchor: cursor, head: cursor }] });
      }, style);
      await until(() => {
        const [caret, wanted] = [
          document.querySelector(".varve-caret")?.getBoundingClientRect(),
          binding.rectAt(28),
        ];
        return caret && ["x", "y", "height"].every((name) => Math.abs(caret[name] - wanted[name]) <= 3);
      });
    });
  }

  test("an element that is moved into a shadow root keeps its spaces, its look and its selection", async () => {
    await mount("contenteditable", "a span");
    await run(() => {
      doc.addSpan(2, 6, {});
      stage.appendChild(document.createElement("div")).attachShadow({ mode: "closed" }).append(ui.element);
      ui.element.focus();
    });
    await press("End");
    await type("  b");
    await expectText("a span  b");
    await press("Shift+ArrowLeft", "Shift+ArrowLeft");
    assert.deepEqual(await run(() => binding.selection), { anchor: 9, head: 7 });
    await type("c");
    await expectText("a span c");
    const background = await run(
      () => getComputedStyle(ui.element.querySelector(".varve-span")).backgroundColor,
    );
    assert.match(background, /255, 200, 0/);
  });
});
