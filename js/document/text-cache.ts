import type { CoreDocument } from "../../pkg/varve.js";
import { Patch } from "../patch/patch.js";

/** Further behind than this, reading the whole text is as quick as catching up. */
const MAX_CATCH_UP = 64;

/** @internal A document's text as a string, so that reading it after a keystroke copies only the keystroke. */
export class TextCache {
  #text = "";
  /** The serial that the text belongs to. */
  #serial: number | undefined;

  read(core: CoreDocument): string {
    const serial = core.serial();
    if (serial === this.#serial && !core.hasUncommitted()) return this.#text;
    const isClose = this.#serial !== undefined && serial - this.#serial <= MAX_CATCH_UP;
    const patch = isClose ? core.patchSince(this.#serial as number) : undefined;
    const text = patch === undefined ? core.text() : Patch.parse(patch).applyUnchecked(this.#text);
    this.offer(core, text);
    return text;
  }

  /** Takes the document's present text, unless a rollback might still take it back. */
  offer(core: CoreDocument, text: string): void {
    if (core.hasUncommitted()) return;
    this.#text = text;
    this.#serial = core.serial();
  }

  clear(): void {
    this.#text = "";
    this.#serial = undefined;
  }
}
