// The size of the saved document, beside that of a plain copy of each version that it can restore.

import type { Document } from "varve";
import { find } from "../dom.js";
import { byteSize, count } from "../words.js";

export class Sizes {
  readonly #doc: Document;
  /** In UTF-8, by serial. A version never changes, so each is measured once. */
  #copySizes = new Map<number, number>();

  constructor(doc: Document) {
    this.#doc = doc;
  }

  draw(): void {
    const { history } = this.#doc;
    const sizeAt = (serial: number) =>
      this.#copySizes.get(serial) ?? new TextEncoder().encode(history.textAt(serial)).length;
    this.#copySizes = new Map(
      [...history.versions(), ...history.landmarks()].map(({ serial }) => [serial, sizeAt(serial)]),
    );
    const copies = [...this.#copySizes.values()].reduce((sum, size) => sum + size, 0);
    const stored = this.#doc.save().length;

    find("#copies-label").textContent = `Full copies of ${count(this.#copySizes.size, "version")}`;
    for (const [selector, size] of [
      ["#stored-size", stored],
      ["#copies-size", copies],
    ] as const) {
      const bar = find(selector);
      bar.textContent = byteSize(size);
      bar.style.setProperty("--share", String(size / Math.max(stored, copies)));
    }
  }
}
