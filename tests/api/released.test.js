// Replicas of both releases among those of this one.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import { Document as First } from "../fixtures/sync/client-v1.js";
import { Document as Second } from "../fixtures/sync/client-v2.js";
import { forSeeds } from "../support/random.js";

const START = "# a\n\n- [ ] b\n  - c\n- [x] d\n\n> e\n\n|f|g|\n|-|-|\n|h|i|\n\n![j](/j.png) **k**";
const FIRST_LETTER = 0x4e00;
const lettersOf = (text) => text.replace(/[^\u4e00-\u9fff]/g, "");

/**
 * Replicas with inboxes, and the model: each letter is typed once, shows until somebody deletes it, and stays in any
 * order in which a replica has shown it.
 */
function createWorld(random, releases, start) {
  const replicas = releases.map((Release) => ({ Release, doc: new Release(start), inbox: [] }));
  for (const replica of replicas) {
    const others = replicas.filter((other) => other !== replica);
    replica.doc.subscribeChanges((change) => others.forEach(({ inbox }) => inbox.push(change)));
  }
  const [orders, deleted] = [[], new Set()];
  let next = FIRST_LETTER;
  return {
    replicas,
    letter: () => String.fromCharCode(next++),
    edit({ doc }, edit) {
      const before = lettersOf(doc.text);
      edit(doc);
      orders.push(lettersOf(doc.text));
      for (const letter of before) if (!doc.text.includes(letter)) deleted.add(letter);
    },
    deliver({ doc, inbox }, count = inbox.length) {
      for (; count > 0; count--) doc.receive(inbox.splice(random.below(inbox.length), 1)[0]);
    },
    assertLetters({ text }) {
      const typed = new Set(orders.join(""));
      assert.deepEqual(
        [...lettersOf(text)].sort(),
        [...typed].filter((letter) => !deleted.has(letter)).sort(),
      );
      for (const order of orders) {
        const left = [...order].filter((letter) => !deleted.has(letter));
        assert.deepEqual(
          left,
          [...text].filter((letter) => left.includes(letter)),
        );
      }
    },
  };
}

function editText(doc, random, letter) {
  const start = random.chance(0.4)
    ? random.pick([0, doc.text.indexOf("\n") + 1, doc.length])
    : random.offset(doc.text);
  const count = random.chance(0.6) ? 0 : Math.min(doc.length - start, random.below(5));
  const text = Array.from({ length: random.below(3) }, () => (random.chance(0.3) ? "\n" : letter())).join("");
  const expected = doc.text.slice(0, start) + text + doc.text.slice(start + count);
  doc.splice(start, count, text);
  assert.equal(doc.text, expected);
}

/** Deletes, adds, wraps, lifts, retypes or ticks a line, as an application would. */
function editBlocks(doc, random, letter) {
  const blocks = doc.blocks();
  const index = random.chance(0.3) ? 0 : random.below(blocks.length);
  const { start, parents } = blocks[index];
  const set = (fields) => () => doc.setBlock(start, start, fields);
  const added = { parents, delta: [{ insert: letter() }] };
  random.pick([
    () => doc.updateBlocks(blocks.toSpliced(index, 1)),
    () => doc.updateBlocks(blocks.toSpliced(index, 1)),
    () => doc.updateBlocks(blocks.toSpliced(index + random.below(2), 0, added)),
    set({ parents: [{ type: "blockquote" }, ...parents] }),
    set({ parents: [...parents, { type: "bulletList" }, { type: "listItem" }] }),
    set({ parents: parents.slice(0, -2) }),
    set({ type: random.pick(["heading", "paragraph"]) }),
    set({ parents: parents.map((parent) => ({ ...parent, attributes: { checked: random.chance(0.5) } })) }),
  ])();
}

test("plain text merges to the same text in every release", () =>
  forSeeds(200, (random) => {
    const world = createWorld(random, [First, Second, Document, Document], "one\ntwo\nthree");
    for (let step = 0; step < 60; step++) {
      const replica = random.pick(world.replicas);
      if (random.chance(0.6)) world.edit(replica, (doc) => editText(doc, random, world.letter));
      else world.deliver(replica, random.below(replica.inbox.length + 1));
    }
    for (const replica of world.replicas) world.deliver(replica);
    const [{ doc }] = world.replicas;
    for (const replica of world.replicas) assert.equal(replica.doc.text, doc.text);
    world.assertLetters(doc);
  }));

test("people who take turns see the same blocks, whichever release each has", () =>
  forSeeds(150, (random) => {
    const world = createWorld(
      random,
      [Second, Document, Document],
      random.pick([fromMarkdown(START), "a\nb\nc\nd"]),
    );
    let hasReleaseDeleted = false;
    for (let step = 0; step < 30; step++) {
      const editor = random.pick(world.replicas);
      const edit = random.pick([editText, editBlocks, editBlocks]);
      const lineEnds = Array.from(editor.doc.text.matchAll(/\n/g), ({ index }) =>
        editor.doc.getCursor(index),
      );
      world.edit(editor, (doc) => edit(doc, random, world.letter));
      const blocks = editor.doc.blocks();
      // A release that deletes a line writes nothing about the lines beside it, whose blocks this one may then mend.
      hasReleaseDeleted ||= editor.Release === Second && lineEnds.some((cursor) => cursor.deleted);
      const shown = (block) => (hasReleaseDeleted ? block.delta : block);
      for (const replica of world.replicas) {
        world.deliver(replica);
        assert.deepEqual(replica.doc.blocks().map(shown), blocks.map(shown), `after step ${step}`);
      }
    }
  }));

test("a line that was added above another does not follow its own writer's change of that one later", () => {
  const [old, doc] = [Second, Document].map((Release) => new Release(fromMarkdown("- a\n- c")));
  old.subscribeChanges((change) => doc.receive(change));
  doc.subscribeChanges((change) => old.receive(change));
  doc.insert(2, "b\n");
  doc.setBlock(4, 4, { parents: [{ type: "blockquote" }, ...doc.blocks()[2].parents] });
  old.insert(1, "\nnew");
  assert.deepEqual(doc.blocks(), old.blocks());
});

test("when they edit at once, this release's replicas agree, and all have every letter in order", () =>
  forSeeds(200, (random) => {
    const world = createWorld(random, [Second, Second, Document, Document], fromMarkdown(START));
    for (let step = 0; step < 50; step++) {
      const [replica, edit] = [random.pick(world.replicas), random.pick([editText, editBlocks])];
      if (random.chance(0.6)) world.edit(replica, (doc) => edit(doc, random, world.letter));
      else world.deliver(replica, random.below(replica.inbox.length + 1));
    }
    for (const replica of world.replicas) world.deliver(replica);
    const [old, otherOld, doc, other] = world.replicas.map(({ doc }) => doc);
    for (const each of [old, doc]) world.assertLetters(each);
    assert.deepEqual(otherOld.blocks(), old.blocks());
    for (const each of [other, Document.load(doc.save()), Document.load(old.save())])
      assert.deepEqual(each.blocks(), doc.blocks());

    const saved = Second.load(doc.save({ format: 2 }));
    assert.equal(saved.text, doc.text);
    assert.deepEqual(Document.load(doc.save({ format: 2 })).blocks(), doc.blocks());
    for (const { serial } of saved.history.versions())
      assert.equal(saved.history.textAt(serial), doc.history.textAt(serial));
  }));

test("a save for the second release keeps the block of a line that two deletions have made the first", () => {
  const a = new Document(fromMarkdown("- a\n- b\n\n# c"));
  const b = a.fork();
  a.delete(0, 2);
  b.delete(2, 2);
  a.merge(b);
  const saved = a.save({ format: 2 });
  b.merge(saved);
  for (const doc of [Second.load(saved), Document.load(saved), b])
    assert.equal(toMarkdown(doc.blocks()), "# c\n");
});

test("the same initial blocks have the same ids as in the second release", () => {
  const unnamed = fromMarkdown(START).map(({ parents, ...line }) => ({
    ...line,
    parents: parents.map(({ type, attributes }) => ({ type, attributes })),
  }));
  for (const blocks of [fromMarkdown(START), unnamed, [{}, ...unnamed, {}], []]) {
    const [old, doc] = [new Second(blocks), new Document(blocks)];
    assert.deepEqual(
      [doc.blocks(), doc.changeFor(old.save()), old.changeFor(doc.save({ format: 2 }))],
      [old.blocks(), undefined, undefined],
    );
  }
  const joined = [...fromMarkdown("> q"), ...fromMarkdown("- i")];
  const doc = new Document(joined);
  doc.merge(new Second(joined).save());
  assert.equal(toMarkdown(doc.blocks()), "> q\n\n- i\n");
});

test("paragraphs that an editor of blocks has added and deleted are still plain text to the first release", () => {
  const [old, doc] = [new First("a\nb\nc"), new Document("a\nb\nc")];
  doc.subscribeChanges((change) => old.receive(change));
  for (const markdown of ["new\n\na\n\nb\n\nc", "a\n\nc", "c\n\nd"]) doc.updateBlocks(fromMarkdown(markdown));
  assert.deepEqual([old.text, First.load(doc.save({ format: 1 })).text], ["c\nd", "c\nd"]);
});
