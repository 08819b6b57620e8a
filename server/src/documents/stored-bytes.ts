// What it takes to open a document: its snapshot, and the entries since.

import { DamagedError } from "../refusal.js";
import type { Entry } from "../storage/store.js";
import type { Save } from "../work/copy.js";
import { weighSave, type Weight } from "../work/costs.js";

export class StoredBytes {
  #snapshot: Save = { save: undefined, revision: 0 };
  #snapshotWeight = weighSave(undefined);
  #entries: Entry[] = [];
  #changeBytes = 0;

  get snapshot(): Save {
    return this.#snapshot;
  }

  get revision(): number {
    return this.#snapshot.revision + this.#entries.length;
  }

  get saveBytes(): number {
    return this.#snapshot.save?.length ?? 0;
  }

  get entryCount(): number {
    return this.#entries.length;
  }

  get changeBytes(): number {
    return this.#changeBytes;
  }

  get snapshotMemory(): number {
    return this.#snapshotWeight.memory;
  }

  /** A guess, which needs no open copy. */
  get weight(): Weight {
    const { memory, saved } = this.#snapshotWeight;
    return { memory: memory + 2 * this.#changeBytes, saved: saved + this.#changeBytes, largestValue: 0 };
  }

  entriesAfter(revision = this.#snapshot.revision, maxCount = Infinity): Entry[] {
    const start = revision - this.#snapshot.revision;
    return this.#entries.slice(start, start + maxCount);
  }

  append(entry: Entry): void {
    if (entry.revision !== this.revision + 1)
      throw new DamagedError(`revision ${entry.revision} of the log follows ${this.revision}`);
    this.#entries.push(entry);
    this.#changeBytes += entry.change.length;
  }

  restartAt(snapshot: Save): void {
    [this.#snapshot, this.#entries, this.#changeBytes] = [snapshot, [], 0];
    this.#snapshotWeight = weighSave(snapshot.save);
  }
}
