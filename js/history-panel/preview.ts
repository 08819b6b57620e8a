// A comparison, with the bar under it that steps from change to change.

import { button, create } from "../panels/dom.js";
import type { Change, Comparison } from "./comparison.js";
import type { Context } from "./context.js";
import { Outcome } from "./outcome.js";
import { Page } from "./page.js";
import type { Host } from "./view.js";
import { describe } from "./words.js";

export class Preview {
  readonly elements: HTMLElement[];
  readonly outcome: Outcome;
  readonly #context: Context;
  readonly #page: Page;
  readonly #position = create("span");
  readonly #description = create("span", { className: "description" });
  readonly #steps: HTMLElement[];
  readonly #restore: HTMLElement;
  #changes: Change[] = [];
  #index = 0;
  /** What to say if there are no changes to step through. */
  #whyNone = "";
  #canRestore = false;

  constructor(context: Context, host: Host) {
    const { strings } = context;
    this.#context = context;
    this.#page = new Page(context, (change) => this.#choose(this.#changes.indexOf(change)));
    this.outcome = new Outcome(context, host.source, (work) => host.attempt(work));
    const stepButton = (step: number, label: string) =>
      button("", () => this.#step(step), {
        className: step > 0 ? "down" : "up",
        ariaLabel: label,
        title: label,
      });
    this.#steps = [stepButton(-1, strings.previousChange), stepButton(1, strings.nextChange)];
    this.#restore = button(strings.restorePassage, () =>
      host.attempt(() => host.restore(this.outcome.chosen!, strings.passageRestored)),
    );
    const about = create("p", { ariaLive: "polite", ariaAtomic: "true" }, this.#position, this.#description);
    this.elements = [
      this.#page.element,
      this.outcome.element,
      create("footer", { part: "bar" }, ...this.#steps, about, this.#restore),
    ];
  }

  /** With `keepsPlace`, it is the same comparison brought up to date, so the reader stays where they are. */
  show(
    comparison: Comparison,
    { canRestore, keepsPlace }: { canRestore: boolean; keepsPlace: boolean },
  ): void {
    const [{ scrollTop }, { strings }] = [this.#page.element, this.#context];
    this.#changes = comparison.changes;
    this.#whyNone = comparison.haveSpansChanged ? strings.onlyComments : strings.noChanges;
    this.#canRestore = canRestore;
    this.#page.show(comparison);
    this.#page.element.scrollTop = keepsPlace ? scrollTop : 0;
    for (const step of this.#steps) step.ariaDisabled = String(this.#changes.length === 0);
    this.#choose(keepsPlace ? Math.max(0, Math.min(this.#index, this.#changes.length - 1)) : 0);
    if (!keepsPlace) this.scrollToChosen();
  }

  scrollToChosen(): void {
    const change = this.#changes[this.#index];
    if (change) this.#page.scrollTo(change);
  }

  #step(by: number): void {
    const { length } = this.#changes;
    if (length > 0) this.#choose((this.#index + by + length) % length);
    this.scrollToChosen();
  }

  #choose(index: number): void {
    const { strings, formats } = this.#context;
    const change = this.#changes[(this.#index = index)];
    // A change needs telling apart only from others.
    this.#page.mark(this.#changes.length > 1 ? change : undefined);
    const position = strings.position(formats.number(index + 1), formats.number(this.#changes.length));
    this.#position.textContent = `${change ? position : this.#whyNone} `;
    this.#description.replaceChildren(...(change ? describe(this.#context, change) : []));
    const passage = this.#canRestore ? change?.passage : undefined;
    this.#restore.hidden = passage === undefined;
    this.outcome.show(passage);
  }
}
