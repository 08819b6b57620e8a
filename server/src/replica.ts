// The server's copy of one document. Its serial is the revision, and each change to it is a log entry.

import { randomInt } from "node:crypto";
import { Document, type Patch } from "varve";
import type { Position } from "../../js/protocol/messages.js";
import { LIMITS } from "./limits.js";
import { Refusal } from "./refusal.js";
import { Ring } from "./ring.js";
import type { Entry, Snapshot, Update } from "./storage/store.js";
import type { Limits } from "./types.js";

/** The log is folded once it outweighs both this and the snapshot, so folding costs O(1) per byte written. */
const MIN_FOLD_BYTES = 128 * 1024;
/** About what a row takes beside its change. */
const ROW_BYTES = 64;

export class Replica {
  readonly doc: Document;
  readonly ring: Ring;
  readonly #limits: Limits;
  #snapshotBytes: number;
  #logBytes = 0;
  /** What the document has just reported. */
  #news: Uint8Array | undefined;
  #save: Uint8Array | undefined;

  constructor({ snapshot, entries }: Update, limits: Limits) {
    const options = { window: limits.ringSize, undoDepth: 0 };
    this.doc = snapshot ? Document.load(snapshot.save, options) : new Document("", options);
    this.ring = new Ring(limits.ringSize);
    this.#limits = limits;
    this.#snapshotBytes = snapshot?.save.length ?? 0;
    this.doc.subscribeChanges((change) => (this.#news = change), { remote: true });
    try {
      this.replay(entries);
    } catch (error) {
      this.doc.free();
      throw error;
    }
  }

  get position(): Position {
    return this.ring.position;
  }

  /** The whole state, for clients. Those that come at one revision share it. */
  get save(): Uint8Array {
    return (this.#save ??= this.doc.save());
  }

  get isFoldDue(): boolean {
    const room = this.#limits.maxDocumentBytes - this.#snapshotBytes;
    return this.#logBytes > Math.max(0, Math.min(room, Math.max(MIN_FOLD_BYTES, this.#snapshotBytes)));
  }

  /** Takes entries that are already stored, perhaps under a higher limit than today's. */
  replay(entries: Entry[]): void {
    this.doc.maxLength = LIMITS.maxDocumentLength.max;
    for (const entry of entries) {
      if (entry.revision <= this.doc.serial) {
        this.ring.push(entry);
        continue;
      }
      this.doc.receive(entry.change, { time: entry.time, wait: false });
      this.#record(entry);
    }
    this.doc.maxLength = this.#limits.maxDocumentLength;
    if (this.doc.serial !== this.position.revision) {
      throw new Error(`the log ends at revision ${this.position.revision} but replays to ${this.doc.serial}`);
    }
  }

  // Each edit returns the entry to store, or undefined if it brought nothing new.

  receive(change: Uint8Array, author: string | undefined): Entry | undefined {
    const time = Date.now();
    return this.#edit(
      () => this.doc.receive(change, { author, time, wait: false }),
      () => time,
    );
  }

  applyPatch(patch: Patch, base: number, author: string): Entry | undefined {
    this.doc.author = author;
    return this.#edit(() => this.doc.apply(patch, { base }));
  }

  /** Does nothing unless the document is new. */
  startWith(initial: string): Entry | undefined {
    if (this.doc.serial > 0) return undefined;
    // Made this way, the text has the same ids as in a client's own `new Document(initial)`.
    const source = new Document(initial);
    try {
      return this.#edit(() => this.doc.merge(source));
    } finally {
      source.free();
    }
  }

  /** The window is saved too, so that an HTTP edit can be rebased after a restart. */
  takeSnapshot(): Snapshot {
    // A document that is too large to save counts as full, and stays in its log.
    [this.#snapshotBytes, this.#logBytes] = [Infinity, 0];
    const save = this.doc.save({ window: true });
    this.#snapshotBytes = save.length;
    return { ...this.position, save };
  }

  #edit(body: () => void, time = () => this.doc.history.versions().at(-1)?.time ?? 0): Entry | undefined {
    const { maxDocumentBytes } = this.#limits;
    if (this.#snapshotBytes > maxDocumentBytes) {
      throw new Refusal("LIMIT_EXCEEDED", `the document takes over ${maxDocumentBytes} bytes of storage`);
    }
    this.#news = undefined;
    body();
    const change = this.#news;
    if (!change) return undefined;
    return this.#record({ revision: this.doc.serial, stamp: randomInt(1, 2 ** 48), time: time(), change });
  }

  #record(entry: Entry): Entry {
    this.ring.push(entry);
    this.#logBytes += entry.change.length + ROW_BYTES;
    this.#save = undefined;
    return entry;
  }
}
