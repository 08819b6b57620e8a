// The replay with events in the libraries that have those and undo. They take seconds, so each runs once.

import { listeningToLoro, listeningToVarve, listeningToYjs } from "../listening.js";
import { race } from "../measure.js";

export default function others(report, { sequential }) {
  for (const sendsBytes of [true, false]) {
    for (const trace of sequential) {
      const { varve } = race({ varve: listeningToVarve(trace, sendsBytes) });
      const peers = { Loro: listeningToLoro(trace, sendsBytes), Yjs: listeningToYjs(trace, sendsBytes) };
      const work = `Replay, with events${sendsBytes ? " and bytes" : ""}, beside those with undo`;
      report.add({ work, input: trace.name, varve, against: race(peers, { rounds: 1, warmUps: 0 }) });
    }
  }
}
