// Running a document's jobs where they hold up no other document: short ones on the main thread, the rest on another.
//
// The stored bytes are the document. An open copy of it, here or on a thread, only saves time, and catches up from the
// bytes before each job. So a copy can be dropped at any time: for its memory, after a trap, or to take back an edit.

import { setImmediate } from "node:timers/promises";
import { type Document, VarveError } from "varve";
import type { Memory } from "../memory.js";
import type { Metrics } from "../metrics.js";
import { describeFault, isBadInput, Refusal } from "../refusal.js";
import type { Settings } from "../settings.js";
import type { Entry } from "../storage/store.js";
import { MAX_BUSY_MS } from "../timers.js";
import { Copy, type Size } from "../work/copy.js";
import {
  costOf,
  costOfChange,
  MAX_SHARED_MEMORY,
  MAX_TINY_MEMORY,
  MAX_UNMEASURED_MEMORY,
  type Weight,
} from "../work/costs.js";
import { type Job, runJob } from "../work/jobs.js";
import type { MainThread } from "../work/main-thread.js";
import { BRIEF_MS } from "../work/slots.js";
import type { Thread } from "../work/thread.js";
import type { Threads } from "../work/threads.js";
import type { StoredBytes } from "./stored-bytes.js";
import { type Allowance, Postponed } from "./task.js";

export interface RunnerServices {
  settings: Settings;
  memory: Memory;
  mainThread: MainThread;
  threads: Threads;
  metrics: Metrics;
}

/** A thread that holds over twice its document, and this much more, is worth starting afresh. */
const SLACK_BYTES = 64 * 2 ** 20;

export class Runner {
  readonly #storedBytes: StoredBytes;
  readonly #allowance: Allowance;
  readonly #services: RunnerServices;
  #copy: Copy | undefined;
  #thread: Thread | undefined;
  /** Undefined unless the thread has a copy of this document. */
  #threadRevision: number | undefined;
  /** As a copy last measured it. */
  #size: Size | undefined;
  /** A document that has ended the main thread's core once is kept off it. */
  #hasTrapped = false;

  constructor(storedBytes: StoredBytes, allowance: Allowance, services: RunnerServices) {
    this.#storedBytes = storedBytes;
    this.#allowance = allowance;
    this.#services = services;
  }

  get bytes(): number {
    return (this.#copy?.bytes ?? 0) + (this.#thread?.bytes ?? 0);
  }

  /** Whether even its keystrokes need a thread. */
  get isLarge(): boolean {
    if (this.#hasTrapped || this.#weight.memory > MAX_SHARED_MEMORY) return true;
    return !this.#storedBytes
      .entriesAfter(this.#usableCopy?.doc.serial)
      .every((entry) => this.#isShort(entry));
  }

  /** One at a time. Unless it `mustRun`, it throws Postponed if the turn does not allow what the job needs. */
  async run(job: Job, { mustRun = false } = {}): Promise<unknown> {
    try {
      if (this.#mayRunHere(job)) {
        const current = this.#usableCopy;
        if (current?.doc.serial === this.#storedBytes.revision) return this.#runHere(current, job);
        // Catching up measures the document, which may turn out to be large.
        const copy = await this.#catchUp((entry) => this.#isShort(entry), mustRun);
        if (copy && !copy.doc.failure && this.#mayRunHere(job)) return this.#runHere(copy, job);
      }
    } catch (error) {
      if (!(error instanceof VarveError && error.isFatal)) throw error;
      this.#noteTrap(error);
    }
    return this.#runOnThread(job, mustRun);
  }

  /** For the application, whose code runs on the main thread however large the document is. */
  async fork(): Promise<Document> {
    return ((await this.#catchUp(() => true, false)) as Copy).doc.fork();
  }

  /** Call it after each turn. It gives the thread back unless the next keystroke needs it. */
  rest(): void {
    if (!this.#thread) return;
    const isBloated = this.#thread.bytes > 2 * this.#weight.memory + SLACK_BYTES;
    if (!this.isLarge || (isBloated && this.bytes > this.#services.memory.spare)) this.#dropThread();
  }

  dropCopies(): void {
    this.#dropCopy();
    this.#dropThread();
  }

  get #weight(): Weight {
    const { memory, saved } = this.#storedBytes.weight;
    return {
      memory: Math.max(memory, this.#size?.memory ?? 0),
      saved,
      largestValue: this.#size?.largestValue ?? 0,
    };
  }

  /** A trap in any document ends the copies of all. */
  get #usableCopy(): Copy | undefined {
    return this.#copy?.doc.failure ? undefined : this.#copy;
  }

  #isShort({ change }: Entry): boolean {
    const weight = this.#weight;
    return weight.memory <= MAX_SHARED_MEMORY && costOfChange(change, weight).time !== "long";
  }

  #mayRunHere(job: Job): boolean {
    if (!this.#size && this.#storedBytes.snapshotMemory > MAX_UNMEASURED_MEMORY) return false;
    const { time } = costOf(job, this.#weight);
    if (time === "long" || this.isLarge) return false;
    const isTiny =
      time === "tiny" && (this.#usableCopy !== undefined || this.#weight.memory <= MAX_TINY_MEMORY);
    return isTiny || this.#services.mainThread.hasTime;
  }

  /** Undefined if it has stopped at an entry that it may not replay. */
  async #catchUp(mayReplay: (entry: Entry) => boolean, mustRun: boolean): Promise<Copy | undefined> {
    let busySince = performance.now();
    try {
      for (;;) {
        const copy = this.#usableCopy ?? this.#open();
        const [entry] = this.#storedBytes.entriesAfter(copy.doc.serial, 1);
        this.#size = copy.size;
        if (!entry) return copy;
        if (!mayReplay(entry)) return undefined;
        if (performance.now() - busySince < MAX_BUSY_MS)
          this.#services.mainThread.spend(() => copy.replay(entry));
        else if (this.#allowance.isShared && !mustRun) throw new Postponed("turn");
        else busySince = await setImmediate().then(() => performance.now());
      }
    } catch (error) {
      if (!(error instanceof Postponed)) this.#dropCopy();
      throw error;
    }
  }

  #open(): Copy {
    const { memory, mainThread, settings } = this.#services;
    memory.demandRoom();
    return (this.#copy = mainThread.spend(() => new Copy(this.#storedBytes.snapshot, settings)));
  }

  #runHere(copy: Copy, job: Job): unknown {
    const { mainThread, settings } = this.#services;
    // A thread's copy cannot catch up with a new snapshot.
    if (job[0] === "pack") this.#dropThread();
    try {
      const result = mainThread.spend(() => runJob(copy, job, settings.maxMemoryBytes));
      this.#size = copy.size;
      return result;
    } catch (error) {
      if (!isBadInput(error) || this.#isSpoiled(job, copy.doc.serial)) this.#dropCopy();
      throw error;
    }
  }

  async #runOnThread(job: Job, mustRun: boolean): Promise<unknown> {
    const { slot, isShared } = this.#allowance;
    const { isUrgent, isBulky } = costOf(job, this.#weight);
    const needsSlot = !mustRun && !isUrgent;
    // A large document's job is not tried in a brief slot, since stopping it would lose the thread's copy.
    const kind = isBulky || this.#weight.memory > MAX_SHARED_MEMORY ? "long" : "brief";
    if (needsSlot && !(kind === "long" ? slot?.prolong() : slot)) throw new Postponed(kind);
    if (isShared && !mustRun) throw new Postponed("turn");

    if (!this.#thread) this.#services.memory.demandRoom();
    const thread = (this.#thread ??= await this.#services.threads.take());
    const outgrow = () => slot?.prolong() || thread.end(new Postponed("long"));
    const timer = needsSlot ? setTimeout(outgrow, BRIEF_MS) : undefined;
    const open = this.#threadRevision === undefined ? this.#storedBytes.snapshot : undefined;
    try {
      const entries = this.#storedBytes.entriesAfter(this.#threadRevision);
      const { result, fault, copy } = await thread.ask({ open, entries, job });
      const isSpoiled = fault && this.#isSpoiled(job, copy?.revision);
      this.#threadRevision = isSpoiled ? undefined : copy?.revision;
      if (!isSpoiled) this.#size = copy?.size;
      if (fault?.kind === "core") throw new Refusal(fault.code, fault.message);
      if (job[0] === "pack") this.#dropCopy();
      return result;
    } finally {
      clearTimeout(timer);
      if (thread.isEnded) this.#dropThread();
    }
  }

  /** Whether a job that was refused may have changed its copy. */
  #isSpoiled([name]: Job, revision: number | undefined): boolean {
    return name === "pack" || revision !== this.#storedBytes.revision;
  }

  #noteTrap(error: VarveError): void {
    this.#hasTrapped = true;
    this.#services.metrics.countTrap();
    this.#services.settings.log.error({ error: describeFault(error) }, "the core was started afresh");
  }

  #dropCopy(): void {
    this.#copy?.doc.free();
    this.#copy = undefined;
  }

  #dropThread(): void {
    if (this.#thread) this.#services.threads.giveBack(this.#thread);
    this.#thread = this.#threadRevision = undefined;
  }
}
