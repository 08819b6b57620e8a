// One document and its connections. All that touches the document waits for a turn, which applies the
// waiting edits, stores them together, and only then answers anyone. So nobody sees what could yet be lost.

import { setTimeout as sleep } from "node:timers/promises";
import { VarveError } from "varve";
import { encode } from "../encode.js";
import type { Metrics } from "../metrics.js";
import { deletedRefusal, describeError, isBadInput, Refusal, storageRefusal } from "../refusal.js";
import type { Settings } from "../settings.js";
import type { Held, Store, Update, Write } from "../storage/store.js";
import { repeatSpread } from "../timers.js";
import type { Background } from "../work/background.js";
import type { Hooks } from "./hooks.js";
import { randomStamp, Replica } from "./replica.js";
import { Roster } from "./roster.js";
import type { Member, Task } from "./task.js";
import { Turn } from "./turn.js";

/** What all rooms share. */
export interface Surroundings {
  settings: Settings;
  store: Store;
  hooks: Hooks;
  metrics: Metrics;
  background: Background;
}

/** A turn sends every member a message, so a crowded room pauses between turns and sends fewer, fuller ones. */
const PAUSE_MS_PER_MEMBER = 0.2;
const MAX_PAUSE_MS = 20;
const FOLD_RETRY_MS = 10_000;

export class Room {
  readonly roster: Roster;
  readonly #id: string;
  readonly #shared: Surroundings;
  readonly #onIdle: () => void;
  readonly #members = new Set<Member>();
  readonly #stopHeartbeat: (() => void) | undefined;
  #replica: Replica | undefined;
  #tasks: Task[] = [];
  #running: Promise<void> | undefined;
  #idleTimer: NodeJS.Timeout | undefined;
  #hasAskedForContent = false;
  #noFoldBefore = 0;

  constructor(id: string, shared: Surroundings, onIdle: () => void) {
    const { cluster } = shared.store;
    this.#id = id;
    this.#shared = shared;
    this.#onIdle = onIdle;
    this.roster = new Roster(id, cluster, (peers) => {
      const message = encode({ type: "peers", peers });
      for (const member of this.#members) member.send(message);
    });
    this.#stopHeartbeat = cluster && repeatSpread(shared.settings.heartbeatMs, () => this.#heartbeat());
  }

  enqueue(task: Task): void {
    clearTimeout(this.#idleTimer);
    this.#tasks.push(task);
    this.#running ??= Promise.resolve().then(() => this.#run());
  }

  /** Call it from a task's `finish`, so that the member gets every change after the state that it saw. */
  join(member: Member): void {
    if (this.#members.size === 0) this.roster.callRoll();
    this.#members.add(member);
  }

  leave(member: Member): void {
    if (!this.#members.delete(member)) return;
    this.roster.updateLocal({ id: member.id, presence: null });
    this.#watchForIdleness();
  }

  /** Fetches what other servers have stored, unless this one already has that revision. */
  catchUp(revision = Infinity): void {
    const isBehind = revision > (this.#replica?.position.revision ?? 0);
    // A turn that is under way may have read just before that revision, and be about to add a member.
    const isWanted = this.#members.size > 0 || this.#running;
    if (isBehind && isWanted && this.#tasks.length === 0) this.enqueue({ fail() {} });
  }

  /** Resolves once every task so far is answered. */
  async drain(): Promise<void> {
    await this.#running;
  }

  free(): void {
    this.#stopHeartbeat?.();
    clearTimeout(this.#idleTimer);
    this.#dropReplica();
  }

  /** Makes up for any notice that was lost unnoticed. */
  #heartbeat(): void {
    this.roster.heartbeat();
    this.catchUp();
  }

  async #run(): Promise<void> {
    do {
      if (this.#mayNeedContent) await this.#askForContent();
      if (this.#tasks.length > 0) await this.#takeTurn(this.#nextTasks());
      if (this.#replica?.isFoldDue && performance.now() > this.#noFoldBefore) await this.#fold();
      const pause = Math.min(MAX_PAUSE_MS, this.#members.size * PAUSE_MS_PER_MEMBER);
      if (pause >= 1) await sleep(pause);
    } while (this.#tasks.length > 0);
    this.#running = undefined;
    this.#watchForIdleness();
  }

  /** One slow task, or all up to the next. */
  #nextTasks(): Task[] {
    const slow = this.#tasks.findIndex(({ isSlow }) => isSlow);
    return this.#tasks.splice(0, slow < 0 ? Infinity : Math.max(1, slow));
  }

  get #mayNeedContent(): boolean {
    return !this.#hasAskedForContent && this.#shared.hooks.givesContent && !this.#tasks[0]?.isDeletion;
  }

  /** If the hook fails, so do the waiting tasks. Served empty, the document would never get its first content. */
  async #askForContent(): Promise<void> {
    let failure: Refusal | undefined;
    const fail = (refusal: Refusal) => void (failure = refusal);
    await this.#takeTurn([{ fail }]);
    if (this.#replica?.position.revision === 0) {
      const content = await this.#shared.hooks.firstContent(this.#id).catch(fail);
      const refuseContent = (refusal: Refusal) => fail(this.#shared.hooks.blameOnLoad(this.#id, refusal));
      if (content)
        await this.#takeTurn([{ edit: (replica) => replica.startWith(content), fail: refuseContent }]);
    }
    this.#hasAskedForContent = !failure;
    if (!failure) return;
    const deletion = this.#tasks.findIndex(({ isDeletion }) => isDeletion);
    new Turn(this.#tasks.splice(0, deletion < 0 ? Infinity : deletion)).fail(failure);
  }

  /** A trap in any document ends them all. Holding nothing makes the turn load this one again. */
  get #held(): Held | undefined {
    return this.#replica?.doc.failure ? undefined : this.#replica?.held;
  }

  async #takeTurn(tasks: Task[]): Promise<void> {
    const turn = new Turn(tasks);
    const held = this.#replica?.held;
    try {
      if (tasks[0]?.isDeletion) return await this.#delete(turn);
      if (tasks.some((task) => task.edit)) await this.#write(turn, tasks);
      else this.#absorb(await this.#shared.store.read(this.#id, this.#held), turn);
    } catch (error) {
      return this.#abandon(turn, error);
    }
    const replica = this.#replica as Replica;
    turn.broadcast(replica, this.#members);
    if (held && held.edition !== replica.held.edition) this.#announceEdition(replica.held.edition);
    turn.confirm();
    await turn.finish(replica, this.#shared.settings.log);
  }

  async #write(turn: Turn, tasks: Task[]): Promise<void> {
    const { store, hooks, metrics } = this.#shared;
    const start = performance.now();
    let write: Write | undefined;
    await store.write({
      document: this.#id,
      held: this.#held,
      keys: tasks.flatMap(({ idempotency }) => idempotency?.key ?? []),
      isSlow: tasks[0]?.isSlow ?? false,
      prepare: async (update, receipts) => {
        const replica = this.#absorb(update, turn);
        if (replica.mayThinToFit) await replica.fold();
        await turn.edit(replica, receipts);
        return (write = replica.takeWrite());
      },
    });
    const last = write?.entries.at(-1);
    if (!write || !last) return;
    metrics.countWrite(write.entries.length, performance.now() - start);
    hooks.noteStored(this.#id, last.revision);
  }

  async #delete(turn: Turn): Promise<void> {
    await this.#shared.store.write({
      document: this.#id,
      held: this.#held,
      keys: [],
      isSlow: true,
      prepare: async () => ({ clear: "delete", entries: [], receipts: [], edition: randomStamp() }),
    });
    this.#shared.hooks.noteDeleted(this.#id);
    this.#reset(deletedRefusal());
    turn.confirm();
  }

  #absorb(update: Update, turn: Turn): Replica {
    if (update.isDeleted) throw deletedRefusal();
    if (this.#replica && !update.isWhole) {
      this.#replica.replay(update.entries);
      turn.addNews(update.entries);
      return this.#replica;
    }
    const { settings, background } = this.#shared;
    const known = this.#replica?.position;
    this.#dropReplica();
    const replica = new Replica(update, settings, background);
    if (replica.damaged.length > 0) {
      const fields = { document: this.#id, revisions: replica.damaged.slice(0, 20) };
      settings.log.warn(fields, "rows of the log are damaged; the snapshot holds them, so nothing is lost");
    }
    const missed = known && replica.ring.after(known);
    if (missed) turn.addNews(missed);
    else this.#reset(new Refusal("RELOADED", "the server had to load the document again"));
    return (this.#replica = replica);
  }

  #announceEdition(edition: number): void {
    const message = encode({ type: "edition", edition });
    for (const member of this.#members) if (member.followsHistory) member.send(message);
  }

  /** If it fails, the log is still whole, and a later fold will take it. */
  #fold(): Promise<void> {
    return this.#takeTurn([
      {
        isSlow: true,
        edit: (replica) => (replica.isFoldDue ? replica.fold() : undefined),
        fail: ({ message }) => {
          this.#noFoldBefore = performance.now() + FOLD_RETRY_MS;
          this.#shared.settings.log.warn({ document: this.#id, error: message }, "could not fold the log");
        },
      },
    ]);
  }

  /** The replica may hold edits that were not stored. Their senders still have them, and will send them again. */
  #abandon(turn: Turn, error: unknown): void {
    const refusal = this.#explain(error);
    this.#reset(refusal);
    turn.fail(refusal);
  }

  /** Logs why a turn failed, and returns what its senders are told. */
  #explain(error: unknown): Refusal {
    const { log } = this.#shared.settings;
    if (error instanceof Refusal && error.code === "DELETED") return error;
    if (error instanceof VarveError && error.isFatal) return Refusal.of(error, log);
    const message = isBadInput(error)
      ? 'the stored document is damaged; run "varve-server check --repair"'
      : "storage failed";
    log.error({ document: this.#id, error: describeError(error) }, message);
    return storageRefusal();
  }

  #reset(refusal: Refusal): void {
    this.#dropReplica();
    for (const member of this.#members) member.refuse(refusal);
  }

  #dropReplica(): void {
    this.#replica?.doc.free();
    this.#replica = undefined;
  }

  #watchForIdleness(): void {
    if (this.#members.size > 0 || this.#running) return;
    // An empty document is not worth keeping, and asking for ids at random must not fill the memory.
    const delay = this.#replica?.position.revision ? this.#shared.settings.idleMs : 0;
    clearTimeout(this.#idleTimer);
    this.#idleTimer = setTimeout(this.#onIdle, delay).unref();
  }
}
