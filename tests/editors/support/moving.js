// The tests that every binding passes for text that is moved with a comment on it.

import assert from "node:assert/strict";
import { test } from "node:test";

export function testMoving(kind, { page, run, mount, press, expectText }) {
  async function commented(text, select) {
    await mount(kind, text, { select });
    await run(() => void (window.comment = doc.addSpan(4, 9, { note: "which?" })));
  }

  async function expectComment(text) {
    await expectText(text);
    const start = text.indexOf("ferry");
    assert.deepEqual(await run(() => [comment.start, comment.end]), [start, start + 5]);
    await page.waitForFunction((start) => peer.spans()[0]?.start === start, start);
  }

  test("a paragraph that is cut and pasted keeps its comment, and undo takes that back", async () => {
    const text = "The ferry left.\nIt rained.\n";
    await commented(text, [0, 16]);
    await press("Mod+x", "Mod+End", "Mod+v");
    await expectComment("It rained.\nThe ferry left.\n");
    await run(() => [doc.undo(), doc.text.startsWith("It") && doc.undo()]);
    await expectComment(text);
  });

  test("a sentence that is dragged keeps its comment", async () => {
    await commented("The ferry left. It rained. ", [0, 15]);
    const [x, y] = await run(() => {
      const range = document.createRange();
      range.selectNodeContents(ui.element.querySelector(".view-line, .cm-line, p") ?? ui.element);
      const { x, y } = range.getClientRects()[0] ?? ui.element.getBoundingClientRect();
      return [x, y + 8];
    });
    await page.mouse.move(x + 20, y);
    await page.mouse.down();
    await page.mouse.move(x + 30, y, { steps: 10 });
    await page.mouse.move(x + 280, y, { steps: 8 });
    await page.mouse.up();
    await page.waitForFunction(() => doc.text.endsWith("left."));
    await expectComment(await run(() => doc.text));
  });
}
