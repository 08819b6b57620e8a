// Results as the rows of a Markdown table, printed as they come.

export class Report {
  rows = [];

  constructor() {
    console.log("\n| Work | Input | Varve | Against | Ratio | Target | |\n|---|---|--:|---|--:|--:|---|");
  }

  /** `against` is `{ name: figure }`, and the best of them counts. Without a `target` the row only informs. */
  add({ work, input, unit = "ms", varve, against, target, isPeer = true }) {
    const ratio = varve / Math.min(...Object.values(against));
    const isMissed = target !== undefined && !(ratio <= target);
    this.rows.push({ work, input, ratio, target, isMissed, isPeer });
    const others = Object.entries(against).map(([name, figure]) => `${name} ${format(figure, unit)}`);
    const verdict = target === undefined ? ["", ""] : [`${target}×`, isMissed ? "**missed**" : "met"];
    const cells = [work, input, format(varve, unit), others.join(", "), `${digits(ratio, 2)}×`, ...verdict];
    console.log(`| ${cells.join(" | ")} |`);
  }

  finish() {
    const targets = this.rows.filter((row) => row.target !== undefined);
    const missed = targets.filter((row) => row.isMissed);
    console.log(`\n${targets.length - missed.length} of ${targets.length} targets met.`);
    for (const { work, input } of missed) console.log(`Missed: ${work}, ${input}`);
  }
}

const UNITS = { ms: 1, ns: 1, kB: 1e3, MB: 1e6, "%": 1, "": 1 };

/** Sizes are given in bytes. */
function format(figure, unit) {
  return `${digits(figure / UNITS[unit], 3)} ${unit}`.trim();
}

function digits(number, count) {
  return number.toLocaleString("en", {
    maximumSignificantDigits: Math.max(count, String(Math.floor(number)).length),
  });
}
