// What `npm test` prints.

import { stripVTControlCharacters } from "node:util";

/** A line for a job that passed, and all the output of one that failed. */
export function printResult({ stage, name, hasPassed, output, seconds }) {
  console.log(`${hasPassed ? "ok    " : "FAILED"} ${stage}: ${name} (${seconds} s)`);
  if (!hasPassed) console.log(output);
}

/** Every stage that failed, with its jobs that did, and the count of tests. */
export function summarize(results, seconds) {
  const failures = results.filter((result) => !result.hasPassed);
  const lines = [...new Set(failures.map(({ stage }) => stage))].map((stage) => {
    const names = failures.filter((failure) => failure.stage === stage).map(({ name }) => name);
    return `Failed in ${stage}: ${names.join(", ")}`;
  });
  const counts = results.map(countTests);
  const total = (outcome) => `${sum(counts.map((count) => count[outcome]))} ${outcome}`;
  return ["", ...lines, `${["passed", "failed", "skipped"].map(total).join(", ")} in ${seconds} s`].join(
    "\n",
  );
}

/** From the totals that Node and Cargo print. A linter counts as one test, and so does a crash. */
function countTests({ hasPassed, output }) {
  const text = stripVTControlCharacters(output);
  const count = (nodeWords, cargoWord) => {
    const totals = new RegExp(`^ℹ (?:${nodeWords}) (\\d+)$|^test result: .*?(\\d+) ${cargoWord}`, "gm");
    return sum(Array.from(text.matchAll(totals), ([, ofNode, ofCargo]) => Number(ofNode ?? ofCargo)));
  };
  return {
    passed: count("pass", "passed") || Number(hasPassed),
    failed: count("fail|cancelled", "failed") || Number(!hasPassed),
    skipped: count("skipped", "ignored"),
  };
}

function sum(numbers) {
  return numbers.reduce((total, number) => total + number, 0);
}
