// Writing with blocks, with real keys in every engine.

import assert from "node:assert/strict";
import { test } from "node:test";
import { blockTools, TABLE } from "../editors/support/blocks.js";
import { inEachBrowser } from "./support/browsers.js";

const [UL, OL, TASK] = ["bulletList listItem", "orderedList(start=1) listItem", "taskList taskItem"];
const [H1, H2] = ["heading(level=1)", "heading(level=2)"];
const cells = (a, b, c, d) => [
  `table tableRow tableHeader: ${a}`,
  `. . tableHeader: ${b}`,
  `. tableRow tableCell: ${c}`,
  `. . tableCell: ${d}`,
];

/** Each case is a document, what is typed into it with keys in braces, and the lines that result. */
const CASES = {
  "Enter splits blocks and leaves empty ones": [
    ["# a¦", "{Enter}b", [`${H1}: a`, "b¦"]],
    ["# a¦b", "{Enter}", [`${H1}: a`, `${H1}: ¦b`]],
    ["# ¦a", "{Enter}", ["", `${H1}: ¦a`]],
    ["- a¦", "{Enter}b{Enter}{Enter}c", [`${UL}: a`, ". listItem: b", "c¦"]],
    ["- a¦b\n  - c", "{Enter}", [`${UL}: a`, ". listItem: ¦b", `. . ${UL}: c`]],
    ["- a\n  - b¦", "{Enter}{Enter}c", [`${UL}: a`, `. . ${UL}: b`, ". listItem: c¦"]],
    ["- [x] a¦", "{Enter}b", [`${TASK}(checked): a`, ". taskItem(checked=false): b¦"]],
    ["- [x] ¦a", "{Enter}", [`${TASK}(checked=false): `, ". taskItem(checked): ¦a"]],
    ["> a¦", "{Enter}b{Enter}{Enter}c", ["blockquote: a", ".: b", "c¦"]],
    [
      "```\na¦\n```",
      "{Enter}{Enter}b{Enter}{Enter}{Enter}c",
      ["codeBlock: a", "codeBlock: +", "codeBlock: +b", "c¦"],
    ],
    ["```\n¦a\nb\n```", "{Mod+Enter}c", ["codeBlock: a", "codeBlock: +b", "c¦"]],
    ["- a‹b\n- c›d", "{Enter}", [`${UL}: a`, ". listItem: ¦d"]],
  ],
  "Shift+Enter stays in the block": [
    ["- a¦", "{Shift+Enter}b{Enter}c", [`${UL}: a`, ". .: +b", ". listItem: c¦"]],
    ["# a¦b", "{Shift+Enter}", [`${H1}: a`, `${H1}: +¦b`]],
    ["- a¦b\\\n  c", "{Enter}", [`${UL}: a`, ". listItem: ¦b", ". .: +c"]],
    ["a\\\n¦b", "{Backspace}", ["a¦b"]],
  ],
  "Backspace and Delete take a block's kind, then join": [
    ["# ¦a", "{Backspace}", ["¦a"]],
    ["# a\n\n¦b", "{Backspace}", [`${H1}: a¦b`]],
    ["# ¦a", "{Enter}{Backspace}", [`${H1}: ¦a`]],
    ["- a\n- ¦b\n- c", "{Backspace}", [`${UL}: a`, "¦b", `${UL}: c`]],
    ["- a\n- ¦b\n- c", "{Backspace}{Backspace}", [`${UL}: a¦b`, ". listItem: c"]],
    ["- a¦\n- b\n  - c", "{Delete}", [`${UL}: a¦b`, `. . ${UL}: c`]],
    ["- a¦\n- b", "{Backspace}c", [`${UL}: c¦`, ". listItem: b"]],
    ["- a\n- word¦", "{Mod+Backspace}b", [`${UL}: a`, ". listItem: b¦"]],
    ["> ¦a\n>\n> b", "{Backspace}", ["¦a", "blockquote: b"]],
    ["```\na\nb¦\n```", "{Backspace}{Backspace}{Backspace}{Backspace}", ["¦"]],
    ["a\n\n---\n\n¦b", "{Backspace}", ["a", "¦b"]],
    ["# ‹a\n\n- b›c", "{Delete}", [`${UL}: ¦c`]],
    [`# a\n\n- [ ] b\n\n${TABLE}`, "{Mod+a}{Backspace}c", ["c¦"]],
    ["a![](/1)¦![](/2)b", "{Backspace}c", ["ac¦<image(alt=,src=/2)>b"]],
    ["# a\n\n- ¦b", "{Mod+Backspace}", [`${H1}: a`, "¦b"]],
    ["# ‹a\n\n›b", "x", [`${H1}: x¦`, "b"]],
    ["¦![](/1)", "{Delete}a", ["a¦"]],
  ],
  "Tab and Shift+Tab nest and lift items": [
    ["1. a\n2. b¦", "{Tab}", [`${OL}: a`, ". . orderedList listItem: b¦"]],
    [
      "- a\n  - b\n- ‹c\n- d›",
      "{Tab}",
      [`${UL}: a`, `. . ${UL}: b`, ". . . listItem: ‹c", ". . . listItem: d›"],
    ],
    ["- a\n  - b¦\n  - c", "{Shift+Tab}", [`${UL}: a`, ". listItem: b¦", `. . ${UL}: c`]],
    ["- a¦\n  - b", "{Shift+Tab}", ["a¦", `${UL}: b`]],
  ],
  "markers become blocks": [
    ["¦", "## a", [`${H2}: a¦`]],
    ["¦a", "* ", [`${UL}: ¦a`]],
    ["¦", "3. a", ["orderedList(start=3) listItem: a¦"]],
    ["¦", "[ ] a{Mod+Enter}", [`${TASK}(checked): a¦`]],
    ["¦", "- a{Enter}[x] b", [`${UL}: a`, `${TASK}(checked): b¦`]],
    ["¦", "> - a", [`blockquote ${UL}: a¦`]],
    ["¦", "```# a{Enter}b", ["codeBlock: # a", "codeBlock: +b¦"]],
    ["¦", "```{Enter}a", ["codeBlock: a¦"]],
    ["¦", "```js{Enter}a", ["codeBlock(language=js): a¦"]],
    ["¦", "---a", ["horizontalRule: ", "a¦"]],
    ["¦", "a # 1. b", ["a # 1. b¦"]],
    ["¦", "# {Mod+z}", ["# ¦"]],
    ["¦", "1. a{Mod+z}{Mod+z}b", ["1. b¦"]],
  ],
  "a typed address becomes a link": [
    ["¦", "(http://a.b/c). d", ["({link=http://a.b/c|http://a.b/c}). d¦"]],
    ["¦", "www.a.bc{Enter}", ["{link=https://www.a.bc|www.a.bc}", "¦"]],
    ["¦", "a@b.cd {Mod+z}", ["a@b.cd ¦"]],
  ],
  "a table keeps its cells": [
    [TABLE.replace("c", "¦c"), "{Backspace}{Delete}{Delete}x{Tab}y", cells("a", "b", "x", "dy¦")],
    [TABLE.replace("b", "‹b").replace("c", "c›"), "x", cells("a", "x¦", "", "d")],
    [`x‹y\n\n${TABLE.replace("b", "›b")}`, "{Backspace}", ["x¦", ...cells("", "b", "c", "d")]],
    [`x‹y\n\n${TABLE}\n\nz›w`, "{Backspace}", ["x¦w"]],
    [TABLE.replace("d", "d¦"), "{Enter}e{ArrowDown}f", [...cells("a", "b", "c", "d"), ". . .: e", "f¦"]],
    [TABLE.replace("a", "¦a"), "{ArrowUp}x{Backspace}{Delete}", cells("¦a", "b", "c", "d")],
  ],
  "the arrow keys pass boxes, rules and embeds": [
    [
      "a¦\n\n- [ ] b\n- [ ] c",
      "{ArrowRight}1{ArrowRight}{ArrowRight}2",
      ["a", `${TASK}(checked=false): 1b`, ". taskItem(checked=false): 2¦c"],
    ],
    ["a\n\n- [ ] ¦b", "{ArrowLeft}1", ["a1¦", `${TASK}(checked=false): b`]],
    [
      "a¦\n\n---\n\nb",
      "{ArrowRight}{ArrowRight}1{Home}{ArrowLeft}{ArrowLeft}2",
      ["a2¦", "horizontalRule: ", "1b"],
    ],
    ["¦a\n\n---\n\nb", "{ArrowDown}c", ["a", "horizontalRule: ", "c¦", "b"]],
    [
      "- [ ] a\n- [ ] b\n- [ ] ¦c",
      "{ArrowUp}{ArrowUp}1{ArrowDown}{Home}2",
      [`${TASK}(checked=false): 1a`, ". taskItem(checked=false): 2¦b", ". taskItem(checked=false): c"],
    ],
    ["a\n\n---\n\n¦b", "{ArrowUp}{ArrowUp}1", ["1¦a", "horizontalRule: ", "b"]],
    [
      "¦a\n\n---\n\n- [ ] b",
      "{ArrowDown}{ArrowDown}{End}1",
      ["a", "horizontalRule: ", `${TASK}(checked=false): b1¦`],
    ],
    ['¦<span data-varve-type="tag"></span>', "a{ArrowRight}b{Backspace}c", ["a<tag>c¦"]],
  ],
};

inEachBrowser((tools) => {
  const { run, type, press } = tools;
  const { open, expectLines } = blockTools(tools);

  for (const [title, cases] of Object.entries(CASES)) {
    test(title, async () => {
      for (const [markdown, keys, expected] of cases) {
        await open(markdown);
        for (const [index, part] of keys.split(/[{}]/).entries())
          if (part) await (index % 2 ? press(part) : type(part));
        await expectLines(expected, `${JSON.stringify(markdown)} and ${keys}`);
      }
    });
  }

  test("Tab leaves the editor where it has nothing to do, and after Escape", async () => {
    for (const [markdown, ...keys] of [
      ["a¦", "Tab"],
      ["```\na¦\n```", "Tab"],
      ["- [ ] a\n- [ ] b¦", "Tab", "Tab"],
      ["- a\n- b¦", "Escape", "Tab"],
      [TABLE.replace("c", "c¦"), "Tab", "Tab"],
    ]) {
      await open(markdown);
      await run(() => void stage.appendChild(document.createElement("button")));
      await press(...keys);
      assert.equal(await run(() => document.activeElement.localName), "button", markdown);
    }
  });
});
