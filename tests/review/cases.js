// What every editor that can show suggestions must do, with real keys.

import assert from "node:assert/strict";
import { test } from "node:test";
import { forSeeds } from "../support/random.js";

const KEYS = ["Backspace", "Backspace", "Backspace", "Delete", "Delete", "Enter"];

/** `unbound` plays steps in an editor of this kind that makes no suggestions, and gives its text. */
export function testSuggesting(kind, tools, { unbound, setSuggesting }) {
  const { page, run, mount, type, press, compose, commit, expectSelection } = tools;
  const start = (text, ...select) =>
    mount(kind, text, { select, doc: { author: "A" }, binding: { suggesting: true } });
  async function expectMarked(text, count = 1) {
    const state = await run(() => [marked(doc), doc.suggestions().length, ui.value() === doc.text]);
    assert.deepEqual(state, [text, count, true]);
  }
  const looksOf = (selector) =>
    page
      .locator(selector)
      .first()
      .evaluate((element) => {
        const { textDecorationLine, textDecorationColor } = getComputedStyle(element);
        return `${textDecorationLine} ${textDecorationColor}`;
      });

  test(`${kind}: deleting strikes what is at the caret, as one suggestion, and the caret passes it`, async () => {
    await start("a fool's word", 13);
    await press(...Array(5).fill("Backspace"));
    await expectMarked("a fool's[- word-]");
    await expectSelection(8);
    await start("ooooo", 3);
    await press("Backspace");
    await expectMarked("oo[-o-]oo");
    await press("Delete");
    await expectMarked("oo[-oo-]o");
    await expectSelection(4);
    await press("Backspace");
    await expectMarked("o[-ooo-]o");
  });

  test(`${kind}: typing over a selection is a replacement, and one's own pending text really goes`, async () => {
    await start("A cold day", 2, 6);
    await type("warmm");
    await press("Backspace");
    await expectMarked("A [-cold-]{+warm+} day");
    await start("A day", 2);
    await type("ab");
    await press("Backspace", "Backspace");
    await expectMarked("A day", 0);
  });

  test(`${kind}: typing in struck text or in another's lands at the caret, as a suggestion of one's own`, async () => {
    await start("A cold day", 0);
    await run(() => remote((peer) => peer.suggest(() => peer.splice(2, 4, "warm"))));
    await run(() => ui.select(8));
    await type("x");
    await run(() => ui.select(4));
    await type("y");
    await expectMarked("A [-co-]{+y+}[-ld-]{+waxrm+} day", 3);
    await run(() => doc.reject(doc.suggestions().find(({ author }) => author === "peer").id));
    await expectMarked("A co{+y+}ld{+x+} day", 2);
  });

  test(`${kind}: only a line break is suggested, and it has a sign`, async () => {
    await start("onetwo\nthree", 3);
    await press("Enter");
    await run(() => ui.select(8));
    await press("Backspace");
    await expectMarked("one{+\n+}two[-\n-]three", 2);
    await page.locator(".varve-break.varve-inserted").waitFor({ state: "attached" });
    await page.locator(".varve-break.varve-deleted").waitFor({ state: "attached" });
    await run(() => doc.accept(pendingIds(doc)));
    await expectMarked("one\ntwothree", 0);
    await page.waitForFunction(() => !document.querySelector(".varve-suggestion"));
  });

  test(`${kind}: suggestions are underlined or struck through, in their author's colour`, async () => {
    await start("A cold day", 10);
    await run(() => peerConnection.setPresence({ color: "#ff0000" }));
    await page.waitForFunction(() => connection.peers[0]?.color === "#ff0000");
    await run(() => remote((peer) => peer.suggest(() => peer.delete(2, 4))));
    await type("!");
    assert.equal(await looksOf(".varve-deleted"), "line-through rgb(255, 0, 0)");
    assert.match(await looksOf(".varve-inserted"), /^underline rgb\((?!255, 0, 0|0, 0, 0)/);
  });

  test(`${kind}: a composition adds only what is committed, to the same suggestion`, async () => {
    await start("A cold day", 2, 6);
    await type("x");
    await compose("に");
    await compose("にほ");
    await commit("日本");
    await page.waitForFunction(() => doc.text.includes("日本"));
    await expectMarked("A [-cold-]{+x日本+} day");
  });

  test(`${kind}: a peer's edit and undo stay direct, and one's own undo takes the suggestion back`, async () => {
    await start("day", 3);
    await type("s");
    await run(() => remote((peer) => peer.insert(0, "A fine ")));
    await expectMarked("A fine day{+s+}");
    await run(() => void peer.undo());
    await page.waitForFunction(() => doc.text === "days");
    await expectMarked("day{+s+}");
    await press("Mod+z");
    await expectMarked("day", 0);
  });

  test(`${kind}: a copy holds no struck text, and no suggestion`, async () => {
    await start("A cold day", 2, 6);
    await type("warm");
    await run(setSuggesting, false);
    await run(() => ui.select(2, 6));
    await press("Mod+c");
    assert.doesNotMatch(await run(() => navigator.clipboard.readText()), /cold/);
    await run(() => ui.select(0, 14));
    await press("Mod+c");
    assert.equal(await run(() => navigator.clipboard.readText()), "A warm day");
    await run(() => ui.select(14));
    await press("Mod+v");
    await page.waitForFunction(() => doc.length > 14);
    await expectMarked("A [-cold-]{+warm+} dayA warm day");
  });

  test(`${kind}: it follows the connection's access`, async () => {
    await start("day", 3);
    await run(setSuggesting, false);
    for (const [access, text, count] of [
      ["suggest", "day{+x+}", 1],
      ["comment", "day{+x+}", 1],
      ["write", "day{+x+}x", 1],
    ]) {
      await run((access) => grant(access), access);
      await run(() => (ui.focus(), ui.select(doc.length)));
      await type("x");
      await expectMarked(text, count);
    }
  });

  test(`${kind}: somebody who may now only suggest undoes their suggestions, but not what they once wrote`, async () => {
    await start("day", 3);
    await run(setSuggesting, false);
    await type("s");
    await run(() => grant("suggest"));
    await run(() => doc.endUndoGroup());
    await type("!");
    await press("Mod+z", "Mod+z");
    await run(() => connection.synced());
    await expectMarked("days", 0);
  });

  test(`${kind}: suggesting and then accepting everything gives what the keys do directly`, () =>
    forSeeds(4, async (random) => {
      // With no spaces, since CodeMirror's Enter takes those beside the caret, and does not look past struck text.
      const text = "one_two\n\nthree_four\nfive_six\nseven";
      const select = [random.offset(text), ...(random.chance(0.5) ? [random.offset(text)] : [])];
      const steps = Array.from({ length: 16 }, () =>
        random.chance(0.3) ? random.pick(["a", "o", "é"]) : random.pick(KEYS),
      );
      const play = async () => {
        for (const step of steps) await (step.length > 1 ? press(step) : type(step));
      };
      await start(text, ...select);
      await play();
      const actual = await run(() => ["accepted", "rejected"].map((verdict) => doc.preview(verdict).text));
      const report = JSON.stringify([select, steps, await run(() => marked(doc))]);
      assert.deepEqual(actual, [await unbound(text, select, play), text], report);
    }));
}
