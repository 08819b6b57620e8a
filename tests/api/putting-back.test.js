// Putting a passage back in its place, and finding it whole.

import assert from "node:assert/strict";
import { beforeEach, mock, test } from "node:test";
import { Document, History } from "varve";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import { assertRefused, bracketed, replicas } from "../support/documents.js";
import { forSeeds } from "../support/random.js";

const START = Date.UTC(2026, 0, 5, 20);
const SENTENCE =
  "The lighthouse keeper counted all the ships that passed at night, and he wrote each of their names in a small green book.";

mock.timers.enable({ apis: ["Date"] });
beforeEach(() => mock.timers.setTime(START));

function type(doc, text, at = doc.length) {
  for (const [index, key] of [...text].entries()) {
    mock.timers.tick(150);
    doc.insert(at + index, key);
  }
}

function holdBackspace(doc, count, at = doc.length) {
  for (let done = 1; done <= count; done++) {
    mock.timers.tick(30);
    doc.delete(at - done, 1);
  }
}

/** As it is once all that it did has left the window and the first stack, and it has been opened again. */
function muchLater(doc, options) {
  type(doc, " more".repeat(260));
  return Document.load(doc.save(), options);
}

const found = ({ history }, query) => history.findDeleted(query).map(({ text }) => text);
const replace = (doc, passage) => doc.restore(passage.serial, { ...passage, replace: true });
const markdown = (doc) => toMarkdown(doc.blocks());

for (const [before, after, passage] of [
  ["Meet on Tuesday at noon.", "Meet on Friday at noon.", "Tuesday"],
  ["It costs 250 euros.", "It costs 100 euros.", "250"],
  ["She walked home.", "She walks home.", "walked"],
  ["From Tuesday noon on.", "From Friday night on.", "Tuesday noon"],
  [
    "Intro. The cat sat on the mat in the sun. End.",
    "Intro. The dog lay on the rug in the hall. End.",
    "The cat sat on the mat in the sun.",
  ],
  [
    "Intro. the plan was a good one. End.",
    "Intro. In truth the idea was a failure. End.",
    "the plan was a good one.",
  ],
]) {
  test(`“${passage}” is found whole, and replaces what took its place`, () => {
    const doc = new Document(before);
    doc.update(after);
    assert.deepEqual(found(doc, passage), [passage]);
    assert.deepEqual(found(doc), passage.length > 3 ? [passage] : []);
    replace(doc, doc.history.findDeleted(passage)[0]);
    assert.deepEqual([doc.text, found(doc, passage)], [before, []]);
    doc.undo();
    assert.equal(doc.text, after);
  });
}

test("without replace nothing goes, and with it the very characters return", () => {
  const doc = new Document("Meet on Tuesday.");
  const span = doc.addSpan(8, 15, { note: "which?" });
  doc.splice(8, 7, "Friday");
  const [passage] = doc.history.findDeleted("tuesday");
  const both = doc.fork();
  both.restore(passage.serial, passage);
  replace(doc, passage);
  assert.deepEqual(
    [both.text, doc.text, doc.slice(span.start, span.end)],
    ["Meet on FridayTuesday.", "Meet on Tuesday.", "Tuesday"],
  );
});

test("a sentence that was rewritten by hand, with a slip, is one passage", () => {
  const doc = new Document("Intro. ");
  type(doc, "The cat sat on the mat in the sun. End.");
  const typeOver = (word, text) => {
    const at = doc.text.indexOf(word);
    doc.delete(at, word.length);
    type(doc, text, at);
  };
  typeOver("cat sat", "dog lyz");
  holdBackspace(doc, 2, doc.text.indexOf(" on"));
  type(doc, "ay", doc.text.indexOf(" on"));
  typeOver("mat", "rug");
  typeOver("sun", "hall");
  assert.deepEqual(found(doc), ["The cat sat on the mat in the sun."]);
  replace(doc, doc.history.findDeleted()[0]);
  assert.equal(doc.text, "Intro. The cat sat on the mat in the sun. End.");
});

test("one word of a text that was pasted over itself is put back alone", () => {
  const doc = new Document(`Monday. ${SENTENCE}\nOn Tuesday. ${SENTENCE}`);
  doc.mark(doc.text.indexOf("Tuesday"), doc.text.indexOf("Tuesday") + 7, "bold", true);
  const start = doc.text.indexOf("Tuesday");
  doc.splice(0, doc.length, `Sunday. ${SENTENCE}\nOn Friday. ${SENTENCE}`);
  doc.restore(1, { start, end: start + 7, replace: true });
  assert.equal(bracketed(doc, "bold"), `Sunday. ${SENTENCE}\nOn [Tuesday]. ${SENTENCE}`);
});

test("two people who replace at once get one copy", () => {
  const [sync, a, b] = replicas("on Tuesday.");
  a.splice(3, 7, "Friday");
  sync();
  for (const doc of [a, b]) replace(doc, doc.history.findDeleted()[0]);
  sync();
  assert.deepEqual([a.text, b.text], ["on Tuesday.", "on Tuesday."]);
});

for (const [list, lifted] of [
  ["- one\n- second\n- three", "- one\n\n&nbsp;\n\n- three"],
  ["1. one\n2. second\n3. three\n4. four", "1. one\n\n&nbsp;\n\n1. three\n2. four"],
  ["- one\n  - second\n  - three\n- four", "- one\n- &nbsp;\n  - three\n- four"],
  ["- [ ] one\n- [x] second\n  - [ ] under\n- [ ] four", "- [ ] one\n\n&nbsp;\n\n- [ ] under\n- [ ] four"],
]) {
  test(`an item that was emptied and lifted returns as it was: ${JSON.stringify(list)}`, () => {
    const doc = new Document(fromMarkdown(list));
    const before = doc.blocks();
    holdBackspace(doc, 6, doc.text.indexOf("second") + 6);
    const isBlank = ({ delta }) => delta[0]?.insert === "\u00a0";
    doc.updateBlocks(fromMarkdown(lifted).map((block) => (isBlank(block) ? { ...block, delta: [] } : block)));
    replace(doc, doc.history.findDeleted("second")[0]);
    assert.deepEqual(doc.blocks(), before);
  });
}

test("an item returns to its list as that is now, with the items that were added below it", () => {
  const doc = new Document(fromMarkdown("- one\n- on Tuesday\n- three"));
  doc.splice(7, 7, "Friday");
  doc.updateBlocks(fromMarkdown("1. one\n2. on Friday\n3. three"));
  replace(doc, doc.history.findDeleted("Tuesday")[0]);
  assert.equal(markdown(doc), "1. one\n2. on Tuesday\n3. three\n");

  const serial = doc.serial;
  doc.updateBlocks(fromMarkdown("1. one\n\nlifted\n\n1. three\n2. new"));
  replace(doc, { serial, start: 4, end: 14 });
  assert.equal(markdown(doc), "1. one\n2. on Tuesday\n3. three\n4. new\n");
});

test("replacing twice takes nothing more, and leaves what was written after the sentence", () => {
  const doc = new Document("The cat sat on the mat.");
  doc.update("The dog lay on the rug.");
  doc.insert(doc.length, " New one.\nNew line.");
  doc.insert(0, "Title\n");
  const [passage] = doc.history.findDeleted();
  for (let count = 0; count < 2; count++) {
    replace(doc, passage);
    assert.equal(doc.text, "Title\nThe cat sat on the mat. New one.\nNew line.");
  }
});

for (const column of [0, 1, 2]) {
  test(`column ${column} of a table is one passage, however short its cells, and returns whole`, () => {
    const table = (rows) =>
      fromMarkdown(
        rows
          .map((row) => `| ${row.join(" | ")} |`)
          .toSpliced(1, 0, `|${"-|".repeat(rows[0].length)}`)
          .join("\n") + "\n\nEnd",
      );
    const rows = [
      ["a", "b", "c"],
      ["1", "2", "3"],
      ["x", "y", "z"],
    ];
    let doc = new Document("Start");
    doc.updateBlocks(table(rows));
    const before = markdown(doc);
    doc.updateBlocks(doc.blocks().filter((_, index) => index > 8 || index % 3 !== column));
    doc = muchLater(doc);
    const kept = rows[1][(column + 1) % 3];
    doc.splice(doc.text.indexOf(kept), 1, "edited");
    const passages = doc.history.findDeleted().filter(({ parts }) => parts);
    assert.deepEqual(
      passages.map(({ text }) => text.trim().split(/\s+/)),
      [rows.map((row) => row[column])],
    );
    replace(doc, passages[0]);
    assert.equal(
      markdown(doc).replace(/ +/g, " ").replace(/-+/g, "-").replaceAll(" more", ""),
      before.replace(/ +/g, " ").replace(/-+/g, "-").replace(kept, "edited"),
    );
  });
}

test("a column returns to the rows that are left, whatever else has happened to the table", () =>
  forSeeds(300, (random) => {
    const cells = (blocks) => blocks.filter(({ parents }) => parents.length > 0);
    const rowsOf = (doc) => {
      const rows = new Map();
      for (const { start, end, parents } of cells(doc.blocks()))
        rows.set(parents[1].id, [...(rows.get(parents[1].id) ?? []), doc.slice(start, end)]);
      return [...rows.values()];
    };
    const table = "|a|b|c|\n|-|-|-|\n|d|e|f|\n|g||i|\n|j|k|l|";
    const doc = new Document(
      fromMarkdown(random.pick(["", "Start\n\n"]) + table + random.pick(["", "\n\nEnd"])),
    );
    const [column, wanted] = [random.below(3), rowsOf(doc)];
    const without = (isGone) => {
      const blocks = doc.blocks();
      const gone = cells(blocks).filter((_, index) => isGone(index));
      doc.updateBlocks(blocks.filter((block) => !gone.includes(block)));
    };
    without((index) => index % 3 === column);
    const [passage] = doc.history.findDeleted();

    const row = random.below(4);
    random.pick([
      () => (without((index) => index >> 1 === row), wanted.splice(row, 1)),
      () => {
        doc.insert(cells(doc.blocks())[2 * row].end, " (ripe)");
        wanted[row][column === 0 ? 1 : 0] += " (ripe)";
      },
      () => {
        const [blocks, { start, parents }] = [doc.blocks(), cells(doc.blocks())[2 * row + 1]];
        const added = ["x", "y"].map((id) => ({
          parents: [parents[0], { type: "tableRow", id: "new" }, { type: "tableCell", id }],
          delta: [{ insert: id }],
        }));
        doc.updateBlocks(
          blocks.toSpliced(blocks.findIndex((block) => block.start === start) + 1, 0, ...added),
        );
        wanted.splice(row + 1, 0, ["x", "y"]);
      },
    ])();
    for (let count = 0; count < 2; count++) {
      doc.restore(passage.serial, { ...passage, replace: random.chance(0.5) });
      assert.deepEqual(rowsOf(doc), wanted);
    }
  }));

test("a word that was replaced in two places is found in both, and an empty passage takes no rewritten text", () => {
  const doc = new Document("Ann comes on Tuesday.\nCat comes on Tuesday.");
  for (const day of ["noon", "dusk"]) doc.update(doc.text.replace("Tuesday", day));
  for (const passage of doc.history.findDeleted("tuesday")) replace(doc, passage);
  assert.equal(doc.text, doc.history.textAt(0));
  doc.update("Something else entirely");
  replace(doc, { serial: 0, start: 1, end: 1 });
  assert.equal(doc.text, "Something else entirely");
});

test("Backspace is followed while somebody else pastes", () => {
  const [sync, a, b] = replicas("Intro. ");
  type(a, `${SENTENCE} End.`);
  holdBackspace(a, 20, 7 + SENTENCE.length);
  b.insert(0, "z ".repeat(200));
  sync();
  holdBackspace(a, SENTENCE.length - 20, 400 + 7 + SENTENCE.length - 20);
  assert.deepEqual(found(muchLater(a)), [SENTENCE]);
});

test("a passage that was typed and deleted in one sitting is found whole for good, and is no version", () => {
  for (const remove of [holdBackspace, (doc, count) => doc.delete(doc.length - count, count)]) {
    for (const length of [40, SENTENCE.length]) {
      const passage = SENTENCE.slice(0, length - 1) + ".";
      const written = new Document("", { author: "A" });
      type(written, `Start.\n${passage}`);
      remove(written, length);
      const doc = muchLater(written);
      assert.deepEqual(
        doc.history.findDeleted().map(({ text, author }) => [text, author]),
        [[passage, "A"]],
      );
      assert.deepEqual(
        doc.history.landmarks().map(({ reason }) => reason),
        ["latest"],
      );
      assert.ok(
        doc.history.versions().every(({ serial }) => serial % 100 === 0 || serial > doc.serial - 100),
      );
      const [{ serial, start, end }] = doc.history.findDeleted();
      doc.restore(serial, { start, end });
      assert.ok(doc.text.includes(passage));
    }
  }
});

test("Backspace is followed across a save, and while somebody else types", () => {
  let doc = new Document("Start.\n");
  type(doc, SENTENCE);
  holdBackspace(doc, 20);
  doc = Document.load(doc.save());
  const peer = doc.fork();
  peer.subscribeChanges((change) => doc.receive(change));
  for (let count = 20; count < SENTENCE.length; count++) {
    holdBackspace(doc, 1);
    if (count % 7 === 0) peer.insert(0, "x");
  }
  assert.deepEqual(found(muchLater(doc)), [SENTENCE]);
});

test("a History keeps passages too", () => {
  const history = new History("");
  for (const text of ["Start. ", `Start. ${SENTENCE}`, "Start. "]) history.push(text);
  for (let count = 0; count < 400; count++) history.push(`${history.text}x`);
  assert.deepEqual(found({ history: History.rehydrate(history.dehydrate()) }), [SENTENCE]);
});

test("forgetting, landmarks: false and history: false leave no passage", () => {
  const written = (options) => {
    const doc = new Document("", options);
    type(doc, "Start.");
    doc.insert(6, SENTENCE);
    doc.delete(6, SENTENCE.length);
    return muchLater(doc, options);
  };
  const forgetful = written();
  forgetful.history.forget({ serial: forgetful.history.findDeleted()[0].serial });
  const [bare, without] = [
    Document.load(written().save({ history: false })),
    Document.load(written().save(), { landmarks: false }),
  ];
  for (const doc of [forgetful, bare, without, written({ landmarks: false })])
    assert.deepEqual(found(Document.load(doc.save()), "lighthouse"), []);
});

test("passages thin with age, to four for each landmark that may be kept", () => {
  const doc = new Document("", { landmarks: { keep: 5 }, window: 0, period: 2 });
  for (let number = 0; number < 200; number++) {
    doc.insert(0, `${number} ${SENTENCE.slice(0, number % 50 === 25 ? 120 : 40 + 3 * (number % 5))}`);
    doc.delete(0, doc.length);
  }
  const numbers = found(Document.load(doc.save(), { landmarks: { keep: 5 } })).map((text) => parseInt(text));
  assert.ok(numbers.length > 15 && numbers.length <= 20, `${numbers}`);
  assert.deepEqual([numbers.slice(0, 3), numbers.at(-1)], [[199, 198, 197], 25]);
});

test("a deleted picture is found by its description, and another in its place is not taken for it", () => {
  let doc = new Document(fromMarkdown("See ![A grey cat](/cat.png) here"));
  doc.delete(4, 1);
  doc.insertEmbed(4, "image", { src: "/dog.png" });
  doc = muchLater(doc);
  const [passage, ...others] = doc.history.findDeleted("GREY");
  assert.deepEqual(
    [passage.embeds, others],
    [[{ index: 0, type: "image", attributes: { src: "/cat.png", alt: "A grey cat" } }], []],
  );
  replace(doc, passage);
  assert.ok(markdown(doc).startsWith("See ![A grey cat](/cat.png) here"));
  assert.deepEqual(found(doc, "grey"), []);
});

test("parts and replace are checked", () => {
  const doc = new Document("one two");
  doc.delete(0, 4);
  const parts = (...bounds) => ({ parts: bounds.map(([start, end]) => ({ start, end })) });
  assertRefused(() => doc.restore(0, { start: 0, end: 3, replace: "yes" }), "INVALID_ARGUMENT", /replace/);
  assertRefused(() => doc.restore(0, parts()), "INVALID_ARGUMENT", /parts/);
  assertRefused(() => doc.restore(0, parts([4, 7], [0, 3])), "INVALID_ARGUMENT", /ascend/);
  assertRefused(() => doc.restore(0, { ...parts([0, 99]), replace: true }), "OUT_OF_RANGE");
  assert.equal(doc.text, "two");
});

const WORDS =
  "the a cat dog walked walks sat on Tuesday Friday 250 100 green book, ships. night. é語 😀".split(" ");
const DOCUMENTS = [
  "# W W\n\nW W W W W W\n\n- W W\n  - W\n  - W W\n- W W W\n\nW **W W** W [W](/a) W",
  "W W W W W W W W W W W W\n\n> W W W\n>\n> W W\n\n- [ ] W W\n- [x] W\n\n1. W\n2. W W\n3. W",
  "| W | W |\n|-|-|\n| W W | W |\n| W | W W |\n\nW W ![W](/p) W\n\n## W\n\nW W W W",
];

function editAtRandom(doc, random) {
  const words = (most) => Array.from({ length: 1 + random.below(most) }, () => random.pick(WORDS)).join(" ");
  const line = random.pick(doc.blocks());
  const start = line.start + random.offset(doc.slice(line.start, line.end));
  const endWithin = (most) =>
    start + random.offset(doc.slice(start).match(new RegExp(`^[^]{0,${most}}`, "u"))[0]);
  const bounded = Math.min(line.end, endWithin(14));
  const blocks = doc.blocks();
  random.pick([
    () => doc.splice(start, bounded - start, words(2)),
    () => doc.splice(start, bounded - start, words(2)),
    () => doc.delete(start, bounded - start),
    () => doc.insert(start, words(3)),
    () => doc.insert(start, "\n"),
    () => doc.delete(start, endWithin(30) - start),
    () =>
      doc.mark(
        start,
        bounded,
        ...random.pick([
          ["bold", true],
          ["bold", null],
          ["link", "/b"],
        ]),
      ),
    () =>
      doc.setBlock(
        start,
        start,
        random.pick([{ type: "heading", attributes: { level: 3 } }, { parents: [] }]),
      ),
    () => doc.updateBlocks(blocks.toSpliced(random.below(blocks.length), 1)),
    () =>
      doc.updateBlocks(blocks.toSpliced(random.below(blocks.length), 0, ...fromMarkdown(`- ${words(3)}`))),
  ])();
}

/** Each run of pieces that differ, as a range of the older version. */
function listChanges(history, older) {
  const changes = [];
  let [offset, isOpen] = [0, false];
  for (const { kind, text } of history.compare(older, history.serial)) {
    if (kind !== "same" && !isOpen) changes.push({ start: offset });
    isOpen = kind !== "same";
    if (kind !== "inserted") offset += text.length;
    if (isOpen) changes.at(-1).end = offset;
  }
  return changes;
}

test("putting back each listed change, in any order, gives the old version exactly", () =>
  forSeeds(1000, (random) => {
    let doc = new Document(fromMarkdown(random.pick(DOCUMENTS).replaceAll("W", () => random.pick(WORDS))));
    for (let count = random.below(3); count > 0; count--) editAtRandom(doc, random);
    const [serial, old] = [doc.history.pin("old"), doc.blocks()];
    for (let count = 1 + random.below(6); count > 0; count--) editAtRandom(doc, random);
    if (random.chance(0.5)) doc = Document.load(doc.save());
    const changes = listChanges(doc.history, serial);
    while (changes.length > 0)
      replace(doc, { serial, ...changes.splice(random.below(changes.length), 1)[0] });
    assert.deepEqual(doc.blocks(), old);
  }));
