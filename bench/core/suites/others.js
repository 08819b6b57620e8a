// The replay in the libraries that have undo. They take seconds, so each runs once.

import { race } from "../measure.js";
import { playAutomerge, playLoro, playYjs, replaying, replayingVarve } from "../peers.js";

export default function others(report, { sequential }) {
  for (const { name, edits, endContent } of sequential) {
    const { varve } = race({
      varve: replayingVarve(edits, endContent),
    });
    const against = race(
      {
        Loro: replaying(
          () => playLoro(edits, { undo: true }),
          (doc) => doc.getText("text").toString(),
          endContent,
        ),
        Yjs: replaying(
          () => playYjs(edits, { undo: true }),
          (doc) => doc.getText().toString(),
          endContent,
        ),
        Automerge: replaying(
          () => playAutomerge(edits),
          (doc) => doc.text,
          endContent,
        ),
      },
      { rounds: 1, warmUps: 0 },
    );
    report.add({ work: "Replay, other peers", input: name, varve, against });
  }
}
