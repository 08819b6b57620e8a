// The browser is the oracle: the same keys go to a bound editor and to an unbound one, and they must agree.

import assert from "node:assert/strict";
import { test } from "node:test";
import { forSeeds } from "../support/random.js";
import { inEachBrowser } from "./support/browsers.js";

const LEFT_TO_RIGHT = [
  "word",
  "a b",
  " ",
  "12",
  "नमस्ते",
  "क्षि",
  "น้ำ",
  "ที่",
  "தமிழ்",
  "한글",
  "語",
  "e\u0301",
  "👍🏽",
  "👨‍👩‍👧",
  "🇳🇴",
];
const RIGHT_TO_LEFT = ["שָׁלוֹם", "مَرْحَبًا", "سلام", " ", "12", "word"];
const KEYS = `Backspace Backspace Backspace Delete Delete Mod+Backspace Mod+Delete Enter Enter
  ArrowLeft ArrowLeft ArrowRight ArrowUp ArrowDown Home End Mod+ArrowLeft Mod+ArrowRight
  Shift+ArrowLeft Shift+ArrowRight Shift+ArrowUp Shift+ArrowDown Shift+Home Mod+Shift+ArrowLeft
  Mod+x Mod+v`.split(/\s+/);
const STEPS = 40;

const VARIANTS = [
  { kind: "contenteditable", dir: "", words: LEFT_TO_RIGHT, seeds: 2 },
  { kind: "contenteditable", dir: "", words: LEFT_TO_RIGHT.toReversed(), seeds: 2, blocks: true },
  { kind: "contenteditable", dir: "rtl", words: RIGHT_TO_LEFT, seeds: 2 },
  { kind: "textarea", dir: "", words: [...LEFT_TO_RIGHT, ...RIGHT_TO_LEFT], seeds: 2 },
  { kind: "monaco", dir: "", words: LEFT_TO_RIGHT, seeds: 1 },
];

function deletesWordAbove({ key }, before) {
  const [anchor, head] = before?.selection ?? [];
  return key === "Mod+Backspace" && anchor === head && before.text[head - 1] === "\n";
}

inEachBrowser(({ name, run, mount, type, press }) => {
  /** The text and the selection after each step. It starts with a cut, so that both runs have one clipboard. */
  async function play(steps, readState) {
    await type("start");
    await press("Shift+Home", "Mod+x");
    const states = [];
    for (const step of steps) {
      await (step.key ? press(step.key) : type(step.text));
      states.push(await run(readState));
    }
    return states;
  }

  for (const { kind, dir, words, seeds, blocks } of VARIANTS) {
    test(`${kind} ${blocks ? "with blocks" : dir} does with each key what it does unbound`, () =>
      forSeeds(seeds, async (random) => {
        const steps = Array.from({ length: STEPS }, (_, index) =>
          index < 3 || random.chance(0.3) ? { text: random.pick(words) } : { key: random.pick(KEYS) },
        );
        await mount(kind, "", { binding: { blocks } });
        await run((dir) => dir && void (ui.element.dir = dir), dir);
        const bound = await play(steps, () => ({
          text: ui.value(),
          selection: ui.selection(),
          kept: doc.text,
        }));
        await run(([kind, dir]) => addUnbound(kind, dir), [kind, dir]);
        const unbound = await play(steps, () => unbound.state());
        for (const [index, expected] of unbound.entries()) {
          // There Firefox's bare element is no oracle. The next test has the right one.
          if (
            name === "Firefox" &&
            kind === "contenteditable" &&
            deletesWordAbove(steps[index], unbound[index - 1])
          )
            break;
          const history = steps.slice(0, index + 1).map(({ key, text }) => key ?? `"${text}"`);
          const report = JSON.stringify({ before: unbound[index - 1], expected, actual: bound[index] });
          assert.deepEqual(
            bound[index],
            { ...expected, kept: expected.text },
            `${history.join(" ")}: ${report}`,
          );
        }
      }));
  }

  for (const blocks of [false, true]) {
    test(`contenteditable ${blocks ? "with blocks" : ""} deletes a word from a line's start as a textarea does`, async () => {
      const steps = [
        { text: "one two" },
        { key: "Enter" },
        { text: "three" },
        { key: "Home" },
        { key: "Mod+Backspace" },
      ];
      await mount("contenteditable", "", { binding: { blocks } });
      const bound = await play(steps, () => doc.text);
      await run(() => addUnbound("textarea", ""));
      assert.deepEqual(bound, await play(steps, () => unbound.state().text));
    });
  }
});
