// What comes of two people changing the structure of one place. Each case is a start, two edits and the result.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import { toHTML } from "varve/html";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import { assertMarkdownMerge as merges, assertMerge, typeAt } from "../support/merging.js";
import { forSeeds } from "../support/random.js";

const after = (doc, text) => doc.text.indexOf(text) + text.length;
const typeAfter = (text, typed) => (doc) => typeAt(doc, after(doc, text), typed);
const table = (...rows) =>
  rows
    .toSpliced(1, 0, rows[0].replace(/[^|]+/g, "-"))
    .map((row) => `|${row}|`)
    .join("\n");
/** Changes what `doc.blocks()` gives, ids and all, as an application would. */
const rewrite = (change) => (doc) => doc.updateBlocks(change(doc.blocks()));
const html = (doc) => toHTML(doc.blocks());

test("typing at the end of a line or a cell stays there, whatever a peer adds after it", () => {
  for (const added of ["\n\nnew", "\n\n---", "\n\n![a](/a.png)", "\n\n- item"])
    merges("# one\n\nlast", [typeAfter("one", "!"), `# one${added}\n\nlast`], `# one!${added}\n\nlast`);
  merges(table("a|b", "c|d"), [typeAfter("b", "!"), table("a|b", "x|y", "c|d")], table("a|b!", "x|y", "c|d"));
  merges(table("a|b", "c|d"), [typeAfter("a", "!"), table("a|x|b", "c|y|d")], table("a!|x|b", "c|y|d"));
  merges(
    table("a|b", "c|d"),
    [table("a|b|x", "c|d|y"), table("a|b", "p|q", "c|d")],
    table("a|b|x", "p|q|", "c|d|y"),
  );
});

test("typing in a line that a peer deletes is kept on a line of its own", () => {
  merges(
    table("n", "100", "20", "3"),
    [typeAfter("20", "5"), table("n", "100", "3")],
    table("n", "100", "5", "3"),
  );
  merges(
    table("n", "100", "3"),
    [typeAfter("n", "5"), rewrite((lines) => lines.slice(1))],
    table("5", "100", "3"),
  );
  merges("a\n\nb\n\nc", [typeAfter("b", "5"), "a\n\nc"], "a\n\n5\n\nc");
  merges("a\n\nb\n\nc", [typeAfter("a", "5"), "b\n\nc"], "5\n\nb\n\nc");
  merges("# a\n\n- b", [(doc) => doc.insert(0, "5"), "- b"], "# 5\n\n- b");
});

test("it is so too when the peer also rewrites a line beside it", () => {
  const start = "- 100\n- 20\n- 3";
  merges(start, [typeAfter("20", "5"), "- 101\n- 3"], "- 101\n- 5\n- 3");
  merges(start, [typeAfter("20", "5"), "- 100\n- 4"], "- 100\n- 4\n- 5");
  merges("apples\n\npears\n\nplums", [typeAfter("pears", "X"), "apples!\n\nplums"], "apples!\n\nX\n\nplums");
  const withIds = rewrite(([first, , last]) => [{ ...first, delta: [{ insert: "999" }] }, last]);
  merges(start, [typeAfter("20", "5"), withIds], "- 999\n- 5\n- 3");
  merges(start, [typeAfter("20", "5"), "- 999\n- 3"], "- 999\n- 5\n- 3");
});

test("a table whose first row is deleted is the same table, even if only empty cells are left", () =>
  merges(
    table("a", " "),
    [typeAfter("a", "5"), (doc) => doc.updateBlocks(fromMarkdown(table("a", " ")).slice(1))],
    table("5", " "),
  ));

test("updateBlocks finds a changed line by its text, wherever it now stands", () => {
  const recolor = (doc) => doc.splice(doc.text.indexOf("brown"), 5, "red");
  merges(
    "The brown fox\n\nOld ending",
    [recolor, "New opening\n\nThe brown fox!"],
    "New opening\n\nThe red fox!",
  );
  merges("one two brown\n\nfour", [recolor, "one two\n\nbrown four"], "one two\n\nred four");
  merges(
    "- [ ] call mum\n- [ ] pay rent",
    ["- [ ] call mum\n- [x] pay rent", "- [ ] pay the rent\n- [ ] buy milk"],
    "- [x] pay the rent\n- [ ] buy milk",
  );
});

test("however many lines a rewrite edits, adds or deletes, a peer's typing stays with its own line", () =>
  forSeeds(1000, (random) => {
    let next = 0x4e00;
    const word = () =>
      Array.from({ length: 2 + random.below(5) }, () => String.fromCharCode(next++)).join("");
    const prefix = random.pick(["", "- ", "> "]);
    const blocksOf = (lines) => fromMarkdown(lines.map((line) => prefix + line).join("\n\n"));
    const lines = Array.from({ length: 2 + random.below(5) }, word);
    const target = random.pick(lines);
    // A line that is deleted just where another is added may as well have been rewritten, so a case has one or the other.
    const other = random.pick([() => [], (line) => [line, word()], (line) => [word(), line]]);
    const edits = [(line) => [line], (line) => [line + word()], (line) => [word() + line], other];
    const rewritten = lines.flatMap((line, index) => (index === 1 ? edits[1] : random.pick(edits))(line));

    const a = new Document(blocksOf(lines));
    const b = a.fork();
    b.insert(b.text.indexOf(target) + 1, "!");
    a.updateBlocks(blocksOf(rewritten));
    assert.equal(html(a), toHTML(blocksOf(rewritten)));
    a.merge(b);
    const typedIn = rewritten.map((line) => line.replace(target, `${target[0]}!${target.slice(1)}`));
    const merged = a.text.split("\n");
    assert.deepEqual(
      merged.filter((line) => line !== "!"),
      typedIn,
    );
    assert.equal(a.text.split("!").length, 2);
    for (const doc of [a, b]) doc.free();
  }));

test("a line of code stays in its block when a peer adds a paragraph below", () =>
  merges("~~~\na\n~~~", [typeAfter("a", "\nb"), "~~~\na\n~~~\n\nz"], "~~~\na\nb\n~~~\n\nz"));

test("that line goes with the typing, and comes back whole with the deletion's undo", () => {
  const a = new Document(fromMarkdown("- 100\n- 20\n- 3"));
  const b = a.fork();
  const exchange = () => [a.merge(b), b.merge(a), a.text, b.text].slice(2);
  a.insert(6, "5");
  b.updateBlocks(fromMarkdown("- 100\n- 3"));
  assert.deepEqual(exchange(), ["100\n5\n3", "100\n5\n3"]);
  a.undo();
  assert.deepEqual(exchange(), ["100\n3", "100\n3"]);
  a.redo();
  b.undo();
  assert.deepEqual(exchange(), ["100\n205\n3", "100\n205\n3"]);
});

test("a tick holds together with a tick or an indent of a subtask", () => {
  const start = "- [ ] task\n  - [ ] one\n  - [ ] two";
  const tick = (line) => (doc) => {
    const { start, parents } = doc.blocks()[line];
    parents.at(-1).attributes.checked = true;
    doc.setBlock(start, start, { parents });
  };
  for (const tickTask of [tick(0), start.replace("[ ]", "[x]")]) {
    merges(start, [tickTask, tick(2)], "- [x] task\n  - [ ] one\n  - [x] two");
    merges(
      start,
      [tickTask, "- [ ] task\n  - [ ] one\n    - [ ] two"],
      "- [x] task\n  - [ ] one\n    - [ ] two",
    );
  }
  const doc = new Document(fromMarkdown(start));
  tick(0)(doc);
  assert.deepEqual(
    doc.blocks().map(({ parents }) => parents[1].attributes.checked),
    [true, true, true],
  );
});

test("a heading or a tick stays with its text when a peer presses Enter in front of it", () => {
  const show = (doc) =>
    doc
      .blocks()
      .map(({ type, start, end }) => `${type}:${doc.slice(start, end)}`)
      .join(" ");
  for (const above of ["", "intro\n"]) {
    const edits = [
      (doc) => doc.setBlock(above.length, above.length, { type: "heading" }),
      (doc) => doc.insert(above.length, "\n"),
    ];
    assertMerge(`${above}title`, edits, `${above && "paragraph:intro "}paragraph: heading:title`, show);
    const task = above && "- [ ] intro\n";
    merges(
      `${task}- [ ] task`,
      [`${task}- [x] task`, `${task}- [ ]\n- [ ] task`],
      `${task}- [ ]\n- [x] task`,
    );
  }
});

test("a list or a cell that changes its type takes in what a peer has added to it", () => {
  for (const items of ["new a b", "a new b", "a b new", "new newer a b"]) {
    const list = (marker) =>
      items
        .split(" ")
        .map((item) => `${marker} ${item}`)
        .join("\n");
    merges("top\n\n- a\n- b", ["top\n\n1. a\n2. b", `top\n\n${list("-")}`], `top\n\n${list("1.")}`);
    merges("- a\n- b", ["- [ ] a\n- [ ] b", list("-")], list("- [ ]"));
  }
  const cells = fromMarkdown(table("h|i", "a|b")).slice(2);
  const toHeader = rewrite((lines) =>
    lines.map((line) => ({
      ...line,
      parents: line.parents.with(2, { ...line.parents[2], type: "tableHeader" }),
    })),
  );
  const addLine = rewrite(([a, b]) => [a, { ...a, delta: [{ insert: "more" }] }, b]);
  assertMerge(
    cells,
    [toHeader, addLine],
    "<table><tr><th><p>a</p><p>more</p></th><th><p>b</p></th></tr></table>",
    html,
  );
});

test("both halves of a line that is split follow it into a quote, a list or a sublist", () => {
  for (const split of ["top\n\nhalf\n\nway", (doc) => doc.insert(8, "\n")]) {
    merges("top\n\nhalfway", ["top\n\n> halfway", split], "top\n\n> half\n>\n> way");
    merges("top\n\nhalfway", ["top\n\n- halfway", split], "top\n\n- half\n\n  way");
  }
  merges("- top\n- halfway", ["- top\n  - halfway", "- top\n- half\n- way"], "- top\n  - half\n  - way");
});

test("an item that is indented hangs from whatever the item above has become", () => {
  const [start, indent] = ["- a\n- one two\n- c", "- a\n- one two\n  - c"];
  merges(start, [indent, "- a\n  - one two\n- c"], "- a\n  - one two\n    - c");
  merges(start, [indent, "- a\n- one\n- two\n- c"], "- a\n- one\n- two\n  - c");
  merges(start, [indent, "- a\n\none two\n\n- c"], "- a\n\none two\n\n- c");
  merges(start, [indent, "- a\n- c"], "- a\n  - c");
  merges("- a\n  - b\n  - c", ["- a\n  - b\n    - c", "- a\n- b\n  - c"], ["- a\n- b\n  - c"]);
});

test("two people who split one item make three", () => {
  merges("- abcdef\n  - g", ["- ab\n- cdef\n  - g", "- abcd\n- ef\n  - g"], "- ab\n- cd\n- ef\n  - g");
});

test("all the lines that are added above a line go where a peer takes that one", () => {
  const lines = Array.from("abcdefgh", (letter) => `${letter}\n\n`).join("");
  const quoted = (text) => text.replace(/^/gm, "> ");
  merges(`top\n\n> last`, [`top\n\n${quoted(`${lines}last`)}`, "top\n\nlast"], `top\n\n${lines}last`);
});

test("an item that is added above one that was added earlier follows that one, and no other", () => {
  const a = new Document(fromMarkdown("- old"));
  a.updateBlocks(fromMarkdown("- newer\n- old"));
  const b = a.fork();
  b.updateBlocks(fromMarkdown("- newest\n- newer\n- old"));
  a.updateBlocks(fromMarkdown("- newer\n\nold"));
  a.merge(b);
  assert.equal(toMarkdown(a.blocks()), "- newest\n- newer\n\nold\n");
  merges("- a\n- ", ["- new\n- a\n- ", "- a\n\n~~~\n~~~"], "- new\n- a\n\n~~~\n~~~");
});

test("a hard break at the start of a block belongs to that block", () => {
  const start = "first\n\nsecond";
  merges(start, ["first\n\n\\\nsecond", "> first\n\n- second"], "> first\n\n- \\\n  second");
});

test("an empty first line keeps its change when a peer adds a line below it", () => {
  const edits = [
    (doc) => doc.setBlock(0, 0, { type: "heading" }),
    rewrite((lines) => lines.toSpliced(1, 0, { delta: [{ insert: "new" }] })),
  ];
  assertMerge([{}, { delta: [{ insert: "last" }] }], edits, "<h1><br></h1><p>new</p><p>last</p>", html);
});

test("a line that is added far below a quote stays out of it, when a peer deletes the lines between", () => {
  const a = new Document(fromMarkdown("first"));
  a.updateBlocks(fromMarkdown("> first"));
  a.updateBlocks(fromMarkdown("> first\n\n1\n\n2\n\n3\n\n4\n\n5"));
  const b = a.fork();
  b.insert(b.length, "\nnew\nnewer");
  a.updateBlocks(fromMarkdown("> first"));
  a.merge(b);
  assert.equal(toMarkdown(a.blocks()), "> first\n\nnew\n\nnewer\n");
});

test("a line of code that is added to a block which a peer deletes does not join the block above", () => {
  const code = (...blocks) => blocks.map((text) => `~~~\n${text}\n~~~`).join("\n\n");
  merges(code("a", "b", "z"), [code("a", "b\nc", "z"), code("a", "z")], code("a", "c", "z"));
});

test("two people who quote one line make one quote", () => merges("a", ["> a", "> a"], "> a"));

test("a list that is quoted keeps an indent that was made meanwhile", () =>
  merges("- a\n- b", ["> - a\n> - b", "- a\n  - b"], "> - a\n>   - b"));

test("a task or a row that each of two people adds is one of its own", () => {
  const tasks = (...names) => names.map((name) => `- [ ] ${name}`).join("\n");
  merges(tasks("a"), [tasks("a", "x"), tasks("a", "y")], [tasks("a", "x", "y"), tasks("a", "y", "x")]);
  merges(
    table("a|b"),
    [table("a|b", "x|1"), table("a|b", "y|2")],
    [table("a|b", "x|1", "y|2"), table("a|b", "y|2", "x|1")],
  );
});

test("blocks that two people add at the very top each stay what they are", () => {
  for (const first of ["text", "## text", "> text"])
    merges(
      first,
      [`# head\n\n${first}`, `- item\n\n${first}`],
      [`# head\n\n- item\n\n${first}`, `- item\n\n# head\n\n${first}`],
    );
  const add = (text, fields) => (doc) => [doc.insert(0, `${text}\n`), doc.setBlock(0, 0, fields)];
  const edits = [
    add("head", { type: "heading" }),
    add("item", { parents: [{ type: "bulletList" }, { type: "listItem" }] }),
  ];
  merges("text", edits, ["# head\n\n- item\n\ntext", "- item\n\n# head\n\ntext"]);
});

test("an item that is added to a first block which a peer deletes stands alone", () => {
  merges("- one\n\n# next", ["# next", "- one\n- two\n\n# next"], "- two\n\n# next");
  merges("- one\n- three\n\nnext", ["next", "- one\n- two\n- three\n\nnext"], "- two\n\nnext");
});

test("a line that is added above one that a peer deletes takes its place", () => {
  const insert = (offset, text) => (doc) => doc.insert(offset, text);
  const remove = (offset) => (doc) => doc.delete(offset, 2);
  const start = "a\n\nb\n\n# c";
  for (const add of [insert(0, "X\n"), `X\n\n${start}`])
    for (const cut of [remove(0), "b\n\n# c"]) merges(start, [add, cut], "X\n\nb\n\n# c");
  merges(start, [insert(2, "X\nY\n"), remove(2)], "a\n\nX\n\nY\n\n# c");
  merges(start, [(doc) => typeAt(doc, 2, "X\n"), remove(2)], "a\n\nX\n\n# c");
  merges("- a\n- b", [insert(2, "X\n"), "- a"], "- a\n\n- X");
  const code = (text) => fromMarkdown(`top\n\n~~~\n${text}\n~~~`);
  const write = (text) => (doc) => doc.updateBlocks(code(text));
  assertMerge(code("a\nb"), [write("x\na\nb"), write("b")], "top\nx\nb");
});

test("after such a merge, Enter still adds a line there, and the deletion can be undone", () => {
  const a = new Document(fromMarkdown("a\n\nb\n\n# c"));
  const b = a.fork();
  const exchange = () => [a.merge(b), b.merge(a), a.text, b.text].slice(2);
  a.insert(2, "X\n");
  b.delete(2, 2);
  exchange();
  a.insert(3, "\n");
  assert.deepEqual(exchange(), ["a\nX\n\nc", "a\nX\n\nc"]);
  b.undo();
  assert.deepEqual(exchange(), ["a\nX\n\nb\nc", "a\nX\n\nb\nc"]);
});

test("an edit after a merge over a deleted line is undone to just what showed", () => {
  const start = fromMarkdown("# a\n\n- b\n\nc");
  for (const line of [0, 2])
    for (const [at, typed] of [
      [0, "X\n"],
      [1, "5"],
      [1, "\nX"],
    ])
      for (const key of ["Y", "\n"])
        for (let offset = 0; offset <= 5; offset++) {
          const a = new Document(start, { undoGroupMs: 0 });
          const b = a.fork();
          a.insert(line + at, typed);
          b.delete(line, 2);
          a.merge(b);
          b.merge(a);
          const merged = a.blocks();
          a.insert(offset, key);
          b.merge(a);
          b.revert(b.serial);
          a.undo();
          assert.deepEqual(a.blocks(), merged);
          a.merge(b);
          assert.equal(toHTML(a.blocks()), toHTML(merged));
        }
});

test("typing that was undone does not join what survives a deleted line to the line above", () => {
  const typeAndUndo = (doc) => {
    doc.insert(after(doc, "20"), "5");
    doc.endUndoGroup();
    doc.insert(after(doc, "20"), "Y");
    doc.undo();
  };
  merges("- 100\n- 20\n- 3", [typeAndUndo, "- 100\n- 3"], "- 100\n- 5\n- 3");
});

test("a change of the second line holds when a peer deletes the first", () =>
  merges("- one\n\ntwo", ["two", "- one\n\n# two"], "# two"));

test("in a long document, updateBlocks changes just the line that differs, wherever it is", () =>
  forSeeds(20, (random) => {
    const lines = Array.from({ length: 1500 }, (_, index) => (random.chance(0.1) ? "" : `😀 ${index}`));
    const doc = new Document(lines.join(random.pick(["\n", "\r\n"])));
    const index = random.pick([0, lines.length - 1, random.below(lines.length)]);
    const { end } = doc.blocks()[index];
    const blocks = lines
      .with(index, `${lines[index]}!`)
      .map((insert) => ({ delta: insert ? [{ insert }] : [] }));
    assert.deepEqual(doc.updateBlocks(blocks).edits(), [{ start: end, end, text: "!" }]);
    assert.ok(doc.updateBlocks(blocks).isEmpty);
  }));

test("seeded containers keep their lines through the edits of one person", () => {
  for (const [start, edited] of [
    ["- top\n  - a\n  - b", "1. top\n   - a\n   - b"],
    ["- one\n- two\n  - sub", "- two\n  - sub"],
  ]) {
    const doc = new Document(fromMarkdown(start));
    doc.updateBlocks(fromMarkdown(edited));
    assert.equal(html(doc), toHTML(fromMarkdown(edited)));
  }
  const rows = fromMarkdown(table("a|b", "c|d", "e|f"));
  const doc = new Document(rows);
  doc.updateBlocks(doc.blocks().slice(2));
  assert.equal(html(doc), toHTML(rows.slice(2)));
});

test("blocks from two conversions stay side by side", () => {
  for (const parts of [
    ["> q", "- i"],
    ["- a", "- b"],
  ]) {
    const blocks = parts.flatMap((part) => fromMarkdown(part));
    const updated = new Document();
    updated.updateBlocks(blocks);
    for (const lines of [blocks, new Document(blocks).blocks(), updated.blocks()])
      assert.equal(toHTML(lines), parts.map((part) => toHTML(fromMarkdown(part))).join(""));
  }
});

test("updateBlocks without the first of two pictures deletes that one", () => {
  for (const between of ["", "\n\n"]) {
    const doc = new Document(fromMarkdown(`![a](/a.png)${between}![b](/b.png)`));
    const second = doc.getCursor(doc.length - 1);
    doc.updateBlocks(fromMarkdown("![b](/b.png)"));
    assert.deepEqual([toMarkdown(doc.blocks()).trim(), second.deleted], ["![b](/b.png)", false]);
  }
});
