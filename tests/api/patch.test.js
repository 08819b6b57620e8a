import assert from "node:assert/strict";
import { test } from "node:test";
import createTextDiff from "textdiff-create";
import applyTextDiff from "textdiff-patch";
import { Patch, VarveError } from "varve";
import { assertRefused } from "../support/documents.js";
import { createRandom, forSeeds } from "../support/random.js";

const edit = (start, end, text = "") => ({ start, end, text });

test("the JSON is textdiff's", () => {
  const steps = [
    [0, 3],
    [-1, 2],
    [1, "p,"],
    [0, 6],
    [1, "!"],
  ];
  assert.deepEqual(Patch.diff("hello world", "help, world!").toJSON(), steps);
  assert.deepEqual(Patch.fromJSON(steps).edits(), [edit(3, 5, "p,"), edit(11, 11, "!")]);
  assert.equal(JSON.stringify(Patch.diff("", "")), "[]");
});

test("patches pass both ways between Varve and the textdiff packages", () =>
  forSeeds(500, (random) => {
    const shared = random.text(random.below(80));
    const [before, after] = [0, 1].map(
      () => random.text(random.below(6)) + shared + random.text(random.below(20)),
    );
    assert.equal(applyTextDiff(before, JSON.parse(JSON.stringify(Patch.diff(before, after)))), after);
    assert.equal(Patch.fromJSON(createTextDiff(before, after)).apply(before), after);
  }));

test("a diff splits no surrogate pair, also through JSON", () => {
  for (const [before, after] of [
    ["x😀", "x😁"],
    ["😀x", "🈀x"],
    ["a😀b😀c", "A😁b🈀C"],
  ]) {
    const steps = JSON.parse(JSON.stringify(Patch.diff(before, after)));
    assert.equal(Patch.fromJSON(steps).apply(before), after);
    assert.ok(steps.every(([kind, value]) => kind !== 1 || value.isWellFormed()));
  }
  assert.deepEqual(Patch.diff("x😀", "x😁").toJSON(), [
    [0, 1],
    [-1, 2],
    [1, "😁"],
  ]);
});

test("the caret settles an ambiguous diff", () => {
  for (const caret of [1, 2, 3])
    assert.deepEqual(Patch.diff("aab", "aaab", { caret }).edits(), [edit(caret - 1, caret - 1, "a")]);
  for (const caret of [0, 1, 2])
    assert.deepEqual(Patch.diff("aaab", "aab", { caret }).edits(), [edit(caret, caret + 1)]);
  assert.deepEqual(Patch.diff("😀😀", "😀😀😀", { caret: 2 }).edits(), [edit(0, 0, "😀")]);
});

test("a diff is right wherever the caret is, and whatever halves the texts hold", () =>
  forSeeds(2000, (random) => {
    const alphabet = random.pick([["a"], ["a", "b"], ["a", "😀", "\ud83d", "\ude00"]]);
    const shared = random.text(random.below(100), alphabet);
    const [before, after] = [0, 1].map(() => shared + random.text(random.below(4), alphabet) + shared);
    const patch = Patch.diff(before, after, {
      caret: random.chance(0.7) ? random.below(after.length + 1) : undefined,
    });
    assert.equal(patch.apply(before), after.toWellFormed());
    assert.equal(patch.invert(before).apply(after), before.toWellFormed());
  }));

test("two unrelated lines of 50,000 characters get a correct patch", () => {
  const random = createRandom(1);
  const [before, after] = [0, 1].map(() => random.text(50_000, [..."abcdefghij "]));
  assert.equal(Patch.diff(before, after).apply(before), after);
});

test("fromEdits takes edits in any order, and joins those that touch", () => {
  const patch = Patch.fromEdits(6, [
    edit(4, 6, "Z"),
    edit(0, 0, "1"),
    edit(2, 2),
    edit(0, 1, "A"),
    edit(0, 0, "2"),
  ]);
  assert.deepEqual(patch.edits(), [edit(0, 1, "12A"), edit(4, 6, "Z")]);
  patch.edits()[0].text = "changed";
  assert.equal(patch.apply("abcdef"), "12AbcdZ");
});

test("transform handles each way that two ranges can meet", () => {
  const text = "0123456789";
  const cases = [
    ["apart", edit(0, 2, "A"), edit(5, 7, "B"), "A234B789"],
    ["touching", edit(2, 4, "A"), edit(4, 6, "B"), "01AB6789"],
    ["overlapping at the start", edit(1, 4), edit(3, 6, "B"), "0B6789"],
    ["overlapping at the end", edit(5, 8, "A"), edit(3, 6), "012A89"],
    ["containing an insertion", edit(2, 8), edit(5, 5, "B"), "01B89"],
    ["contained", edit(4, 5, "A"), edit(2, 8), "01A89"],
    ["at one offset", edit(3, 3, "A"), edit(3, 3, "B"), "012BA3456789"],
  ];
  for (const [how, ours, theirs, expected] of cases) {
    const [a, b] = [ours, theirs].map((one) => Patch.fromEdits(text.length, [one]));
    assert.equal(b.compose(a.transform(b)).apply(text), expected, how);
    assert.equal(a.compose(b.transform(a, { first: true })).apply(text), expected, how);
  }
});

test("mapOffset follows the neighbour on its side", () => {
  const patch = Patch.fromEdits(8, [edit(2, 2, "xyz"), edit(4, 6)]);
  assert.deepEqual(
    [0, 2, 3, 5, 8].map((offset) => patch.mapOffset(offset)),
    [0, 5, 6, 7, 9],
  );
  assert.equal(patch.mapOffset(2, "before"), 2);
});

test("bad input is refused by name", () => {
  const patch = Patch.fromEdits(3, [edit(1, 2, "😀")]);
  assertRefused(() => patch.apply("ab"), "LENGTH_MISMATCH", /3, not 2/);
  assertRefused(() => patch.invert("ab"), "LENGTH_MISMATCH");
  assertRefused(() => patch.compose(patch), "LENGTH_MISMATCH");
  assertRefused(() => patch.transform(Patch.diff("", "")), "LENGTH_MISMATCH");
  assertRefused(() => patch.apply("😀b"), "SPLIT_SURROGATE");
  assertRefused(() => patch.compose(Patch.fromEdits(4, [edit(2, 2, "x")])), "SPLIT_SURROGATE");
  assertRefused(() => patch.compose([[0, 4]]), "INVALID_ARGUMENT", /a Patch/);
  assertRefused(() => patch.mapOffset(4), "OUT_OF_RANGE");
  assertRefused(() => patch.mapOffset(0, "left"), "INVALID_ARGUMENT", /"left"/);
  assertRefused(() => Patch.fromEdits(5, [edit(0, 3), edit(2, 4)]), "INVALID_ARGUMENT", /overlap/);
  assertRefused(() => Patch.fromEdits(5, [edit(3, 2)]), "OUT_OF_RANGE");
  assertRefused(() => Patch.fromEdits(5, [edit(3, 6)]), "OUT_OF_RANGE");
  assertRefused(() => Patch.fromJSON([[0, 2 ** 30]]), "LIMIT_EXCEEDED");
  assertRefused(() => Patch.diff("a", "b", { caret: 2 }), "OUT_OF_RANGE");
});

test("any JSON gives a sound patch or a VarveError", () =>
  forSeeds(3000, (random) => {
    const junk = [
      0,
      0,
      1,
      1,
      -1,
      -1,
      2,
      3,
      1.5,
      NaN,
      2 ** 53,
      "0",
      "ab",
      "\ud83d",
      null,
      undefined,
      [],
      {},
      true,
    ];
    const step = () => (random.chance(0.9) ? [random.pick(junk), random.pick(junk)] : random.pick(junk));
    let patch;
    try {
      patch = Patch.fromJSON(random.chance(0.95) ? Array.from({ length: random.below(3) }, step) : step());
    } catch (error) {
      return assert.ok(error instanceof VarveError, error);
    }
    const text = "x".repeat(patch.baseLength);
    assert.equal(patch.compose(patch.invert(text)).apply(text), text);
  }));
