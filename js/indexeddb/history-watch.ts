import type { Document } from "../api.js";

/** Notices the two changes to a history that a log cannot express: a pin, and adopting another's history. */
export class HistoryWatch {
  readonly #doc: Document;
  /** The serial that the changes counted so far account for. Adoption jumps past it. */
  #serial: number;
  #pins: string;
  #isStale = false;

  constructor(doc: Document) {
    this.#doc = doc;
    this.#serial = doc.serial;
    this.#pins = describePins(doc);
  }

  countChange(): void {
    this.#serial++;
  }

  /** Runs a merge of the stored snapshot, whose history needs no storing if the document adopts it. */
  ignoring(merge: () => void): void {
    const wasStale = this.needsSnapshot();
    merge();
    this.needsSnapshot();
    this.#isStale = wasStale;
  }

  /** Once true, it stays so until `markStored`. */
  needsSnapshot(): boolean {
    const [serial, pins] = [this.#doc.serial, describePins(this.#doc)];
    this.#isStale ||= serial !== this.#serial || pins !== this.#pins;
    [this.#serial, this.#pins] = [serial, pins];
    return this.#isStale;
  }

  markStored(): void {
    this.#isStale = false;
  }
}

function describePins(doc: Document): string {
  const pinned = doc.history.versions().filter(({ label }) => label !== undefined);
  return JSON.stringify(pinned.map(({ serial, label }) => [serial, label]));
}
