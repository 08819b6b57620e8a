import type { Position } from "../../js/protocol/messages.js";
import type { Entry } from "./storage/store.js";

const MAX_BYTES = 8 * 2 ** 20;

/** A document's latest entries, from which a returning client gets just what it missed. */
export class Ring {
  readonly #size: number;
  readonly #entries: Entry[] = [];
  #bytes = 0;

  constructor(size: number) {
    this.#size = size;
  }

  get position(): Position {
    const { revision = 0, stamp = 0 } = this.#entries.at(-1) ?? {};
    return { revision, stamp };
  }

  get oldestRevision(): number {
    return this.#entries[0]?.revision ?? 0;
  }

  /** One more than the size is kept, since a client that is that far behind shows its stamp. */
  push(entry: Entry): void {
    const entries = this.#entries;
    entries.push(entry);
    this.#bytes += entry.change.length;
    while (entries.length > this.#size + 1 || (entries.length > 1 && this.#bytes > MAX_BYTES)) {
      this.#bytes -= entries.shift()?.change.length ?? 0;
    }
  }

  /** Undefined if the position is too old, or was never in this log. */
  after({ revision, stamp }: Position): Entry[] | undefined {
    if (revision === 0 && this.oldestRevision <= 1) return [...this.#entries];
    const index = revision - this.oldestRevision;
    return this.#entries[index]?.stamp === stamp ? this.#entries.slice(index + 1) : undefined;
  }
}
