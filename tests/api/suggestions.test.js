import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import { assertRefused, bracketed, recordEvents, replicas, snapshot } from "../support/documents.js";
import { marked, pendingIds } from "../support/marked.js";

const replace = (doc, word, text, options) =>
  doc.suggest(() => doc.splice(doc.text.indexOf(word), word.length, text), options);
const previews = (doc) => ["accepted", "rejected"].map((verdict) => doc.preview(verdict).text);
const markdown = (doc, verdict) => toMarkdown(verdict ? doc.preview(verdict).blocks : doc.blocks()).trim();

test("a suggestion holds both texts until it is decided, and says what it would do", () => {
  const [sync, a, b] = replicas("a cold day");
  const id = replace(a, "cold", "warm", { note: "It is June." });
  sync();
  assert.equal(b.text, "a coldwarm day");
  const [{ time, ...listed }] = b.suggestions();
  assert.ok(Math.abs(time - Date.now()) < 60_000);
  assert.deepEqual(listed, {
    id,
    author: "A",
    note: "It is June.",
    start: 2,
    end: 10,
    inserted: "warm",
    deleted: "cold",
    parts: [
      { kind: "deleted", start: 2, end: 6 },
      { kind: "inserted", start: 6, end: 10 },
    ],
    formats: [],
  });
  assert.deepEqual(
    [b.suggestions(0, 2), b.suggestions(2, 2).length, b.suggestions(9, 12).length],
    [[], 1, 1],
  );
  assert.deepEqual(previews(b), ["a warm day", "a cold day"]);
  b.accept(id);
  sync();
  assert.deepEqual([a.text, a.suggestions()], ["a warm day", []]);
});

test("inside the body, each edit sees the one before, and a cursor made there stays good", () => {
  const doc = new Document("one two three");
  let cursor;
  doc.suggest(() => {
    doc.delete(0, 4);
    doc.insert(3, " and");
    cursor = doc.getCursor(7, "before");
    assert.equal(doc.text, "two and three");
  });
  assert.deepEqual([marked(doc), cursor.index], ["[-one -]two{+ and+} three", 11]);
});

test("a suggestion is one event, whose formatted ranges cover it, and so is its verdict", () => {
  const doc = new Document("a cold day");
  const events = recordEvents(doc);
  doc.reject(doc.suggest(() => doc.delete(2, 5), { origin: "me" }));
  assert.deepEqual(
    events.map(({ patch, formatted, origin }) => [patch.isEmpty, formatted, origin]),
    [
      [true, [{ start: 2, end: 7 }], "me"],
      [true, [{ start: 2, end: 7 }], undefined],
    ],
  );
});

test("one's own pending text really goes or grows, and an emptied suggestion disappears", () => {
  const doc = new Document("ab", { author: "A" });
  const id = doc.suggest(() => doc.insert(1, "xyz"));
  assert.equal(
    doc.suggest(() => doc.insert(2, "!")),
    id,
  );
  assert.equal(
    doc.suggest(() => doc.delete(3, 1)),
    id,
  );
  assert.deepEqual([marked(doc), pendingIds(doc)], ["a{+x!z+}b", [id]]);
  doc.suggest(() => doc.delete(1, 3));
  assert.deepEqual([doc.text, doc.suggestions()], ["ab", []]);
});

test("typing in or deleting from another's pending text is a suggestion by itself, and no empty one is left", () => {
  const [sync, a, b] = replicas("ab");
  const theirs = a.suggest(() => a.insert(1, "xyz"));
  sync();
  const [typed, deleted] = [b.suggest(() => b.insert(2, "!")), b.suggest(() => b.delete(3, 1))];
  assert.equal(new Set([theirs, typed, deleted]).size, 3);
  const after = (verdict, id) => {
    const copy = b.fork();
    copy[verdict](id);
    return [marked(copy), pendingIds(copy)];
  };
  assert.deepEqual(after("reject", theirs), ["a{+!+}b", [typed]]);
  assert.deepEqual(after("accept", theirs), ["ax{+!+}[-y-]zb", [typed, deleted]]);
  assert.deepEqual(after("accept", deleted), ["a{+x!z+}b", [theirs, typed]]);
  b.accept(b.suggest(() => b.delete(1, 4)));
  assert.deepEqual([b.text, b.suggestions()], ["ab", []]);
});

test("typing inside struck text lands there", () => {
  const doc = new Document("a cold day");
  doc.suggest(() => doc.delete(2, 4));
  doc.suggest(() => doc.insert(4, "x"));
  assert.equal(marked(doc), "a [-co-]{+x+}[-ld-] day");
});

test("neither verdict takes a direct edit beside or inside a suggestion", () => {
  const doc = new Document("a cold day");
  replace(doc, "cold", "warm");
  for (const [index, text] of [
    [10, "5"],
    [8, "4"],
    [6, "3"],
    [4, "2"],
    [2, "1"],
  ])
    doc.insert(index, text);
  assert.deepEqual(previews(doc), ["a 123wa4rm5 day", "a 1co2ld345 day"]);
});

test("a line break is suggested by itself, and either verdict loses no text", () => {
  const doc = new Document(fromMarkdown("# Title\n\none two"));
  doc.suggest(() => doc.insert(9, "\n"));
  doc.suggest(() => doc.delete(5, 1));
  assert.equal(marked(doc), "Title[-\n-]one{+\n+} two");
  assert.deepEqual(previews(doc), ["Titleone\n two", "Title\none two"]);
  assert.deepEqual(
    doc.preview("accepted").blocks.map(({ type }) => type),
    ["heading", "paragraph"],
  );
});

for (const [what, start, end] of [
  ["a paragraph", "one\n\ntwo\n\nthree", "one\n\nthree"],
  ["the first block", "# one\n\ntwo", "two"],
  ["an item", "- one\n- two\n- three", "- one\n- three"],
  ["the first item", "- one\n- two\n\nend", "- two\n\nend"],
  ["the last block", "one\n\n- two", "one"],
  ["a row", "| a | b |\n| --- | --- |\n| 1 | 2 |\n| 3 | 4 |", "| a | b |\n| --- | --- |\n| 3 | 4 |"],
]) {
  test(`accepting the deletion of ${what} leaves no empty line, and proposes no formatting`, () => {
    const doc = new Document(fromMarkdown(start));
    doc.suggest(() => doc.updateBlocks(fromMarkdown(end)));
    assert.deepEqual(
      [markdown(doc), markdown(doc, "rejected"), markdown(doc, "accepted")],
      [start, start, end],
    );
    assert.equal(doc.preview("accepted").blocks.length, fromMarkdown(end).length);
    assert.deepEqual(doc.suggestions()[0].formats, []);
  });
}

test("what is typed directly in a struck or a suggested line keeps a line of its own", () => {
  const doc = new Document(fromMarkdown("- one\n- two\n- three"));
  doc.suggest(() => doc.updateBlocks(fromMarkdown("- one\n- three")));
  doc.suggest(() => doc.updateBlocks(fromMarkdown("- one\n- two\n- three\n- four")));
  doc.insert(doc.length, "?");
  doc.insert(7, "!");
  assert.equal(markdown(doc, "accepted"), "- one\n- !\n- three\n- four?");
  assert.equal(markdown(doc, "rejected"), "- one\n- two!\n- three\n- ?");
});

test("a block and the text in it are two suggestions, and the text is not copied", () => {
  const doc = new Document("title\nbody");
  const heading = doc.suggest(() => doc.setBlock(0, 0, { type: "heading", attributes: { level: 2 } }));
  const text = doc.suggest(() => doc.splice(0, 1, "T"));
  assert.deepEqual([marked(doc), doc.blocks()[0].type], ["[-t-]{+T+}itle\nbody", "paragraph"]);
  assert.deepEqual(doc.suggestions().find(({ id }) => id === heading).formats, [
    { start: 0, end: 6, block: { type: "heading", attributes: { level: 2 } } },
  ]);
  doc.reject(text);
  doc.accept(heading);
  assert.equal(markdown(doc), "## title\n\nbody");
});

test("a mark takes effect when it is accepted, and on then off leaves nothing pending", () => {
  const doc = new Document("one two three");
  const id = doc.suggest(() => doc.mark(0, 13, "bold", true));
  assert.deepEqual(
    [doc.marks(), doc.suggestions()[0].formats],
    [[], [{ start: 0, end: 13, marks: { bold: true } }]],
  );
  doc.suggest(() => doc.unmark(3, 8, "bold"));
  assert.deepEqual(pendingIds(doc), [id]);
  const copy = doc.fork();
  copy.accept(id);
  assert.equal(bracketed(copy, "bold"), "[one] two [three]");
  doc.suggest(() => doc.unmark(0, 13, "bold"));
  assert.deepEqual(doc.suggestions(), []);
});

test("an embed can be suggested, deleted and changed", () => {
  const doc = new Document(fromMarkdown("![a](/a.png)![b](/b.png)"));
  doc.suggest(() => doc.insertEmbed(2, "image", { src: "/c.png", alt: "c" }));
  doc.suggest(() => doc.delete(0, 1));
  doc.suggest(() => doc.setEmbed(1, { alt: "B" }));
  assert.deepEqual(doc.suggestions()[1].formats, [{ start: 1, end: 2, embed: { attributes: { alt: "B" } } }]);
  assert.equal(markdown(doc, "accepted"), "![B](/b.png)![c](/c.png)");
  assert.equal(markdown(doc, "rejected"), "![a](/a.png)![b](/b.png)");
});

for (const [where, end] of [
  ["in the middle", "one\n\n## new\n\n- a\n- **b**\n\n> two"],
  ["at the top", "## new\n\n- a\n- **b**\n\none\n\n> two"],
  ["at the end", "one\n\n> two\n\n## new\n\n- a\n- **b**"],
]) {
  test(`several blocks that are pasted ${where} all go when they are rejected`, () => {
    const doc = new Document(fromMarkdown("one\n\n> two"));
    const before = doc.blocks();
    const id = doc.suggest(() => doc.updateBlocks(fromMarkdown(end)));
    assert.equal(markdown(doc, "accepted"), end);
    doc.reject(id);
    assert.deepEqual([doc.blocks(), doc.suggestions()], [before, []]);
  });
}

test("a line that was pushed down by a suggestion keeps a block that it was then given directly", () => {
  const doc = new Document(fromMarkdown("title\n\n- a"));
  const id = doc.suggest(() => doc.insert(0, "new\n"));
  doc.author = "B";
  doc.setBlock(4, 4, { type: "heading", attributes: { level: 1 } });
  doc.reject(id);
  assert.equal(markdown(doc), "# title\n\n- a");
});

test("any other edit is refused, and nothing of the body happens", () => {
  const doc = new Document("one two");
  doc.insert(0, "x");
  const [span, id] = [doc.addSpan(0, 1, {}), doc.suggest(() => doc.delete(0, 1))];
  const before = snapshot(doc);
  for (const [edit, message] of [
    [() => doc.setProperties({ title: "T" }), /a property cannot be suggested/],
    [() => doc.addSpan(0, 1, {}), /a span or thread cannot/],
    [() => doc.addThread(0, 1, "why?"), /a span or thread cannot/],
    [() => span.remove(), /a span or thread cannot/],
    [() => doc.restore(0), /a restore cannot/],
    [() => doc.revert(1), /a revert cannot/],
    [() => doc.accept(id), /a verdict cannot/],
  ])
    assertRefused(() => doc.suggest(() => [doc.insert(2, "!"), edit()]), "NOT_SUGGESTIBLE", message);
  assertRefused(() => doc.suggest(() => doc.suggest(() => {})), "IN_TRANSACTION");
  assertRefused(() => doc.suggest(async () => doc.insert(0, "!")), "INVALID_ARGUMENT", /async/);
  assertRefused(() => doc.suggest(() => {}, { id: "" }), "INVALID_ARGUMENT", /empty/);
  assertRefused(() => doc.suggest(() => {}, { note: "n".repeat(10_001) }), "LIMIT_EXCEEDED", /10000/);
  assertRefused(() => doc.accept([id, "nope"]), "INVALID_ARGUMENT", /no suggestion "nope"/);
  assertRefused(() => doc.reject(7), "INVALID_ARGUMENT");
  assertRefused(() => doc.preview("pending"), "INVALID_ARGUMENT");
  assert.deepEqual(snapshot(doc), before);
  doc.insert(0, "direct");
  assert.equal(marked(doc), "direct[-x-]one two");
});

test("struck text counts towards maxLength, and only 10,000 may be pending", () => {
  const short = new Document("cold", { maxLength: 6 });
  assertRefused(() => replace(short, "cold", "warm"), "LIMIT_EXCEEDED");
  const doc = new Document("x".repeat(10_001));
  for (let index = 0; index < 10_000; index++) doc.suggest(() => doc.delete(index, 1));
  const another = () => doc.suggest(() => doc.delete(10_000, 1));
  assertRefused(another, "LIMIT_EXCEEDED", /10000 suggestions/);
  doc.reject(doc.suggestions(0, 1)[0].id);
  another();
  doc.accept(pendingIds(doc));
  assert.equal(doc.text, "x");
});

test("undo takes a suggestion away, and makes a decided one pending again with both texts", () => {
  const [sync, a, b] = replicas("a cold day", 2, { window: 0 });
  const id = a.suggest(() => [a.splice(2, 4, "warm"), a.mark(7, 10, "bold", true)]);
  a.undo();
  assert.deepEqual([a.text, a.suggestions()], ["a cold day", []]);
  a.redo();
  sync();
  const pending = b.suggestions();
  for (const verdict of ["accept", "reject"]) {
    b[verdict](id);
    sync();
    for (const doc of [a, b]) doc.history.forget({ before: doc.serial });
    sync();
    b.undo();
    sync();
    for (const doc of [a, b])
      assert.deepEqual([doc.text, doc.marks(), doc.suggestions()], ["a coldwarm day", [], pending]);
  }
});

test("the suggester's undo takes nothing of what has been accepted", () => {
  const [sync, a, b] = replicas("ab");
  const id = a.suggest(() => a.applyDelta([{ retain: 1 }, { insert: "X", attributes: { bold: true } }]));
  sync();
  b.accept(id);
  sync();
  a.undo();
  assert.equal(bracketed(a, "bold"), "a[X]b");
});

test("when one accepts while another rejects, it is rejected on both, with exactly the old content", () => {
  for (let round = 0; round < 10; round++) {
    const start = "# gone\n\na cold day\n\nlast";
    const [sync, a, b, c] = replicas(fromMarkdown(start), 3);
    const id = c.suggest(() => c.updateBlocks(fromMarkdown("a warm **day**\n\n> last")));
    sync();
    a.accept(id);
    b.reject(id);
    sync();
    sync();
    for (const doc of [a, b, c]) assert.deepEqual([markdown(doc), doc.suggestions()], [start, []]);
  }
});

test("when one accepts while its author types on, what was seen is accepted and the rest is pending", () => {
  const [sync, a, b] = replicas("a cold day");
  const id = replace(b, "cold", "warm", { id: "weather" });
  sync();
  a.accept(id);
  b.suggest(() => b.insert(10, "ish"), { id });
  sync();
  for (const doc of [a, b])
    assert.deepEqual([marked(doc), pendingIds(doc)], ["a warm{+ish+} day", ["weather"]]);
});

test("two replacements of one word never run together unnoticed", () => {
  const rivals = (isHeard) => {
    const [sync, a, b] = replicas("a cold day");
    const ids = [replace(a, "cold", "warm"), replace(b, "cold", "hot")];
    if (isHeard) sync();
    return { sync, a, b, ids };
  };
  {
    const { a, ids } = rivals(true);
    assert.deepEqual(a.suggestions().find(({ id }) => id === ids[0]).rivals, [ids[1]]);
    assert.match(a.preview("accepted").text, /^a (warm|hot) day$/);
    assert.deepEqual([a.accept(ids), a.text], [[ids[1]], "a warm day"]);
    a.undo();
    assert.deepEqual([a.accept(ids[1]), a.accept(ids[0]), a.text], [[ids[0]], [], "a hot day"]);
  }
  {
    const { sync, a, b, ids } = rivals(true);
    [a, b].forEach((doc, index) => doc.accept(ids[index]));
    sync();
    assert.deepEqual([a.text, b.text], ["a cold day", "a cold day"]);
  }
  {
    const { sync, a, ids } = rivals(false);
    a.accept(ids[0]);
    sync();
    assert.deepEqual(
      [a.suggestions()[0].rivals, a.accept(ids[1]), a.text],
      [[ids[0]], [ids[1]], "a warm day"],
    );
  }
  {
    const { sync, a, b, ids } = rivals(false);
    [a, b].forEach((doc, index) => doc.accept(ids[index]));
    sync();
    assert.deepEqual(
      [a.suggestions().length, a.suggestions()[0].rivals.length, marked(a)],
      [1, 1, marked(b)],
    );
    assert.match(a.preview("rejected").text, /^a (warm|hot) day$/);
  }
});

test("rejecting a deletion leaves the same characters, with their comments and authors", () => {
  const [sync, a, b] = replicas("");
  a.insert(0, "a cold day");
  const [thread, cursor] = [a.addThread(2, 6, "Was it?"), a.getCursor(3)];
  sync();
  const id = b.suggest(() => b.delete(0, 7));
  sync();
  a.reject(id);
  assert.deepEqual([thread.start, thread.end, thread.deleted, cursor.index], [2, 6, false, 3]);
  assert.deepEqual(a.blame(), [{ start: 0, end: 10, author: "A" }]);
});

test("accepted text is the suggester's, and the history says who decided", () => {
  const [sync, a, b] = replicas("a cold day");
  const struck = b.suggest(() => b.delete(0, 2));
  sync();
  assert.equal(a.history.landmarks().at(-1).only, "suggestions");
  const id = replace(b, "cold", "warm");
  sync();
  a.accept(id);
  a.reject(struck);
  sync();
  for (const doc of [a, b, Document.load(b.save())]) {
    assert.deepEqual(doc.blame()[1], { start: 2, end: 6, author: "B" });
    assert.deepEqual(doc.history.landmarks().at(-1).decided, [{ author: "A", accepted: 1, rejected: 1 }]);
  }
});

for (const [what, treat] of [
  ["forget", (doc) => (doc.history.forget({ before: doc.serial }), doc)],
  ["a save without history", (doc) => Document.load(doc.save({ history: false }))],
  ["a reload", (doc) => Document.load(doc.save({ undo: true, window: true }))],
  ["a restore of a version from before it", (doc) => (doc.restore(0), doc)],
  [
    "a restore of a passage in its place",
    (doc) => (doc.restore(0, { start: 2, end: 6, replace: true }), doc),
  ],
  ["an acceptance and a restore", (doc) => (doc.accept(pendingIds(doc)), doc.restore(1), doc)],
  ["a rejection and a restore", (doc) => (doc.reject(pendingIds(doc)), doc.restore(1), doc)],
  ["a fork of its version", (doc) => (doc.accept(pendingIds(doc)), doc.fork({ at: 1 }))],
]) {
  test(`after ${what}, a suggestion can still be decided either way`, () => {
    const original = new Document("a cold day");
    const edit = () => original.updateBlocks(fromMarkdown("a warm [day](https://example.com)"));
    original.suggest(edit, { note: "It is June." });
    const doc = treat(original);
    assert.deepEqual([marked(doc), doc.suggestions()[0].note], ["a [-cold-]{+warm+} day", "It is June."]);
    assert.equal(markdown(doc, "accepted"), "a warm [day](https://example.com)");
    assert.equal(markdown(doc, "rejected"), "a cold day");
  });
}

test("what was rejected, or struck twice and deleted, can be forgotten", () => {
  const doc = new Document("keep SECRET-OLD");
  const ids = [
    doc.suggest(() => [doc.insert(0, "SECRET-NEW"), doc.mark(10, 14, "link", "SECRET-LINK")], {
      note: "SECRET-NOTE",
    }),
    doc.suggest(() => doc.delete(15, 10)),
    doc.suggest(() => doc.delete(15, 10)),
  ];
  doc.reject(ids.slice(0, 2));
  doc.accept(ids[2]);
  const everything = () =>
    Buffer.from(Document.load(doc.save()).changeFor(new Document())).toString("latin1");
  assert.match(everything(), /SECRET-NOTE/);
  doc.history.forget({ before: doc.serial });
  assert.doesNotMatch(everything(), /SECRET/);
  doc.undo();
  doc.undo();
  assert.equal(marked(doc), "{+SECRET-NEW+}keep [-SECRET-OLD-]");
  assert.equal(doc.suggestions()[0].note, "SECRET-NOTE");
});

test("an answer that streams in while people type is one suggestion and one undo step", () => {
  const [sync, a, b] = replicas("Q: why?\nA: ");
  let end = a.getCursor(a.length, "before");
  for (const word of ["Because ", "it ", "rained."]) {
    a.suggest(
      () => {
        a.insert(end.index, word);
        end = a.getCursor(end.index + word.length, "before");
      },
      { id: "answer", note: "From the forecast." },
    );
    b.insert(0, "b");
    a.insert(0, "a");
    sync();
  }
  assert.deepEqual(
    b.suggestions().map(({ id, inserted }) => [id, inserted]),
    [["answer", "Because it rained."]],
  );
  for (let step = 0; step < 3; step++) a.undo();
  assert.equal(marked(a), "bbbQ: why?\nA: {+Because it rained.+}");
  a.undo();
  assert.deepEqual([a.text, a.canUndo], ["bbbQ: why?\nA: ", false]);
  assertRefused(
    () => b.suggest(() => b.insert(0, "x"), { id: "answer" }),
    "INVALID_ARGUMENT",
    /somebody else/,
  );
});

test("a document that has had a suggestion has no save in an earlier format", () => {
  const doc = new Document("ab");
  doc.suggest(() => {});
  doc.save({ format: 1 });
  doc.reject(doc.suggest(() => doc.delete(0, 1)));
  assertRefused(() => doc.save({ format: 2 }), "NEWER_FORMAT", /suggestions/);
});
