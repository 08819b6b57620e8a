// What a history says of each change: who made it, and what it changed from and to.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { beforeEach, mock, test } from "node:test";
import { Document } from "varve";
import { fromMarkdown } from "varve/markdown";
import { assertRefused, replicas } from "../support/documents.js";

const START = Date.UTC(2026, 0, 5, 20);
const HOUR = 3600_000;

mock.timers.enable({ apis: ["Date"] });
beforeEach(() => mock.timers.setTime(START));

const changes = (doc, from) => doc.history.compare(from, doc.serial).filter(({ kind }) => kind !== "same");
const andReloaded = (doc) => [doc, Document.load(doc.save({ window: true }))];

test("each formatted piece has its own author, and what it changed from and to", () => {
  const [sync, a, b, c] = replicas(
    fromMarkdown("One bold [link](https://old.example)\n\n- [ ] milk\n\nTitle"),
    3,
  );
  a.mark(4, 8, "bold", true);
  b.mark(9, 13, "link", "https://new.example");
  c.updateBlocks(fromMarkdown("One bold [link](https://old.example)\n\n- [x] milk\n\nTitle"));
  sync();
  b.setBlock(b.length, b.length, { type: "heading", attributes: { level: 2 } });
  sync();
  for (const doc of andReloaded(c)) {
    const [bold, link, task, title, ...rest] = changes(doc, 0).filter(({ text }) => text.trim());
    assert.deepEqual(
      [bold, link, task, title, ...rest].map(({ kind, text, author }) => [kind, text.trim(), author]),
      [
        ["formatted", "bold", "A"],
        ["formatted", "link", "B"],
        ["formatted", "milk", "C"],
        ["formatted", "Title", "B"],
      ],
    );
    assert.deepEqual([bold.from, bold.to], [{ attributes: {} }, { attributes: { bold: true } }]);
    assert.deepEqual(
      [link.from.attributes.link, link.to.attributes.link],
      ["https://old.example", "https://new.example"],
    );
    assert.deepEqual(
      [task.from, task.to].map(({ block }) => block.parents[1].attributes.checked),
      [false, true],
    );
    assert.deepEqual([title.from.block.type, title.to.block.type], ["paragraph", "heading"]);
  }
});

test("formatting that is taken off, or undone, is credited to who did that", () => {
  const [sync, a, b] = replicas("one two");
  a.mark(0, 3, "bold", true);
  a.mark(4, 7, "italic", true);
  sync();
  const { serial } = b;
  b.unmark(0, 3, "bold");
  a.undo();
  sync();
  for (const doc of andReloaded(b)) {
    assert.deepEqual(
      changes(doc, serial).map(({ text, author }) => [text, author]),
      [
        ["one", "B"],
        ["two", "A"],
      ],
    );
  }
});

test("a restored sentence says who restored it, who wrote it, and from which version", () => {
  const [sync, a, b, c] = replicas("Notes. ", 3);
  a.insert(7, "The lamp went out at nine.");
  sync();
  mock.timers.tick(HOUR);
  b.delete(7, 26);
  sync();
  mock.timers.tick(HOUR);
  const [passage] = c.history.findDeleted("lamp");
  c.restore(passage.serial, passage);
  sync();
  for (const doc of [a, c].flatMap(andReloaded)) {
    const [{ kind, author, restored }, ...rest] = changes(doc, 2);
    assert.deepEqual([kind, author, restored, rest], ["inserted", "C", { writer: "A", from: START }, []]);
    const { authors, restored: row } = doc.history.landmarks().at(-1);
    assert.deepEqual([authors, row], [["C"], { author: "C", from: START }]);
  }
});

test("a version says if only its formatting changed, or only its comments", () => {
  const doc = new Document("one two");
  for (const edit of [
    () => doc.mark(0, 3, "bold", true),
    () => doc.addSpan(4, 7, {}),
    () => doc.insert(0, "!"),
  ]) {
    mock.timers.tick(HOUR);
    edit();
  }
  for (const { history } of andReloaded(doc)) {
    assert.deepEqual(
      history
        .landmarks()
        .slice(-3)
        .map(({ only }) => only),
      ["formatting", "spans", undefined],
    );
  }
});

test("replicas share the id of each version that both have had, whatever its serial", () => {
  const [sync, a, b] = replicas("start");
  a.insert(0, "a ");
  a.insert(0, "a ");
  b.insert(5, " b");
  const [own, early] = [a.history.idAt(2), a.history.idAt(0)];
  sync();
  const met = a.history.idAt(a.serial);
  b.transact(() => b.mark(0, 1, "bold", true));
  const late = new Document("start");
  late.merge(a);
  assert.deepEqual(
    [a, b, late, Document.load(b.save({ window: true }))].map(({ history }) =>
      [early, own, met].map((id) => history.serialOf(id)),
    ),
    [
      [0, 2, 3],
      [0, undefined, 3],
      [0, undefined, 1],
      [0, undefined, 3],
    ],
  );
});

test("versions with the same text have different ids", () => {
  const doc = new Document("same", { undoGroupMs: 0 });
  doc.delete(0, 4);
  doc.insert(0, "same");
  assert.notEqual(doc.history.idAt(2), doc.history.idAt(0));
  assertRefused(() => doc.history.idAt(9), "VERSION_UNAVAILABLE");
  assertRefused(() => doc.history.serialOf(1), "INVALID_ARGUMENT");
});

test("the versions of a released save have ids too", () => {
  for (const version of [1, 2]) {
    const bytes = readFileSync(new URL(`../fixtures/v${version}/document.bin`, import.meta.url));
    const [one, other] = [bytes, bytes].map((save) => Document.load(save).history);
    for (const { serial } of one.versions()) {
      assert.match(one.idAt(serial), /^[0-9a-z]+$/);
      assert.equal(other.textAt(other.serialOf(one.idAt(serial))), one.textAt(serial));
    }
  }
});
