// The picture of the history's stacks: a row for each, newest on top, like the layers of a lake bed.

import type { DocumentHistory } from "varve";
import { create, find } from "../dom.js";
import { count } from "../words.js";

export function drawStacks(history: DocumentHistory): void {
  const { period } = history;
  const slots = (className: string, size: number, serials: number[]) => {
    const cells = serials.toReversed().map((serial) => create("i", { title: `After change ${serial}` }));
    while (cells.length < size) cells.push(create("i", { className: "empty" }));
    return create("span", { className }, ...cells);
  };

  const rows = history.stacks().map(({ edits, bombBay }, depth) => {
    const summary = `Stack ${depth + 1}: ${count(edits.length, "version")}, and ${bombBay.length} in the bomb bay`;
    const row = create(
      "div",
      { className: "stack", role: "img", ariaLabel: summary },
      create("small", { title: "Changes in each version" }, `×${(period ** depth).toLocaleString()}`),
      slots("version", period, edits),
      slots("bay", period - 1, bombBay),
    );
    row.style.setProperty("--layer", `var(--layer-${Math.min(depth, 3)})`);
    return row;
  });
  find("#stacks").replaceChildren(...rows);
}
