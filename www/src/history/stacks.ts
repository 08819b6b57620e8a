// The picture of the history's stacks: a row for each, newest on top, like the layers of a lake bed.

import type { DocumentHistory } from "varve";
import { create, find } from "../dom.js";
import { count } from "../words.js";

/** More cells than this need the room of their gaps. The server's history, which a new browser adopts, has 100. */
const MOST_SPACED = 16;

export function drawStacks(
  history: DocumentHistory,
  current: number,
  choose: (serial: number) => void,
): void {
  const { period } = history;
  const slots = (className: string, size: number, cells: HTMLElement[]) => {
    const blanks = Array.from({ length: Math.max(0, size - cells.length) }, () =>
      create("i", { className: "empty" }),
    );
    return create("span", { className }, ...cells.reverse(), ...blanks);
  };
  const versionCell = (serial: number) =>
    create("i", {
      title: `Version ${serial}`,
      className: serial === current ? "current" : "",
      onclick: () => choose(serial),
    });

  const rows = history.stacks().map(({ edits, bombBay }, depth) => {
    const summary = `Stack ${depth + 1}: ${count(edits.length, "version")}, and ${bombBay.length} in the bomb bay`;
    const row = create(
      "div",
      { className: period > MOST_SPACED ? "stack dense" : "stack", role: "img", ariaLabel: summary },
      create("small", { title: "Changes in each version" }, `×${(period ** depth).toLocaleString()}`),
      slots("version", period, edits.map(versionCell)),
      slots(
        "bay",
        period - 1,
        bombBay.map((serial) => create("i", { title: `Change ${serial}` })),
      ),
    );
    row.style.setProperty("--layer", `var(--layer-${Math.min(depth, 4)})`);
    return row;
  });
  find("#stacks").replaceChildren(...rows);
}
