// The replay with events in the libraries that have those and undo. They take seconds, so each runs once.

import { spliceString } from "../../../tests/support/traces.js";
import { listeningToLoro, listeningToVarve, listeningToYjs } from "../listening.js";
import { race } from "../measure.js";

/** Yjs walks its whole text for each event's delta, so a whole recording would take it many minutes. */
const EDITS = 20_000;

export default function others(report, { sequential }) {
  for (const bytes of [true, false]) {
    const wanted = { events: true, bytes };
    for (const { name, edits: all } of sequential) {
      const edits = all.slice(0, EDITS);
      const trace = { edits, endContent: edits.reduce(spliceString, "") };
      const { varve } = race({ varve: listeningToVarve(trace, wanted) });
      const peers = { Loro: listeningToLoro(trace, wanted), Yjs: listeningToYjs(trace, wanted) };
      const work = `The first 20,000 edits, with events${bytes ? " and bytes" : ""}`;
      report.add({ work, input: name, varve, against: race(peers, { rounds: 1, warmUps: 0 }) });
    }
  }
}
