import assert from "node:assert/strict";
import { test } from "node:test";
import { openTestPage } from "./support/chromium.js";

// Any policy may be made, but each name only once.
const policy = "require-trusted-types-for 'script'; trusted-types *";
const { run, mount, type, press, expectText } = await openTestPage({ "content-security-policy": policy });

for (const kind of ["contenteditable", "textarea"]) {
  test(`${kind}: undo and redo work under Trusted Types`, async () => {
    await mount(kind, "");
    await type("a");
    await run(() => binding.undo());
    await expectText("");
    await run(() => binding.redo());
    await expectText("a");
  });
}

test("HTML pastes under Trusted Types, and leaves DOMPurify's policy name to the page", async () => {
  await mount("contenteditable", "");
  await run(() => navigator.clipboard.write([new ClipboardItem({ "text/html": "<b>a</b>" })]));
  await press("Mod+v");
  assert.deepEqual(await run(() => doc.toDelta()), [{ insert: "a", attributes: { bold: true } }]);
  assert.equal(await run(() => DOMPurify.sanitize("<i>b</i>")), "<i>b</i>");
});
