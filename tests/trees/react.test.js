import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { createElement } from "react";
import { renderToString } from "react-dom/server";
import { openTestPage } from "../editors/support/chromium.js";
import { Notes } from "./support/react-app.js";

const { page, run, type, press } = await openTestPage({}, new URL("support/react-page.js", import.meta.url));
const BLOCKS = [{ type: "heading", delta: [{ insert: "Monday" }] }, {}];
const shows = (text) =>
  page.waitForFunction((text) => document.querySelector("output").textContent === text, text);

beforeEach(() => page.reload());

async function typeAtEnd(text) {
  await page.focus("textarea, [contenteditable]");
  await press("Mod+End");
  await type(text);
}

test("the hook opens one document and one socket for all components, and closes them after the last", async () => {
  await run(() => show(...Array(2).fill({ name: "shared", url: server, initial: "Hello" })));
  await shows("synced: Hello");
  assert.deepEqual(
    await run(() => [new Set(renders.map(({ doc }) => doc).filter(Boolean)).size, openSockets()]),
    [1, 1],
  );
  await run(() => show({ name: "shared", url: server }));
  await typeAtEnd("!");
  await run(() => {
    last().doc.insert(6, "?");
    show();
  });
  await page.waitForFunction(() => openSockets() === 0);
  assert.equal(await run(async () => (await join("shared")).doc.text), "Hello!?");
});

test("properties render when a peer sets them, are one object while the text changes, and are stored", async () => {
  await run(() => show({ name: "titled", url: server, initial: "Hello" }));
  await shows("synced: Hello");
  await run(async () => (await join("titled")).doc.setProperties({ title: "Monday" }));
  await page.waitForFunction(() => last().properties.title === "Monday");
  await typeAtEnd("!");
  await shows("synced: Hello!");
  assert.equal(
    await run(() => new Set(renders.map(({ properties }) => properties).filter(({ title }) => title)).size),
    1,
  );
  await page.reload();
  await run(() => show({ name: "titled" }));
  await shows("local: Hello!");
  assert.deepEqual(await run(() => last().properties), { title: "Monday" });
});

test("suggesting can be switched on, and suggestions and threads render", async () => {
  const props = { name: "reviewed", initial: "Hello", isRich: true };
  await run((props) => show(props), props);
  await shows("local: Hello");
  await run((props) => show({ ...props, suggesting: true }), props);
  await page.waitForFunction(() => document.querySelector(".varve-editor"));
  await page.locator(".varve-editor").press("End");
  await page.keyboard.type("!");
  await page.waitForFunction(() => last().suggestions[0]?.inserted === "!");
  await run(() => void last().doc.addThread(0, 5, "Why?"));
  await page.waitForFunction(() => last().threads[0]?.quote === "Hello");
});

test("the initial text or blocks come once, with a server or without, over reloads and other clients", async () => {
  for (const [kind, initial, text] of [
    ["text", "Hello", "Hello"],
    ["blocks", BLOCKS, "Monday\n"],
  ]) {
    for (const status of ["local", "synced"]) {
      const open = (name) =>
        run(
          ([name, id, initial, status]) =>
            show({ name, initial, url: status === "synced" ? `${server}/docs/${id}` : undefined }),
          [name, kind, initial, status],
        );
      await open(kind + status);
      await shows(`${status}: ${text}`);
      assert.equal(await run(() => last().history.canUndo), false);
      await typeAtEnd("!");
      await shows(`${status}: ${text}!`);
      await page.reload();
      await open(kind + status);
      await shows(`${status}: ${text}!`);
      if (status === "local") continue;
      await open(`${kind} elsewhere`);
      await shows(`synced: ${text}!`);
      await run(() => last().doc.update(""));
      await shows("synced: ");
      await open(`${kind} in a third place`);
      await page.waitForFunction(() => last().name.endsWith("place") && last().status === "synced");
      await run(() => last().connection.synced());
      assert.equal(await run(() => last().doc.text), "");
    }
  }
});

test("a document that gets a server later has its initial text once", async () => {
  await run(() => show({ name: "later", initial: "Hello" }));
  await shows("local: Hello");
  await typeAtEnd("!");
  await run(() => show({ name: "later", initial: "Hello", url: server }));
  await shows("synced: Hello!");
});

test("a changing name never shows or edits the old document under the new name", async () => {
  const open = (name) => run((name) => show({ name, initial: name, url: server }), name);
  await open("first");
  await shows("synced: first");
  const waiting = await run(() => {
    show({ name: "skipped", url: server });
    show({ name: "second", initial: "second", url: server });
    const { value, readOnly } = document.querySelector("textarea");
    return [value, readOnly];
  });
  assert.deepEqual(waiting, ["", true]);
  await shows("synced: second");
  await typeAtEnd("!");
  await open("first");
  await shows("synced: first");
  assert.deepEqual(
    await run(() => renders.filter(({ name, text }) => text && !text.startsWith(name)).length),
    0,
  );
  await page.waitForFunction(() => openSockets() === 1);
});

test("server rendering opens nothing, and hydrates without a mismatch", async () => {
  const props = { name: "rendered", initial: "Hello" };
  const html = renderToString(createElement(Notes, props));
  assert.match(html, /<output>opening: <\/output>/);
  await run((args) => hydrate(...args), [html, props]);
  await shows("local: Hello");
});

test("the textarea keeps its text through a form's action, and follows readOnly", async () => {
  await run(() => show({ name: "form" }));
  await shows("local: ");
  await typeAtEnd("one");
  const reset = run(() => new Promise((resolve) => addEventListener("reset", () => resolve())));
  await page.click("button");
  await reset;
  await typeAtEnd("!");
  await shows("local: one!");
  await run(() => show({ name: "form", isLocked: true }));
  assert.equal(await page.isEditable("textarea"), false);
});

test("an element stays bound through renders, and the hooks follow peers and history", async () => {
  await run(() => show({ name: "rich", url: server, isRich: true }));
  await shows("synced: ");
  await typeAtEnd("one");
  await shows("synced: one");
  await run(async () => (await join("rich")).doc.insert(0, "¡"));
  await shows("synced: ¡one");
  await page.waitForFunction(() => last().peers[0]?.name === "peer");
  await run(() => last().doc.history.pin("Draft"));
  await page.waitForFunction(() => last().history.landmarks.some(({ label }) => label === "Draft"));
  await run(() => Array.from("one", () => last().history.undo()));
  await shows("synced: ¡");
  assert.deepEqual(await run(() => [last().history.canUndo, last().history.canRedo]), [false, true]);
});

test("a failure to open is a status and an error", async () => {
  await run(() => show({ name: "wrong", url: "nowhere", onError() {} }));
  await shows("failed: ");
  assert.match(await run(() => last().error.message), /url/);
});
