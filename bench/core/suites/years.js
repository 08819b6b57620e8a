// Ten years of daily writing in one document: what the history costs must level off.

import { generateTrace } from "../../../tests/support/traces.js";
import { withFakeClock } from "../clock.js";
import { median } from "../measure.js";
import { Document } from "../varve.js";

const DAY_MS = 24 * 3600_000;
const KEYS_A_DAY = 600;

export default function years(report) {
  const days = Array.from({ length: 365 }, (_, day) => generateTrace(day, KEYS_A_DAY));
  const doc = new Document();
  const figures = withFakeClock((setTime) =>
    Array.from({ length: 10 }, (_, year) => {
      const times = days.map((trace, day) =>
        writeOneDay(doc, trace, setTime, (365 * year + day + 1) * DAY_MS),
      );
      const [whole, bare] = [doc.save().length, doc.save({ history: false }).length];
      return {
        key: median(times),
        landmarks: doc.history.landmarks().length,
        share: (100 * (whole - bare)) / whole,
      };
    }),
  );
  doc.free();
  const row = (work, unit, name, target) =>
    report.add({
      work,
      input: "year 10",
      unit,
      varve: figures[9][name],
      against: { "year 5": figures[4][name] },
      target,
      isPeer: false,
    });
  row("Landmarks", "", "landmarks", 1);
  row("A keystroke", "ns", "key", 1.3);
  row("The history's share of the save", "%", "share", 1);
}

/** Adds an entry at the end, and returns the nanoseconds for one key. */
function writeOneDay(doc, { txns }, setTime, time) {
  const [offset, start] = [doc.length, performance.now()];
  for (const { patches } of txns) {
    const [[position, deleted, text]] = patches;
    setTime((time += 200));
    doc.splice(offset + position, deleted, text);
  }
  return ((performance.now() - start) * 1e6) / txns.length;
}
