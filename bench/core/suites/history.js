// Recordings replayed at their real times, with a save and a load at each pause: what can be restored, and
// how long comparing takes.

import fastDiff from "fast-diff";
import { spliceString } from "../../../tests/support/traces.js";
import { withFakeClock } from "../clock.js";
import { race } from "../measure.js";
import { Document } from "../varve.js";
import { loadTime, saveSize } from "./storage.js";

const PAUSE_MS = 10 * 60_000;
const LONG_PAUSE_MS = 30 * 60_000;
const LARGE_DELETION = 500;
const COMPARED_PAIRS = 12;
const PASSAGE = { units: 40, longestPauseMs: 3000 };

export default function history(report, { sequential }) {
  const replays = sequential.filter(({ times }) => times).map((trace) => ({ trace, ...replayInTime(trace) }));
  for (const kind of ["pause", "deletion"]) {
    for (const { trace, doc, wanted } of replays.filter(({ wanted }) => wanted[kind].length > 0)) {
      const varve = wanted[kind].filter((state) => !canRestore(doc, state)).length;
      const work = `States before a ${kind} that cannot be restored`;
      report.add({
        work,
        input: trace.name,
        unit: "",
        varve,
        against: { of: wanted[kind].length },
        target: 0,
        isPeer: false,
      });
    }
  }
  for (const { trace, doc } of replays) passagesFound(report, trace, doc);
  const saves = replays.map(({ trace, doc }) =>
    saveSize(report, trace, doc.fork(), "Save, at real times", 1),
  );
  for (const [index, { trace }] of replays.entries())
    loadTime(report, trace, saves[index], "Load, at real times");
  for (const { trace, doc } of replays) comparisons(report, trace, doc);
  for (const { doc } of replays) doc.free();
}

function replayInTime({ edits, times }) {
  return withFakeClock((setTime) => {
    const wanted = { pause: [], deletion: [] };
    let [doc, text] = [new Document(), ""];
    for (const [index, edit] of edits.entries()) {
      const gap = times[index] - times[index - 1];
      if (gap >= PAUSE_MS) {
        const saved = doc.save();
        doc.free();
        doc = Document.load(saved);
      }
      if (gap >= LONG_PAUSE_MS) wanted.pause.push({ serial: doc.serial, text });
      if (edit[1] >= LARGE_DELETION) wanted.deletion.push({ serial: doc.serial, text });
      setTime(times[index]);
      doc.splice(...edit);
      text = spliceString(text, edit);
    }
    return { doc, wanted };
  });
}

/** Of the passages that the final text lacks, those that no entry of a loaded document's `findDeleted()` holds whole. */
function passagesFound(report, trace, doc) {
  const loaded = Document.load(doc.save());
  const found = loaded.history.findDeleted();
  const lost = deletions(trace)
    .flatMap(({ text }) => (text.length >= PASSAGE.units ? text.trim() : []))
    .filter((text) => !trace.endContent.includes(text));
  const varve = lost.filter((text) => !found.some((passage) => passage.text.includes(text))).length;
  const work = "Deleted passages that are not found whole";
  report.add({
    work,
    input: trace.name,
    unit: "",
    varve,
    against: { of: lost.length },
    target: 0.05,
    isPeer: false,
  });
  loaded.free();
}

/** Each deletion that was made at once, or by holding Backspace or Delete. */
function deletions({ edits, times }) {
  const all = [];
  let text = "";
  for (const [index, edit] of edits.entries()) {
    const [at, count, inserted] = edit;
    const [gone, last, isKey] = [text.slice(at, at + count), all.at(-1), count === 1 && !inserted];
    const goesOn = isKey && last?.isKey && times[index] - times[index - 1] < PASSAGE.longestPauseMs;
    if (goesOn && at === last.at) last.text += gone;
    else if (goesOn && at + 1 === last.at) Object.assign(last, { at, text: gone + last.text });
    else all.push({ at, text: gone, isKey });
    text = spliceString(text, edit);
  }
  return all;
}

function canRestore(doc, { serial, text }) {
  const fork = doc.fork();
  try {
    fork.restore(serial);
    return fork.text === text;
  } catch (error) {
    if (error.code !== "VERSION_UNAVAILABLE") throw error;
    return false;
  } finally {
    fork.free();
  }
}

/** Landmarks spread evenly over the history, each against the next. */
function comparisons(report, { name }, { history }) {
  const all = history.landmarks().map(({ serial }) => serial);
  const serials = all.filter((_, index) => index % Math.ceil(all.length / COMPARED_PAIRS) === 0);
  const texts = serials.map((serial) => history.textAt(serial));
  const pairs = (items, compare) => items.slice(1).map((item, index) => compare(items[index], item));
  const spells = (read) => (results) =>
    results.every((pieces, index) => pieces.map(read).join("") === texts[index + 1]);
  const { varve } = race({
    varve: {
      run: () => pairs(serials, (from, to) => history.compare(from, to)),
      check: spells(({ kind, text }) => (kind === "deleted" ? "" : text)),
    },
  });
  const peer = { run: () => pairs(texts, fastDiff), check: spells(([kind, text]) => (kind < 0 ? "" : text)) };
  const against = race({ "fast-diff": peer }, { rounds: 1, warmUps: 1 });
  report.add({ work: "Compare landmarks", input: name, varve, against, target: 0.1 });
}
