// The server's copy of one document. Its serial is the revision, and each change to it is a log entry.

import { randomInt } from "node:crypto";
import { type BlockInput, Document, type Patch, type SaveOptions, VarveError } from "varve";
import type { Batch, Position } from "../../../js/protocol/messages.js";
import { LIMITS } from "../limits.js";
import { isBadInput, Refusal } from "../refusal.js";
import type { Entry, Held, Update, Write } from "../storage/store.js";
import type { Limits } from "../types.js";
import type { Background } from "../work/background.js";
import { withDraft } from "../work/content.js";
import {
  type JobArguments,
  type JobName,
  type JobResult,
  openSave,
  replayEntry,
  runJob,
} from "../work/jobs.js";
import { type Amendment, latestTime } from "../work/packing.js";
import { Ring } from "./ring.js";

/** The log is folded once it outweighs both this and the snapshot, so folding costs O(1) per byte written. */
const MIN_FOLD_BYTES = 128 * 1024;
/** About what a row takes beside its change. */
const ROW_BYTES = 64;
/** A job on more units and bytes than this would hold up other documents for tens of milliseconds. */
const MAX_FOREGROUND_WEIGHT = 250_000;

/** How many editions that differ from the present one only in their names are remembered. */
const MAX_RENAMED = 100;

type News = { change: Uint8Array; isAmended: boolean };

export class Replica {
  readonly ring: Ring;
  /** The revisions of rows that are damaged, but that the snapshot covers. */
  readonly damaged: number[] = [];
  readonly #limits: Limits;
  readonly #background: Background;
  #doc: Document;
  #edition: number;
  #renamedEditions: number[] = [];
  #snapshot: Uint8Array | undefined;
  /** The entries since the snapshot. */
  #log: Entry[] = [];
  #logBytes = 0;
  /** Whether this server made the snapshot, and so has thinned it as far as it can. */
  #isPacked = false;
  #unstored: Write = { entries: [], receipts: [] };
  /** What the document has just reported. */
  #news: News | undefined;
  readonly #saves = new Map<string, Uint8Array>();

  constructor({ snapshot, entries, edition }: Update, limits: Limits, background: Background) {
    this.ring = new Ring(limits.ringSize);
    this.#limits = limits;
    this.#background = background;
    this.#edition = edition;
    this.#snapshot = snapshot?.save;
    this.#doc = this.#openSnapshot();
    try {
      const covered = entries.filter(({ revision }) => revision <= (snapshot?.revision ?? 0));
      if (snapshot) this.#fillRing(covered, snapshot);
      this.replay(entries.slice(covered.length));
    } catch (error) {
      this.#doc.free();
      throw error;
    }
  }

  /** For reading. Every change goes through the methods here. */
  get doc(): Document {
    return this.#doc;
  }

  get position(): Position {
    return this.ring.position;
  }

  get held(): Held {
    const { revision, stamp } = this.position;
    return { revision, stamp, edition: this.#edition };
  }

  /** What has been done since the last `takeWrite`. */
  get unstored(): Write {
    return this.#unstored;
  }

  get isFoldDue(): boolean {
    const snapshotBytes = this.#snapshot?.length ?? 0;
    const room = this.#limits.maxDocumentBytes - snapshotBytes;
    return this.#logBytes > Math.max(0, Math.min(room, Math.max(MIN_FOLD_BYTES, snapshotBytes)));
  }

  /** Whether it was stored too large, under another limit or release, and may fit once it is packed. */
  get mayThinToFit(): boolean {
    return this.#isFull && !this.#isPacked;
  }

  /** Whether all the versions of an edition are still kept, whatever their names. */
  keepsVersionsOf(edition: number): boolean {
    return edition === this.#edition || this.#renamedEditions.includes(edition);
  }

  /** Takes entries that are already stored, perhaps under a higher limit than today's. */
  replay(entries: Entry[]): void {
    if (entries.length > 0) this.#doc.maxLength = LIMITS.maxDocumentLength.max;
    for (const entry of entries) {
      replayEntry(this.#doc, entry);
      if (this.#doc.serial !== entry.revision) {
        throw new VarveError(
          "DAMAGED",
          `revision ${entry.revision} of the log replays as ${this.#doc.serial}`,
        );
      }
      this.#record(entry);
    }
    if (entries.length > 0) this.#doc.maxLength = this.#limits.maxDocumentLength;
  }

  takeWrite(): Write {
    const write = this.#unstored;
    this.#unstored = { entries: [], receipts: [] };
    return write;
  }

  // An edit that throws has changed nothing, and one that brings nothing new takes no revision.

  /** `age` is as in a batch. Returns whether the server added something to the change, which its sender then lacks. */
  receive(
    change: Uint8Array,
    author: string | undefined,
    { landmark = false, age }: Pick<Batch, "landmark" | "age"> = {},
  ): boolean {
    const time = Date.now();
    // The empty document is no version to come back for.
    landmark &&= this.#doc.serial > 0;
    const offline = age && { from: Math.max(0, time - age[0]), to: Math.max(0, time - age[1]) };
    const news = this.#edit((doc) =>
      doc.receive(change, { author, time, landmark, offline, wait: false, strict: true }),
    );
    if (news) this.#append({ change: news.change, time, landmark });
    return news?.isAmended ?? false;
  }

  applyPatch(patch: Patch, base: number, author: string): void {
    const news = this.#edit((doc) => {
      doc.author = author;
      doc.apply(patch, { base });
    });
    if (news) this.#append({ change: news.change, time: latestTime(this.#doc), landmark: false });
  }

  /** Does nothing unless the document is new. */
  startWith(initial: string | readonly BlockInput[] | Uint8Array): void {
    if (this.#doc.serial > 0) return;
    // Made this way, the text has the same ids as in a client's own `new Document(initial)`.
    const source = initial instanceof Uint8Array ? Document.load(initial) : new Document(initial);
    try {
      const change = source.changeFor(this.#doc);
      if (change) this.receive(change, undefined);
    } finally {
      source.free();
    }
  }

  /**
   * Text that was deleted, brought back and deleted again is in every save, since a merge might show it. Forgetting no
   * version at all lets a save without history leave the text out. An undo brings it along.
   */
  releaseHiddenText(): void {
    const change = withDraft(this.#doc, "", (draft) => {
      draft.doc.history.forget({ before: 0 });
      return draft.takeChange();
    });
    if (!change) return;
    const entry = { change, time: Date.now(), landmark: false };
    this.#doc.receive(change, { time: entry.time });
    this.#append(entry);
  }

  /** Makes a new snapshot, after the amendment if there is one, and thins the history if it would not fit. */
  async fold(amendment?: Amendment): Promise<void> {
    if (amendment?.type === "pin" && this.#isFull) throw this.#fullRefusal();
    const isElsewhere = this.#isHeavy(0);
    const { save, isThinned, forgetting } = await this.run("pack", [
      this.#limits.maxDocumentBytes,
      amendment,
    ]);
    if (!save) return;
    const isErasing = amendment?.type === "forget";
    // The ring's changes hold what was typed, however briefly.
    if (isErasing) this.ring.restartAt(this.position);
    if (forgetting) this.#append({ ...forgetting, landmark: false });
    [this.#snapshot, this.#log, this.#logBytes, this.#isPacked] = [save, [], 0, true];
    this.#unstored.fold = {
      snapshot: { ...this.position, save },
      keepFrom: this.ring.startRevision,
      isErasing,
    };
    if (!amendment && !isThinned) return;
    this.#renamedEditions =
      isErasing || isThinned ? [] : [...this.#renamedEditions, this.#edition].slice(-MAX_RENAMED);
    this.#unstored.edition = this.#edition = randomStamp();
    this.#saves.clear();
    if (!isElsewhere) return;
    this.#doc.free();
    this.#doc = this.#openSnapshot();
  }

  /** The whole state, for clients. Those that come at one revision share it. */
  async save(options: SaveOptions): Promise<Uint8Array> {
    const key = JSON.stringify(options);
    const save = this.#saves.get(key) ?? (await this.run("save", [options]));
    this.#saves.set(key, save);
    return save;
  }

  /** Nothing may change the document until this settles. `inputWeight` is the size of what the job brings with it. */
  async run<Name extends JobName>(
    name: Name,
    args: JobArguments<Name>,
    inputWeight = 0,
  ): Promise<JobResult<Name>> {
    if (!this.#isHeavy(inputWeight)) return runJob(this.#doc, name, args);
    const { ringSize, keepLandmarks, maxDocumentLength: maxLength } = this.#limits;
    const kept = { ringSize, keepLandmarks };
    return this.#background.run({ save: this.#snapshot, entries: this.#log, kept, maxLength }, name, args);
  }

  get #isFull(): boolean {
    return (this.#snapshot?.length ?? 0) > this.#limits.maxDocumentBytes;
  }

  #isHeavy(inputWeight: number): boolean {
    return (
      this.#doc.length + (this.#snapshot?.length ?? 0) + this.#logBytes + inputWeight > MAX_FOREGROUND_WEIGHT
    );
  }

  #openSnapshot(): Document {
    const doc = openSave(this.#snapshot, this.#limits);
    doc.maxLength = this.#limits.maxDocumentLength;
    doc.subscribeChanges((change, { amended = false }) => (this.#news = { change, isAmended: amended }), {
      remote: true,
    });
    return doc;
  }

  /** The snapshot holds these entries, so one that is damaged or missing only shortens the ring. */
  #fillRing(entries: Entry[], end: Position): void {
    for (const entry of entries) {
      if (entry.revision !== this.position.revision + 1 || entry.change.length === 0)
        this.ring.restartAt(entry);
      else if (isIntact(this.#doc, entry)) this.ring.push(entry);
      else {
        this.damaged.push(entry.revision);
        this.ring.restartAt(entry);
      }
    }
    if (this.position.revision !== end.revision) this.ring.restartAt(end);
    if (this.#doc.serial !== end.revision) {
      throw new VarveError(
        "DAMAGED",
        `the snapshot of revision ${end.revision} is at serial ${this.#doc.serial}`,
      );
    }
  }

  /** Returns what was new. */
  #edit(body: (doc: Document) => void): News | undefined {
    if (this.#isFull && !this.#wouldShrink(body)) throw this.#fullRefusal();
    this.#news = undefined;
    body(this.#doc);
    return this.#news;
  }

  /** True also if it would do nothing. Deleting must not be a cover for adding more than goes. */
  #wouldShrink(body: (doc: Document) => void): boolean {
    return withDraft(this.#doc, "", (draft) => {
      body(draft.doc);
      const [change, removed] = [draft.takeChange(), this.#doc.length - draft.doc.length];
      return !change || (removed > 0 && change.length < MIN_FOLD_BYTES + ROW_BYTES * removed);
    });
  }

  #fullRefusal(): Refusal {
    return new Refusal(
      "LIMIT_EXCEEDED",
      `the document takes over ${this.#limits.maxDocumentBytes} bytes of storage; delete text, or unpin versions`,
    );
  }

  #append({ change, time, landmark }: Omit<Entry, keyof Position>): void {
    const entry = { revision: this.position.revision + 1, stamp: randomStamp(), time, landmark, change };
    this.#record(entry);
    this.#unstored.entries.push(entry);
  }

  #record(entry: Entry): void {
    this.ring.push(entry);
    this.#log.push(entry);
    this.#logBytes += entry.change.length + ROW_BYTES;
    if (this.#saves.size > 0) this.#saves.clear();
  }
}

export function randomStamp(): number {
  return randomInt(1, 2 ** 48);
}

function isIntact(doc: Document, { change }: Entry): boolean {
  try {
    return doc.contains(change);
  } catch (error) {
    if (isBadInput(error)) return false;
    throw error;
  }
}
