// One call an edit, with history and undo on, then reading the text.

import assert from "node:assert/strict";
import { spliceString } from "../../../tests/support/traces.js";
import { race } from "../measure.js";
import { playDiamond, playVarve, replaying } from "../peers.js";
import { Document } from "../varve.js";

export default function replay(report, { sequential }) {
  for (const { name, edits, endContent } of sequential) {
    checkVersions(edits);
    const { varve, ...against } = race(
      {
        varve: replaying(
          () => playVarve(edits),
          (doc) => doc.text,
          endContent,
        ),
        "diamond-types": replaying(
          () => playDiamond(edits),
          (doc) => doc.get(),
          endContent,
        ),
      },
      { rounds: 11 },
    );
    report.add({ work: "Replay", input: name, varve, against, target: 1 });
  }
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
