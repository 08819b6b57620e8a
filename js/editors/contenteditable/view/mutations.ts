// What has changed in the editor's DOM, and whether the user's input accounts for all of it.

import type { UserInput } from "../../shared/user-input.js";

/** A script may answer each redrawing with its change again. Without a limit, the page would freeze. */
const MAX_REDRAWS_PER_TASK = 8;

interface Listener {
  /** Something other than the user's input has changed the DOM. */
  onTampering(): void;
  /** It keeps doing so, and its change is left on show until the editor next has work to do. */
  onGivingUp(): void;
}

export class Mutations {
  readonly #observer: MutationObserver;
  #records: MutationRecord[] = [];
  #isTampered = false;
  #redraws = 0;

  constructor(element: HTMLElement, input: UserInput, listener: Listener) {
    this.#observer = new MutationObserver((records) => {
      this.#records = this.#records.concat(records);
      if (input.isUnderWay) return;
      this.#isTampered = true;
      if (this.#redraws++ === 0) setTimeout(() => (this.#redraws = 0));
      if (this.#redraws <= MAX_REDRAWS_PER_TASK) listener.onTampering();
      else listener.onGivingUp();
    });
    this.#observer.observe(element, { childList: true, characterData: true, subtree: true });
  }

  /** Whether a script has changed the DOM in this very task. */
  get isJustTampered(): boolean {
    return this.#redraws > 0;
  }

  /** The changes since the last call, and whether any is known not to be the user's. */
  take(): { records: MutationRecord[]; isTampered: boolean } {
    const records = this.#records.splice(0).concat(this.#observer.takeRecords());
    const isTampered = this.#isTampered;
    this.#isTampered = false;
    return { records, isTampered };
  }

  /** Call it after drawing. */
  ignoreOwn(): void {
    this.#observer.takeRecords();
  }

  /** Call it at an input event, so that the changes made for it do not pass for tampering. */
  keepAsInput(): void {
    this.#records = this.#records.concat(this.#observer.takeRecords());
  }

  dispose(): void {
    this.#observer.disconnect();
  }
}
