// A long document, of which the browser lays out only the part in view.

import assert from "node:assert/strict";
import { test } from "node:test";
import { inEachBrowser } from "./support/browsers.js";

const LINES = Array.from({ length: 3000 }, (_, index) => `line ${index} of a long text`);
const TEXT = LINES.join("\n");

inEachBrowser(({ name, run, until, mount, type, press }) => {
  const frames = () =>
    run(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(() => resolve()))));
  const selection = () => run(() => Object.values(binding.selection));
  async function open() {
    await mount("contenteditable", TEXT, { binding: { blocks: true } });
    await frames();
  }
  async function goTo(offset) {
    await run((offset) => void [binding.select(offset), binding.focus()], offset);
    await frames();
  }
  /** Where the section in the middle starts. */
  const edge = async () =>
    TEXT.indexOf(
      await run(() => ui.element.children[ui.element.children.length >> 1].firstChild.textContent),
    );
  const caretIsInView = () =>
    until(() => {
      const [caret, box] = [binding.rectAt(binding.selection.head), ui.element.getBoundingClientRect()];
      return caret.top >= box.top - 1 && caret.bottom <= box.bottom + 1;
    });

  test("what is far off screen is skipped, but can be selected, copied and found", async () => {
    await open();
    await until(
      () => !ui.element.querySelectorAll("p")[1500].checkVisibility({ contentVisibilityAuto: true }),
    );
    await press("Mod+End");
    assert.deepEqual(await selection(), [TEXT.length, TEXT.length]);
    await press("Mod+Shift+Home");
    assert.deepEqual(await selection(), [TEXT.length, 0]);
    await press("Mod+End", "Mod+a", "Mod+x", "Mod+v");
    assert.ok((await run(() => doc.text)) === TEXT);
    await caretIsInView();
    await goTo(0);
    assert.ok(await run(() => window.find("line 1500 of")));
    assert.equal(await run(() => getSelection().toString()), "line 1500 of", name);
  });

  test("keys cross the edge of a section, even with the caret scrolled out of view", async () => {
    await open();
    const at = await edge();
    const above = TEXT.lastIndexOf("\n", at - 2) + 1;
    for (const [from, key, to] of [
      [at, "ArrowLeft", at - 1],
      [at, "ArrowUp", above],
      [at - 1, "ArrowRight", at],
      [above, "ArrowDown", at],
    ]) {
      await goTo(from);
      await caretIsInView();
      await run(() => void ui.scrollTo(0));
      await frames();
      await press(key);
      assert.deepEqual(await selection(), [to, to], key);
    }
    await press("Backspace", "Enter");
    await type("- a");
    await caretIsInView();
    const { shown, fresh } = await run(() => inspect());
    assert.ok(shown === fresh && (await run(() => doc.text)) === `${TEXT.slice(0, at)}a${TEXT.slice(at)}`);
  });

  test("a document that grows into sections, and shrinks again, keeps its caret in view", async () => {
    await mount("contenteditable", "first\nlast", { select: [8], binding: { blocks: true } });
    await until(() => binding.selection.head === 8);
    await run((text) => remote((peer) => peer.insert(5, text)), TEXT);
    await type("x");
    await caretIsInView();
    assert.ok((await run(() => ui.element.querySelectorAll(".varve-section").length)) > 10);
    await run((length) => remote((peer) => peer.delete(5, length)), TEXT.length);
    await type("y");
    assert.deepEqual(
      await run(() => Array.from(ui.element.querySelectorAll("p"), (line) => line.textContent)),
      ["first", "laxyst"],
    );
  });
});
