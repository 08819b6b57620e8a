// One call an edit, with history and undo on, then reading the text.

import assert from "node:assert/strict";
import { spliceString } from "../../../tests/support/traces.js";
import { listeningToVarve, sendingDiamond, sendingJsonJoy } from "../listening.js";
import { race } from "../measure.js";
import { playDiamond, playVarve, replaying, replayingVarve } from "../peers.js";
import { Document } from "../varve.js";

export default function replay(report, { sequential }) {
  const results = sequential.map((trace) => {
    const { name, edits, endContent } = trace;
    checkVersions(edits);
    const diamond = replaying(
      () => playDiamond(edits),
      (doc) => doc.get(),
      endContent,
    );
    const quick = {
      plain: replayingVarve(edits, endContent),
      heard: listeningToVarve(trace, { events: true }),
      diamond,
    };
    const sending = {
      sent: listeningToVarve(trace, { bytes: true }),
      both: listeningToVarve(trace, { events: true, bytes: true }),
      jsonJoy: sendingJsonJoy(trace),
      diamondSent: sendingDiamond(trace),
    };
    return {
      input: name,
      ...race(quick, { rounds: 21, warmUps: 3 }),
      ...race(sending, { rounds: 11, warmUps: 2 }),
    };
  });
  const rows = (work, own, peers, target) => {
    for (const { input, ...times } of results)
      report.add({ work, input, varve: times[own], against: peers(times), target });
  };
  const sending = (times) => ({ "json-joy": times.jsonJoy, "diamond-types": times.diamondSent });
  const plain = (times) => ({ "diamond-types": times.diamond });
  rows("Replay, with each change as bytes", "sent", sending, 1);
  rows("Replay, with events and each change as bytes", "both", sending, 1.5);
  rows("Replay, with events; the peer has none", "heard", plain, 2.5);
  rows("Replay, with no listener", "plain", plain, 1);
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
