import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import { assertRefused, replicas } from "../support/documents.js";

const said = ({ comments }) => comments.map(({ author, text }) => `${author}: ${text}`);

test("a thread follows its text, and replies that are made at once both stay", () => {
  const [sync, a, b] = replicas("a cold day");
  const thread = a.addThread(2, 6, "Was it?");
  sync();
  b.insert(0, "> ");
  thread.reply("I doubt it.");
  b.threads()[0].reply("It was.");
  sync();
  const [theirs] = Document.load(b.save()).threads();
  assert.deepEqual(JSON.stringify(theirs), JSON.stringify(thread));
  assert.deepEqual([thread.start, thread.end, thread.quote, thread.resolved], [4, 8, "cold", false]);
  assert.deepEqual(said(thread).sort(), ["A: I doubt it.", "A: Was it?", "B: It was."]);
  assert.deepEqual([a.threads(0, 4), a.threads(7, 9).length], [[], 1]);
});

test("an answer comes after its question, however slow its writer's clock", (t) => {
  const doc = new Document("text");
  const thread = doc.addThread(0, 4, "one");
  thread.reply("two");
  t.mock.method(Date, "now", () => 1000);
  thread.reply("three");
  assert.deepEqual(
    thread.comments.map(({ text }) => text),
    ["one", "two", "three"],
  );
});

test("a resolved thread stays readable, and one whose text is gone keeps its quote", () => {
  const doc = new Document("a cold day", { author: "A" });
  const thread = doc.addThread(2, 6, "Was it?");
  thread.resolve();
  doc.update("");
  const [listed] = Document.load(doc.save({ history: false })).threads();
  assert.deepEqual(
    [listed.resolved, listed.deleted, listed.quote, said(listed)],
    [true, true, "cold", ["A: Was it?"]],
  );
  thread.reopen();
  assert.equal(thread.resolved, false);
});

test("one comment can be edited or removed, and a thread without any is not listed", () => {
  const doc = new Document("text", { author: "A" });
  const thread = doc.addThread(0, 4, "one");
  const [two, three] = [thread.reply("two"), thread.reply("three")];
  thread.editComment(thread.id, "One");
  thread.editComment(two.id, "Two");
  thread.removeComment(three.id);
  assert.deepEqual(said(thread), ["A: One", "A: Two"]);
  thread.removeComment(thread.id);
  assert.deepEqual(doc.threads()[0].comments, [{ ...two, text: "Two" }]);
  thread.removeComment(two.id);
  assert.deepEqual(doc.threads(), []);
  const other = doc.addThread(0, 1, "other");
  other.remove();
  assertRefused(() => other.reply("late"), "INVALID_ARGUMENT", /removed/);
});

test("undoing typing never takes a comment back", () => {
  const doc = new Document("text");
  doc.insert(4, " more");
  doc.addThread(0, 4, "one").reply("two");
  doc.insert(9, "!");
  while (doc.undo());
  assert.deepEqual([doc.text, doc.threads()[0].comments.length], ["text", 2]);
});

test("a thread can hang on a suggestion", () => {
  const doc = new Document("a cold day");
  const id = doc.suggest(() => doc.splice(2, 4, "warm"));
  const thread = doc.addThread(id, "Why?");
  doc.accept(id);
  assert.deepEqual([thread.suggestion, doc.slice(thread.start, thread.end)], [id, "warm"]);
  assertRefused(() => doc.addThread(id, "Again?"), "INVALID_ARGUMENT", /pending/);
});

test("comments as the journal used to store them are threads, and other spans and odd values are not", () => {
  const doc = new Document("a cold day", { author: "A" });
  doc.addSpan(0, 1, { bookmark: true, comment: 7, "reply:x": null });
  doc.addSpan(2, 6, { comment: "Was it?", author: "A", time: 5 }).update({
    "reply:b7c1": { comment: "Later.", author: "C", time: 9 },
    "reply:f3a0": { comment: "Yes.", author: "B", time: 7 },
    "reply:odd": { comment: {} },
  });
  const threads = doc.threads();
  threads[0].reply("Thanks.");
  assert.deepEqual([threads.length, threads[0].quote], [1, "cold"]);
  assert.deepEqual(said(threads[0]), ["A: Was it?", "B: Yes.", "C: Later.", "A: Thanks."]);
});

test("a receiver that vouches for the author does so for comments and suggestions too", () => {
  const [liar, server] = [new Document("text", { author: "the boss" }), new Document("text")];
  liar.subscribeChanges((change) => server.receive(change, { author: "A" }));
  liar.addThread(0, 4, "one").reply("two");
  liar.suggest(() => liar.delete(0, 1));
  assert.deepEqual([said(server.threads()[0]), server.suggestions()[0].author], [["A: one", "A: two"], "A"]);
});

test("a comment must have text, and both it and a thread have limits", () => {
  const doc = new Document("text");
  assertRefused(() => doc.addThread(0, 4, ""), "INVALID_ARGUMENT", /empty/);
  assertRefused(() => doc.addThread(0, 9, "x"), "OUT_OF_RANGE");
  assertRefused(() => doc.addThread(0, 4, "x".repeat(10_001)), "LIMIT_EXCEEDED");
  const thread = doc.addThread(0, 4, "\0".repeat(10_000));
  assertRefused(() => thread.editComment("nope", "x"), "INVALID_ARGUMENT", /no comment "nope"/);
  const full = doc.addThread(0, 4, "0");
  for (let count = 1; count < 1000; count++) full.reply("x");
  assertRefused(() => full.reply("x"), "LIMIT_EXCEEDED", /1000 comments/);
});
