import { create } from "./dom.js";
import type { CommonStrings } from "./strings.js";

export type Emit = (type: string, detail: object) => void;

/** Tells the reader what came of an action, aloud too. */
export class Status {
  readonly element = create("p", { className: "status", part: "status", role: "status" });
  readonly #strings: CommonStrings;
  readonly #emit: Emit;

  constructor(strings: CommonStrings, emit: Emit) {
    this.#strings = strings;
    this.#emit = emit;
  }

  /** A message stays until the reader does something else in the panel. */
  clearOnUseOf(panel: HTMLElement): void {
    for (const type of ["click", "keydown"]) panel.addEventListener(type, () => this.say(""), true);
  }

  say(message: string, isError = false): void {
    this.element.textContent = message;
    this.element.classList.toggle("error", isError);
  }

  fail(error: unknown): void {
    this.say(this.#strings.failed(error instanceof Error ? error.message : String(error)), true);
    this.#emit("varve-error", { error });
  }

  attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.fail(error);
    }
  }
}
