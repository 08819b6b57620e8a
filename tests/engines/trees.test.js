// The basics of CodeMirror, ProseMirror and Tiptap, with real keys.

import assert from "node:assert/strict";
import { test } from "node:test";
import { KINDS } from "../trees/support/browser.js";
import { inEachBrowser } from "./support/browsers.js";

inEachBrowser(
  ({ run, until, mount, type, press, expectText }) => {
    for (const kind of KINDS) {
      test(`${kind} types, shows a peer's edit and caret, and undoes`, async () => {
        await mount(kind, "one two", { select: [3] });
        await type("s");
        await press("Enter");
        await type("x");
        await until(() => doc.text.includes("x"));
        await run(() => {
          const cursor = peer.getCursor(1);
          peerConnection.setPresence({ selections: [{ anchor: cursor, head: cursor }] });
          return remote((peer) => peer.insert(0, "<"));
        });
        await until(() => document.querySelector(".varve-caret") !== null);
        await type("y");
        await until(() => doc.text.includes("y"));
        assert.match(await run(() => doc.text), /^<ones\nxy ?two$/);
        await press("Mod+z", "Mod+z");
        await until(() => doc.text === "<one two");
        await expectText("<one two");
      });

      test(`${kind} keeps its text after a panic, is locked, and tells the app once`, async () => {
        await mount(kind, "one", { select: [3] });
        await type("s");
        await until(() => peer.text === "ones");
        // In the key's own task, or a peer's message could reveal the panic, and lock the editor, before it.
        await run(() => addEventListener("beforeinput", () => void panic(), { capture: true, once: true }));
        await type("ab");
        await until(() => errors.length > 0);
        await press("ArrowLeft", "Mod+z");
        assert.deepEqual(await run(() => [ui.value(), errors]), ["onesa", ["CRASHED"]]);
      });
    }
  },
  new URL("../trees/support/page.js", import.meta.url),
);
