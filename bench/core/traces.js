import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { generateConcurrentTrace, generateTrace } from "../../tests/support/traces.js";

/** The traces in a folder, or generated ones, as `{ sequential, concurrent }`. */
export function loadTraces(folder) {
  const traces = folder === undefined ? generated() : recorded(folder);
  return {
    sequential: traces
      .filter((trace) => !trace.numAgents)
      .map(({ name, endContent, txns }) => ({
        name,
        endContent,
        edits: txns.flatMap((txn) => txn.patches.map((patch) => patch.slice(0, 3))),
        times: realTimes(txns),
      })),
    concurrent: traces.filter((trace) => trace.numAgents),
  };
}

/** Each edit's time, if the recording has more than one. */
function realTimes(txns) {
  const times = txns.flatMap((txn) => txn.patches.map(() => Date.parse(txn.time)));
  return new Set(times).size > 1 ? times : undefined;
}

function generated() {
  console.log("No folder of traces was given, so these figures are for seeded, generated traces.");
  return [
    { name: "generated", ...generateTrace(1, 100_000) },
    { name: "generated pair", ...generateConcurrentTrace(2, 25_000) },
  ];
}

function recorded(folder) {
  const files = readdirSync(folder).filter((file) => /\.json(\.gz)?$/.test(file));
  if (files.length === 0) throw new Error(`${folder} holds no .json or .json.gz traces`);
  return files.sort().map((file) => {
    const bytes = readFileSync(join(folder, file));
    const trace = JSON.parse(file.endsWith(".gz") ? gunzipSync(bytes) : bytes);
    if (trace.startContent) trace.txns.unshift({ patches: [[0, 0, trace.startContent]] });
    return { name: file.replace(/\.json(\.gz)?$/, ""), ...trace };
  });
}
