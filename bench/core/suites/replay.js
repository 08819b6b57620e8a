// One call an edit, with history and undo on, then reading the text.

import assert from "node:assert/strict";
import { spliceString } from "../../../tests/support/traces.js";
import { race } from "../measure.js";
import { playDiamond, playVarve, replaying, replayingVarve } from "../peers.js";
import { Document } from "../varve.js";

export default function replay(report, { sequential }) {
  const results = sequential.map(({ name, edits, endContent }) => {
    checkVersions(edits);
    const contestants = {
      queued: replayingVarve(edits, endContent),
      single: replayingVarve(edits, endContent, playOneByOne),
      diamond: replaying(
        () => playDiamond(edits),
        (doc) => doc.get(),
        endContent,
      ),
    };
    const { diamond, ...times } = race(contestants, { rounds: 21, warmUps: 3 });
    return { ...times, row: { input: name, against: { "diamond-types": diamond } } };
  });
  for (const { queued, row } of results) report.add({ work: "Replay", varve: queued, target: 1, ...row });
  for (const { single, row } of results)
    report.add({ work: "Replay, reading after each edit", varve: single, ...row });
}

/** A read between two edits keeps them from being queued. */
function playOneByOne(edits) {
  const doc = new Document();
  for (const [position, deleted, text] of edits) {
    assert.ok(position <= doc.length);
    doc.splice(position, deleted, text);
  }
  return doc;
}

/** Every version listed is the true text at its serial, also after a save and a load. */
function checkVersions(edits) {
  const doc = playVarve(edits);
  const loaded = Document.load(doc.save());
  assert.deepEqual(loaded.history.versions(), doc.history.versions());
  const listed = new Set(doc.history.versions().map((version) => version.serial));
  let [text, serial] = ["", 0];
  for (const edit of edits.filter(([, deleted, inserted]) => deleted || inserted)) {
    text = spliceString(text, edit);
    if (listed.delete(++serial)) {
      assert.ok(
        [doc, loaded].every(({ history }) => history.textAt(serial) === text),
        `version ${serial} is wrong`,
      );
    }
  }
  assert.equal(listed.size, 0);
  for (const each of [doc, loaded]) each.free();
}
