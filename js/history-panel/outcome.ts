// What restoring a passage would make of the text, shown before the reader does it, with the choice to replace.

import { create, excerpt, scrollWithin } from "../panels/dom.js";
import { type Change, type Line, merge, placedDifferences, type PlacedDifference } from "./comparison.js";
import type { Context } from "./context.js";
import { drawLines } from "./draw-lines.js";
import type { Restorable, HistorySource } from "./history-source.js";

/** Trying it out costs a copy of the document, so it waits until the reader stops stepping. */
const DELAY_MS = 120;
const MOST_SHOWN = { units: 4000, replacedUnits: 60 };
/** Text that is this much longer than the passage is not taken for its replacement. */
const WRITING_ON = { times: 2, units: 40 };

/** The lines that would change, as they would be, and the text that would go. Undefined if nothing would change. */
type Trial = { lines: Line[]; gone: string; returned: string; summary: string } | undefined;

export class Outcome {
  readonly element: HTMLElement;
  readonly #context: Context;
  readonly #source: HistorySource;
  readonly #attempt: (work: () => void) => void;
  readonly #text: HTMLElement;
  readonly #replaces = create("input", { type: "checkbox" });
  readonly #replaced = create("span");
  readonly #choice = create("label", {}, this.#replaces, this.#replaced);
  #passage: Restorable | undefined;
  #trials: { keeping: Trial; replacing: Trial } | undefined;
  /** What the reader has ticked for this passage. */
  #wantsReplacing: boolean | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(context: Context, source: HistorySource, attempt: (work: () => void) => void) {
    const { result } = context.strings;
    this.#context = context;
    this.#source = source;
    this.#attempt = attempt;
    this.#text = create("div", {
      className: "result",
      part: "result",
      role: "region",
      tabIndex: 0,
      ariaLabel: result,
    });
    const title = create(
      "div",
      { className: "choice" },
      create("span", { ariaHidden: "true" }, result),
      this.#choice,
    );
    this.element = create("div", { className: "outcome", hidden: true }, title, this.#text);
    this.#replaces.onchange = () => {
      this.#wantsReplacing = this.#replaces.checked;
      attempt(() => (this.#trials ? this.#draw() : this.#try()));
    };
  }

  /** The passage, to be restored in the way that is shown. */
  get chosen(): Restorable | undefined {
    if (!this.#trials) this.#try();
    return this.#passage && { ...this.#passage, ...(this.#replaces.checked && { replace: true }) };
  }

  show(passage: Restorable | undefined): void {
    if (JSON.stringify(passage) !== JSON.stringify(this.#passage)) {
      this.#wantsReplacing = undefined;
      this.element.ariaBusy = "true";
    }
    this.#passage = passage;
    this.outdate();
    if (!passage) this.element.hidden = true;
  }

  /** For when the document has changed. */
  outdate(): void {
    this.close();
    this.#trials = undefined;
    if (this.#passage) this.#timer = setTimeout(() => this.#attempt(() => this.#try()), DELAY_MS);
  }

  close(): void {
    clearTimeout(this.#timer);
  }

  #try(): void {
    this.close();
    const passage = this.#passage;
    if (!passage) return;
    const [keeping, replacing] = [false, true].map((replace) =>
      tryOut(this.#source, { ...passage, replace }),
    );
    this.#trials = { keeping, replacing };
    this.#draw();
  }

  #draw(): void {
    const { strings } = this.#context;
    const { keeping, replacing } = this.#trials ?? {};
    const hasChoice = replacing !== undefined && replacing.summary !== keeping?.summary;
    const gone = replacing?.gone ?? "";
    this.#replaces.checked = hasChoice && (this.#wantsReplacing ?? isReplacement(replacing));
    this.#choice.hidden = !hasChoice;
    this.#replaced.textContent = gone
      ? strings.replaceText(excerpt(gone, MOST_SHOWN.replacedUnits) || "¶")
      : strings.replaceFormatting;

    const trial = this.#replaces.checked ? replacing : keeping;
    let first: HTMLElement | undefined;
    const note = (_: Change, element: HTMLElement) => void (first ??= element);
    this.#text.replaceChildren(
      trial ? drawLines(this.#context, trial.lines, note) : strings.nothingToRestore,
    );
    Object.assign(this.element, { hidden: !keeping && !replacing, ariaBusy: "false" });
    this.#text.scrollTop = 0;
    if (first) scrollWithin(this.#text, first, this.#text.clientHeight / 3);
  }
}

/** Whether what would go took the passage's place, and was not just written on from there, or on the line beside it. */
function isReplacement({ gone, returned }: NonNullable<Trial>): boolean {
  const isBesideLines = /^\r?\n|\n$/.test(returned) && !gone.includes("\n");
  const isWritingOn = gone.length > WRITING_ON.times * returned.length + WRITING_ON.units;
  return gone === "" || !(returned === "" || isBesideLines || isWritingOn);
}

function tryOut(source: HistorySource, passage: Restorable): Trial {
  const draft = source.doc.fork();
  try {
    const before = draft.serial;
    source.restore(passage, draft);
    if (draft.serial === before) return undefined;
    const pieces = placedDifferences(draft.history, before, draft.serial);
    const changed = pieces.filter(({ kind }) => kind !== "same");
    if (changed.length === 0) return undefined;
    const textOf = (wanted: PlacedDifference["kind"]) =>
      changed.flatMap(({ kind, text }) => (kind === wanted ? text : [])).join("");

    const shown = pieces.filter(({ kind }) => kind !== "deleted");
    const offsetOf = (index: number) =>
      pieces.slice(0, index).findLast(({ kind }) => kind !== "deleted")?.end ?? 0;
    const [from, to] = [offsetOf(pieces.indexOf(changed[0]!)), offsetOf(pieces.indexOf(changed.at(-1)!) + 1)];
    const skipped = from + 1 < to && draft.slice(from, to).startsWith("\n") ? 1 : 0;
    const blocks = draft.blocks(from + skipped, Math.min(to, from + MOST_SHOWN.units));
    const [first, last] = [blocks[0]!.start, blocks.at(-1)!.end];
    const inside = shown.flatMap((piece) => {
      const [start, end] = [Math.max(first, piece.start), Math.min(last, piece.end)];
      return start < end ? { ...piece, start, end } : [];
    });
    const summary = JSON.stringify([draft.length, changed.map(({ kind, text, to }) => [kind, text, to])]);
    return {
      lines: merge(inside, () => blocks).lines,
      gone: textOf("deleted"),
      returned: textOf("inserted"),
      summary,
    };
  } finally {
    draft.free();
  }
}
