// The changes to a history that a log cannot express: naming and forgetting versions, and adopting another's history.
// They are stored as a snapshot.

import type { Document } from "../api.js";
import { listPins, type Pin, repeatAmendments } from "./amendments.js";

/** How a tab's history has come to differ from the stored one. */
export interface Amendments {
  /** The stored edition that it has all of. */
  edition: number;
  /** Its pins as they were when it last stored them. */
  storedPins: Pin[];
  /** Whether it has forgotten or thinned versions since. */
  hasDropped: boolean;
}

export interface SnapshotPlan {
  /** This tab's own document. Without it, the stored one is to be saved after `amend`. */
  save?: Uint8Array;
  amend?(stored: Document): void;
  edition: number;
  hasDropped: boolean;
  /** Call it once the snapshot is stored. */
  confirm(): void;
}

export class HistoryWatch {
  readonly #doc: Document;
  #state: Amendments;
  /** The serial that the changes counted so far account for. Adoption jumps past it. */
  #serial: number;
  /** How many amendments and adoptions there have been, and how many of them are stored. */
  #count: number;
  #storedCount = 0;
  /** No version that it has dropped is younger than this. */
  #droppedUpTo = 0;

  /** With more than an edition, the document starts with amendments to store. */
  constructor(
    doc: Document,
    { edition, storedPins, hasDropped = false }: Partial<Amendments> & { edition: number },
  ) {
    this.#doc = doc;
    this.#serial = doc.serial;
    this.#state = { edition, storedPins: storedPins ?? listPins(doc), hasDropped };
    this.#count = storedPins ? 1 : 0;
    if (hasDropped) this.#noteDrop();
  }

  /** Undefined if there is nothing to store, or no document left to store it from. */
  get amendments(): Amendments | undefined {
    if (this.#doc.failure) return undefined;
    if (this.#doc.serial !== this.#serial) this.#count++;
    this.#serial = this.#doc.serial;
    return this.#count > this.#storedCount ? this.#state : undefined;
  }

  countChange(): void {
    this.#serial++;
  }

  noteAmendment({ hasDropped }: { hasDropped: boolean }): void {
    this.#count++;
    if (hasDropped) this.#noteDrop();
  }

  #noteDrop(): void {
    this.#state = { ...this.#state, hasDropped: true };
    // A history may be ahead of the clock.
    this.#droppedUpTo = Math.max(Date.now(), this.#doc.history.versions().at(-1)?.time ?? 0);
  }

  /** Runs a merge of the stored snapshot, whose history needs no storing if the document adopts it. */
  ignoring(merge: () => void): void {
    const isAmended = this.amendments !== undefined;
    merge();
    this.#serial = this.#doc.serial;
    if (!isAmended) this.#state = { ...this.#state, storedPins: listPins(this.#doc) };
  }

  /** Call it when the document holds just what is stored. Undefined if the history needs no snapshot. */
  planSnapshot(storedEdition: number): SnapshotPlan | undefined {
    const { amendments } = this;
    if (!amendments) return undefined;
    const [doc, count, pins] = [this.#doc, this.#count, listPins(this.#doc)];
    // Once another tab has named or forgotten versions, this one's snapshot would undo that.
    const isCurrent = amendments.edition === storedEdition;
    const edition = storedEdition + 1;
    return {
      ...(isCurrent
        ? { save: doc.save() }
        : { amend: (stored) => repeatAmendments(doc, stored, amendments, this.#droppedUpTo) }),
      edition,
      hasDropped: amendments.hasDropped,
      confirm: () => {
        this.#storedCount = count;
        this.#state = {
          edition: isCurrent ? edition : amendments.edition,
          storedPins: pins,
          hasDropped: this.#count > count && this.#state.hasDropped,
        };
      },
    };
  }
}
