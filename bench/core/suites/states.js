// Whole editor states: recording them one after another, and diffing distant ones.

import fastDiff from "fast-diff";
import createTextDiff from "textdiff-create";
import { spliceString } from "../../../tests/support/traces.js";
import { race } from "../measure.js";
import { Document, Patch } from "../varve.js";

const STATE_COUNT = 1000;
const DISTANCE = 10_000;

export default function states(report, { sequential }) {
  for (const trace of sequential) updates(report, trace);
  const results = sequential.map((trace) => ({ input: trace.name, ...distantDiffs(trace) }));
  for (const { input, times } of results)
    report.add({ work: "Diff states 10,000 edits apart", input, ...times, target: 0.2 });
  for (const { input, sizes } of results)
    report.add({ work: "JSON of those diffs", input, unit: "kB", ...sizes, target: 1.2 });
}

/** The trace's last states, where its text is longest. */
function updates(report, { name, edits }) {
  const [first, ...rest] = statesWhere(edits, (serial) => serial >= edits.length - STATE_COUNT);
  const { varve, ...against } = race(
    {
      varve: {
        prepare: () => new Document(first),
        run: (doc) => rest.map((state) => doc.update(state)),
        check: (patches, doc) =>
          doc.slice(0) === rest.at(-1) &&
          patches.reduce((text, patch) => patch.apply(text), first) === rest.at(-1),
        release: (_, doc) => doc.free(),
      },
      "textdiff-create": {
        run: () => rest.map((state, index) => createTextDiff(rest[index - 1] ?? first, state)),
        check: (diffs) =>
          diffs.reduce((text, steps) => Patch.fromJSON(steps).apply(text), first) === rest.at(-1),
      },
    },
    { rounds: 11, warmUps: 3 },
  );
  report.add({ work: "1,000 states through update", input: name, varve, against, target: 1.2 });
}

/** Every such pair, counted back from the end of the trace. */
function distantDiffs({ edits }) {
  const texts = statesWhere(
    edits,
    (serial) => (edits.length - serial) % Math.min(DISTANCE, edits.length) === 0,
  );
  const diffAll = (diff) => texts.slice(1).map((text, index) => diff(texts[index], text));
  const leadsOn = (apply) => (diffs) =>
    diffs.every((diff, index) => apply(diff, texts[index]) === texts[index + 1]);
  const { varve } = race({
    varve: { run: () => diffAll(Patch.diff), check: leadsOn((patch, text) => patch.apply(text)) },
  });
  const kept = (diff) => diff.map(([kind, text]) => (kind < 0 ? "" : text)).join("");
  const against = race(
    { "fast-diff": { run: () => diffAll(fastDiff), check: leadsOn(kept) } },
    { rounds: 1, warmUps: 1 },
  );
  const size = (diff) => Buffer.byteLength(JSON.stringify(diffAll(diff)));
  return {
    times: { varve, against },
    sizes: { varve: size(Patch.diff), against: { "textdiff-create": size(createTextDiff) } },
  };
}

/** Flat strings that share no memory, as an editor would give them. */
function statesWhere(edits, isWanted) {
  const texts = isWanted(0) ? [""] : [];
  let text = "";
  for (const [index, edit] of edits.entries()) {
    text = spliceString(text, edit);
    if (isWanted(index + 1)) texts.push(JSON.parse(JSON.stringify(text)));
  }
  return texts;
}
