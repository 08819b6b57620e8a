// A comparison, with the bar under it that steps from change to change.

import { type Change, type Comparison, passageOf } from "./comparison.js";
import { type Context, inColorOf } from "./context.js";
import { button, create, excerpt } from "./dom.js";
import { Page } from "./page.js";
import type { Restorable } from "./source.js";

/** How much of a change is put into words. */
const MOST_DESCRIBED = { stretches: 4, units: 80 };

export class Preview {
  readonly elements: HTMLElement[];
  readonly #context: Context;
  readonly #page: Page;
  readonly #position = create("span");
  readonly #description = create("span", { className: "description" });
  readonly #steps: HTMLElement[];
  readonly #restore: HTMLElement;
  #changes: Change[] = [];
  #index = 0;
  /** The serial of the present, or undefined if nothing may be restored. */
  #present: number | undefined;

  constructor(context: Context, onRestore: (passage: Restorable) => void) {
    const { strings } = context;
    this.#context = context;
    this.#page = new Page(context, (change) => this.#choose(this.#changes.indexOf(change)));
    const stepButton = (step: number, label: string) =>
      button("", () => this.#step(step), {
        className: step > 0 ? "down" : "up",
        ariaLabel: label,
        title: label,
      });
    this.#steps = [stepButton(-1, strings.previousChange), stepButton(1, strings.nextChange)];
    this.#restore = button(strings.restorePassage, () => onRestore(this.#passage()!));
    const about = create("p", { ariaLive: "polite", ariaAtomic: "true" }, this.#position, this.#description);
    this.elements = [
      this.#page.element,
      create("footer", { part: "bar" }, ...this.#steps, about, this.#restore),
    ];
  }

  /** With `keepsPlace`, it is the same comparison brought up to date, so the reader stays where they are. */
  show(comparison: Comparison, present: number | undefined, keepsPlace: boolean): void {
    const { scrollTop } = this.#page.element;
    this.#changes = comparison.changes;
    this.#present = present;
    this.#page.show(comparison);
    this.#page.element.scrollTop = keepsPlace ? scrollTop : 0;
    for (const step of this.#steps) step.ariaDisabled = String(this.#changes.length === 0);
    this.#choose(keepsPlace ? Math.max(0, Math.min(this.#index, this.#changes.length - 1)) : 0);
    if (!keepsPlace) this.#step(0);
  }

  #step(by: number): void {
    const { length } = this.#changes;
    if (length === 0) return;
    this.#choose((this.#index + by + length) % length);
    this.#page.scrollTo(this.#changes[this.#index]!);
  }

  #choose(index: number): void {
    const { strings, formats } = this.#context;
    const change = this.#changes[(this.#index = index)];
    // A change needs telling apart only from others.
    this.#page.mark(this.#changes.length > 1 ? change : undefined);
    const position = strings.position(formats.number(index + 1), formats.number(this.#changes.length));
    this.#position.textContent = `${change ? position : strings.noChanges} `;
    this.#description.replaceChildren(...(change ? describe(this.#context, change) : []));
    this.#restore.hidden = this.#passage() === undefined;
  }

  #passage(): Restorable | undefined {
    const change = this.#changes[this.#index];
    return change && this.#present !== undefined ? passageOf(change, this.#present) : undefined;
  }
}

/** In words, for those who cannot see the colours, and to name the authors. */
function describe(context: Context, { stretches }: Change): HTMLElement[] {
  const { strings } = context;
  const joined: Change["stretches"] = [];
  for (const stretch of stretches) {
    const last = joined.at(-1);
    if (last?.kind === stretch.kind && last.author === stretch.author) last.text += stretch.text;
    else joined.push({ ...stretch });
  }
  return joined.slice(0, MOST_DESCRIBED.stretches).map(({ kind, author, text }) => {
    const words = excerpt(text, MOST_DESCRIBED.units) || (/[\r\n]/.test(text) ? "¶" : " ");
    if (kind !== "inserted" && kind !== "deleted") return create("span", {}, `${strings.formatted(words)} `);
    const sentence = strings[kind](author, words);
    return inColorOf(context, author, create("span", { className: "author" }, `${sentence} `));
  });
}
