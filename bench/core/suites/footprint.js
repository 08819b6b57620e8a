// The size of the download, the wasm's memory after a trace, and how both time and memory grow.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { race } from "../measure.js";
import { replayingVarve } from "../peers.js";

const limited = (work, input, unit, varve, limit) => ({
  work,
  input,
  unit,
  varve,
  against: { limit },
  target: 1,
  isPeer: false,
});

export default function footprint(report, { sequential }) {
  const entryPoints = [fileURLToPath(new URL("../varve.js", import.meta.url))];
  const [bundle] = buildSync({
    entryPoints,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  }).outputFiles;
  report.add(
    limited("The default import, bundled and gzipped", "", "kB", gzipSync(bundle.contents).length, 320e3),
  );

  for (const { name, edits, endContent } of sequential) {
    const memory = memoryAfter(edits);
    report.add(limited("Wasm memory", name, "MB", memory, 8e6));

    const [single, copies] = [1, 10].map((count) => repeated(edits, endContent.length, count));
    const { tenfold, once } = race(
      { tenfold: replayingVarve(copies, endContent.repeat(10)), once: replayingVarve(single, endContent) },
      { rounds: 11, warmUps: 2 },
    );
    const row = { input: name, isPeer: false };
    report.add({ ...row, work: "Ten times over, time", varve: tenfold, against: { once }, target: 13 });
    report.add({
      ...row,
      work: "Ten times over, memory",
      unit: "MB",
      varve: memoryAfter(copies),
      against: { once: memory },
      target: 11,
    });
  }
}

/** Each copy is written after the last. Reading the edits is timed too, so both sizes are built alike. */
function repeated(edits, length, count) {
  return Array.from({ length: count }, (_, copy) =>
    edits.map(([position, deleted, text]) => [copy * length + position, deleted, text]),
  ).flat();
}

/** In a process of its own, since wasm memory never shrinks. */
function memoryAfter(edits) {
  const script = fileURLToPath(new URL("../memory-after.js", import.meta.url));
  return Number(execFileSync(process.execPath, [script], { input: JSON.stringify(edits), encoding: "utf8" }));
}
