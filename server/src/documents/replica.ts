// What the server has of one document. Its serial is the revision, and each change to it is a log entry.

import { randomInt } from "node:crypto";
import type { Document, SaveOptions } from "varve";
import type { Position } from "../../../js/protocol/messages.js";
import type { Entry, Held, Update, Write } from "../storage/store.js";
import type { Limits } from "../types.js";
import { type Edit, fullRefusal, type Initial } from "../work/edits.js";
import type { Job, JobArguments, JobName, JobResult } from "../work/jobs.js";
import type { Amendment } from "../work/packing.js";
import { Ring } from "./ring.js";
import { Runner, type RunnerServices } from "./runner.js";
import { StoredBytes } from "./stored-bytes.js";
import type { Allowance } from "./task.js";

/** The log is folded once it outweighs both this and the snapshot, so folding costs O(1) per byte written. */
const MIN_FOLD_BYTES = 128 * 1024;
/** About what an entry takes beside its change, in the database and in memory. */
const ENTRY_BYTES = { stored: 64, held: 400 };
/** How many editions that differ from the present one only in their names are remembered. */
const MAX_RENAMED = 100;

export class Replica {
  readonly ring: Ring;
  readonly runner: Runner;
  /** The revisions of rows that are damaged, but that the snapshot covers. */
  damaged: number[] = [];
  readonly #limits: Limits;
  readonly #storedBytes = new StoredBytes();
  #edition: number;
  #renamedEditions: number[] = [];
  /** Whether this server made the snapshot, and so has thinned it as far as it can. */
  #isPacked = false;
  #unstored: Write = { entries: [], receipts: [] };
  readonly #saves = new Map<string, Uint8Array>();

  /** Rejects with DamagedError unless all that is stored can be read. */
  static async open(stored: Update, allowance: Allowance, services: RunnerServices): Promise<Replica> {
    const replica = new Replica(stored.edition, allowance, services);
    try {
      await replica.#load(stored);
      return replica;
    } catch (error) {
      replica.runner.dropCopies();
      throw error;
    }
  }

  private constructor(edition: number, allowance: Allowance, services: RunnerServices) {
    this.ring = new Ring(services.settings.ringSize);
    this.runner = new Runner(this.#storedBytes, allowance, services);
    this.#limits = services.settings;
    this.#edition = edition;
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

  /** The memory that it takes. The ring and the log both end at the present, so the longer holds the other. */
  get bytes(): number {
    const { saveBytes, changeBytes, entryCount } = this.#storedBytes;
    let bytes = saveBytes + this.runner.bytes;
    for (const save of this.#saves.values()) bytes += save.length;
    const entries = Math.max(entryCount, this.position.revision - this.ring.startRevision);
    return bytes + Math.max(changeBytes, this.ring.bytes) + ENTRY_BYTES.held * entries;
  }

  get isFoldDue(): boolean {
    const { saveBytes, changeBytes, entryCount } = this.#storedBytes;
    const room = this.#limits.maxDocumentBytes - saveBytes;
    const logBytes = changeBytes + ENTRY_BYTES.stored * entryCount;
    return logBytes > Math.max(0, Math.min(room, Math.max(MIN_FOLD_BYTES, saveBytes)));
  }

  /** Whether all the versions of an edition are still kept, whatever their names. */
  keepsVersionsOf(edition: number): boolean {
    return edition === this.#edition || this.#renamedEditions.includes(edition);
  }

  /** Takes entries that another server has stored. */
  follow(entries: Entry[]): void {
    for (const entry of entries) this.#record(entry);
  }

  /** A change of over `maxRowBytes` is folded at once if it can be. Its row then holds only its stamp. */
  async takeWrite(maxRowBytes: number): Promise<Write> {
    const write = this.#unstored;
    const isOversized = ({ change }: Entry) => change.length > maxRowBytes;
    if (write.entries.some(isOversized)) {
      try {
        await this.fold();
        write.entries = write.entries.map((entry) =>
          isOversized(entry) ? { ...entry, change: new Uint8Array() } : entry,
        );
      } catch {
        // The fold that is now due will try again, and report why if it fails too.
      }
    }
    this.#unstored = { entries: [], receipts: [] };
    return write;
  }

  /** One that throws has changed nothing, and one that brings nothing new takes no revision. */
  async edit(edit: Edit, options?: { mustRun: boolean }): Promise<JobResult<"edit">> {
    if (this.#mayThinToFit) await this.fold();
    const isLimited = this.#isFull && edit[0] !== "releaseHiddenText";
    const job: Job = ["edit", edit, Date.now(), isLimited ? this.#limits.maxDocumentBytes : undefined];
    const edited = (await this.runner.run(job, options)) as JobResult<"edit">;
    if (edited) this.#append(edited);
    if (edited?.properties) this.#unstored.properties = edited.properties;
    return edited;
  }

  /** Does nothing unless the document is new. */
  async startWith(initial: Initial, options?: { mustRun: boolean }): Promise<void> {
    if (this.position.revision === 0) await this.edit(["start", initial, this.#limits.maxParts], options);
  }

  /** A copy for the application to change. Its change can then be given to `edit` with `mustRun`. */
  async forkToEdit(): Promise<Document> {
    if (this.#mayThinToFit) await this.fold();
    return this.runner.fork();
  }

  /** Makes a new snapshot, after the amendment if there is one, and thins the history if it would not fit. */
  async fold(amendment?: Amendment): Promise<void> {
    const { maxDocumentBytes } = this.#limits;
    if (this.#mayThinToFit && amendment) await this.fold();
    if (amendment?.type === "pin" && this.#isFull) throw fullRefusal(maxDocumentBytes);
    const { save, isThinned, forgetting } = await this.run("pack", maxDocumentBytes, amendment);
    if (!save) return;
    const isErasing = amendment?.type === "forget";
    // The ring's changes hold what was typed, however briefly.
    if (isErasing) this.ring.restartAt(this.position);
    if (forgetting) this.#append({ ...forgetting, landmark: false });
    this.#storedBytes.restartAt({ save, revision: this.position.revision });
    this.#isPacked = true;
    this.#unstored.fold = {
      snapshot: { ...this.position, save },
      keepFrom: this.ring.startRevision,
      isErasing: isErasing || this.#unstored.fold?.isErasing === true,
    };
    if (!amendment && !isThinned) return;
    this.#renamedEditions =
      isErasing || isThinned ? [] : [...this.#renamedEditions, this.#edition].slice(-MAX_RENAMED);
    this.#unstored.edition = this.#edition = randomStamp();
    this.#saves.clear();
  }

  /** The whole state, for clients. Those that come at one revision share it. */
  async save(options: SaveOptions): Promise<Uint8Array> {
    const key = JSON.stringify(options);
    const save = this.#saves.get(key) ?? (await this.run("save", options));
    this.#saves.set(key, save);
    return save;
  }

  /** Nothing may change the document until this settles. */
  run<Name extends Exclude<JobName, "edit">>(
    name: Name,
    ...args: JobArguments<Name>
  ): Promise<JobResult<Name>> {
    return this.runner.run([name, ...args] as unknown as Job) as Promise<JobResult<Name>>;
  }

  /** Keeps only what a connection needs to go on. */
  shrink(): void {
    this.runner.dropCopies();
    this.#saves.clear();
  }

  get #isFull(): boolean {
    return this.#storedBytes.saveBytes > this.#limits.maxDocumentBytes;
  }

  /** Whether it was stored too large, under another limit or release, and may fit once it is packed. */
  get #mayThinToFit(): boolean {
    return this.#isFull && !this.#isPacked;
  }

  async #load({ snapshot, entries }: Update): Promise<void> {
    const covered = entries.filter(({ revision }) => revision <= (snapshot?.revision ?? 0));
    const later = entries.slice(covered.length);
    if (snapshot) this.#storedBytes.restartAt({ save: snapshot.save, revision: snapshot.revision });
    for (const entry of later) this.#storedBytes.append(entry);
    this.damaged = await this.run("findDamagedRows", covered);

    // The snapshot holds these entries, so one that is damaged or missing only shortens the ring.
    const damaged = new Set(this.damaged);
    for (const entry of covered) {
      const follows = entry.revision === this.position.revision + 1;
      if (follows && entry.change.length > 0 && !damaged.has(entry.revision)) this.ring.push(entry);
      else this.ring.restartAt(entry);
    }
    if (snapshot && this.position.revision !== snapshot.revision) this.ring.restartAt(snapshot);
    for (const entry of later) this.ring.push(entry);
  }

  #append({ change, time, landmark }: Omit<Entry, keyof Position>): void {
    const entry = { revision: this.position.revision + 1, stamp: randomStamp(), time, landmark, change };
    this.#record(entry);
    this.#unstored.entries.push(entry);
  }

  #record(entry: Entry): void {
    this.#storedBytes.append(entry);
    this.ring.push(entry);
    if (this.#saves.size > 0) this.#saves.clear();
  }
}

export function randomStamp(): number {
  return randomInt(1, 2 ** 48);
}
