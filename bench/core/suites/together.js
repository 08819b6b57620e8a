// Concurrent traces: one replica for each person, exchanging every change as bytes.

import * as Y from "yjs";
import { replayConcurrent } from "../../../tests/support/traces.js";
import { race } from "../measure.js";
import { spliceYjs } from "../peers.js";
import { Document } from "../varve.js";

export default function together(report, { concurrent }) {
  for (const trace of concurrent) {
    const replaying = (createReplica) => ({
      run: () => replayConcurrent(trace, createReplica).map((replica) => replica.finish()),
      check: (texts) => texts.every((text) => text === trace.endContent),
    });
    const { varve, ...against } = race(
      { varve: replaying(varveReplica), Yjs: replaying(yjsReplica) },
      { rounds: 5, warmUps: 1 },
    );
    report.add({ work: "Replay on two replicas", input: trace.name, varve, against, target: 0.5 });
  }
}

function varveReplica(send) {
  const doc = new Document();
  doc.subscribeChanges(send);
  return {
    splice: (position, deleted, text) => doc.splice(position, deleted, text),
    receive: (change) => doc.receive(change),
    finish() {
      const { text } = doc;
      doc.free();
      return text;
    },
  };
}

/** Without an undo manager, which would slow it further. */
function yjsReplica(send, agent) {
  const doc = new Y.Doc();
  doc.clientID = agent + 1;
  doc.on("update", (update, origin) => origin !== "remote" && send(update));
  return {
    splice: (position, deleted, text) => spliceYjs(doc, position, deleted, text),
    receive: (update) => Y.applyUpdate(doc, update, "remote"),
    finish: () => doc.getText().toString(),
  };
}
