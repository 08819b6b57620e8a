import assert from "node:assert/strict";
import { test } from "node:test";
import { openTestPage } from "./support/chromium.js";

const { page, run, mount, type, expectText, expectSelection } = await openTestPage();

test("a value that a script announces changes only what differs, even with a remote edit on its heels", async () => {
  await mount("textarea", "one\r\nbold\nthree");
  await run(() => {
    doc.mark(5, 9, "bold", true);
    ui.element.value = "1\nbold\n3";
    ui.element.focus();
    ui.element.dispatchEvent(new Event("input"));
    return remote((peer) => peer.insert(peer.length, "!"));
  });
  await expectText("1\r\nbold\n3!");
  assert.deepEqual(await run(() => doc.marks()), [{ start: 3, end: 7, key: "bold", value: true }]);
});

test("a form's reset is an edit", async () => {
  await mount("textarea", "text");
  await run(() => {
    window.ui = EDITORS.textarea(stage.appendChild(document.createElement("form")));
    ui.element.defaultValue = "default";
    bind(ui, doc);
    ui.element.form.reset();
  });
  await page.waitForFunction(() => doc.text === "default");
});

test("half an emoji and then the whole leave the whole", async () => {
  await mount("textarea", "x");
  await run(() => {
    for (const value of ["x\uD83D", "x😀"]) {
      ui.element.value = value;
      ui.element.dispatchEvent(new Event("input"));
    }
  });
  await expectText("x😀");
});

test("a change of many edits keeps the caret in its place", async () => {
  await mount("textarea", `top\n${"a\r\n".repeat(100)}end`, { select: [105] });
  await run(() => {
    const edits = Array.from({ length: 100 }, (_, line) => ({
      start: 4 + line * 3,
      end: 4 + line * 3,
      text: ">",
    }));
    return remote((peer) => peer.apply(varve.Patch.fromEdits(peer.length, edits)));
  });
  await expectSelection(156);
  await type("!");
  await expectText(`top\n${">a\r\n".repeat(50)}>a!\r\n${">a\r\n".repeat(49)}end`);
});
