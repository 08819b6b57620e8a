// Measures Varve beside its peers. Every result is checked before its time is reported.

import { writeFileSync } from "node:fs";
import { cpus, loadavg } from "node:os";
import { parseArgs } from "node:util";
import { drawChart } from "./chart.js";
import { Report } from "./report.js";
import { loadTraces } from "./traces.js";

const SUITES = [
  "replay",
  "states",
  "storage",
  "history",
  "passages",
  "years",
  "blocks",
  "structure",
  "cursors",
  "together",
  "formatting",
  "review",
  "footprint",
  "shapes",
  "chromium",
  "others",
];

const { values, positionals } = parseArgs({
  options: { only: { type: "string" }, chart: { type: "string" } },
  allowPositionals: true,
});
const chosen = values.only?.split(",") ?? SUITES;
const unknown = chosen.find((name) => !SUITES.includes(name));
if (unknown) throw new Error(`there is no suite "${unknown}"; choose from ${SUITES.join(", ")}`);

console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, load average ${loadavg()[0].toFixed(1)}`,
);
const traces = loadTraces(positionals[0]);
const report = new Report();
for (const name of chosen) await (await import(`./suites/${name}.js`)).default(report, traces);
report.finish();
if (values.chart) writeFileSync(values.chart, drawChart(report.rows));
