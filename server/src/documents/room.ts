// One document and its connections. All that touches the document waits for a turn, which applies the
// waiting edits, stores them together, and only then answers anyone. So nobody sees what could yet be lost.

import { setTimeout as sleep } from "node:timers/promises";
import { encode } from "../encode.js";
import type { Holding } from "../memory.js";
import { DamagedError, deletedRefusal, describeError, Refusal, storageRefusal } from "../refusal.js";
import type { Store, Update, Write } from "../storage/store.js";
import { repeatSpread } from "../timers.js";
import type { Slot, SlotKind, Slots } from "../work/slots.js";
import { Agenda, type Round } from "./agenda.js";
import type { Hooks } from "./hooks.js";
import { randomStamp, Replica } from "./replica.js";
import { Roster } from "./roster.js";
import type { RunnerServices } from "./runner.js";
import { type Allowance, type Member, Postponed, type Task } from "./task.js";
import { Turn } from "./turn.js";

/** What all rooms share. */
export interface RoomServices extends RunnerServices {
  store: Store;
  hooks: Hooks;
  slots: Slots;
}

/** A turn sends every member a message, so a crowded room pauses between turns and sends fewer, fuller ones. */
const PAUSE_MS_PER_MEMBER = 0.2;
const MAX_PAUSE_MS = 20;
const FOLD_RETRY_MS = 10_000;
/** About what a room takes beside its document. */
const ROOM_BYTES = 4096;

export class Room {
  readonly roster: Roster;
  readonly #id: string;
  readonly #shared: RoomServices;
  readonly #onIdle: () => void;
  readonly #members = new Set<Member>();
  readonly #stopHeartbeat: (() => void) | undefined;
  readonly #agenda: Agenda;
  readonly #holding: Holding;
  readonly #allowance: Allowance = { isShared: false, slot: undefined };
  #replica: Replica | undefined;
  #running: Promise<void> | undefined;
  #idleTimer: NodeJS.Timeout | undefined;
  #hasAskedForContent = false;
  #noFoldBefore = 0;

  constructor(id: string, shared: RoomServices, onIdle: () => void) {
    const { cluster } = shared.store;
    this.#id = id;
    this.#shared = shared;
    this.#onIdle = onIdle;
    this.#agenda = new Agenda(
      (kind) => this.#takeSlot(kind),
      () => this.#wake(),
    );
    this.#holding = shared.memory.hold();
    this.roster = new Roster(id, cluster, (peers) => {
      const message = encode({ type: "peers", peers });
      for (const member of this.#members) member.send(message);
    });
    this.#stopHeartbeat = cluster && repeatSpread(shared.settings.heartbeatMs, () => this.#heartbeat());
  }

  enqueue(task: Task): void {
    this.#agenda.add(task);
    this.#wake();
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
    if (isBehind && isWanted && !this.#agenda.first) this.enqueue({ fail() {} });
  }

  /** Resolves once every task so far is answered. */
  async drain(): Promise<void> {
    for (let work; (work = this.#running ?? this.#agenda.asking);) await work;
  }

  free(): void {
    this.#stopHeartbeat?.();
    clearTimeout(this.#idleTimer);
    this.#dropReplica();
    this.#holding.release();
  }

  /** Makes up for any notice that was lost unnoticed. */
  #heartbeat(): void {
    this.roster.heartbeat();
    this.catchUp();
  }

  /** A thread takes a while to start, and the room's keystrokes need not wait for that. */
  async #takeSlot(kind: SlotKind): Promise<Slot> {
    const slot = await this.#shared.slots.take(kind);
    if (!this.#replica?.runner.isLarge) await this.#shared.threads.prepare();
    return slot;
  }

  #wake(): void {
    clearTimeout(this.#idleTimer);
    this.#holding.withdraw();
    this.#running ??= Promise.resolve().then(() => this.#run());
  }

  async #run(): Promise<void> {
    do {
      if (this.#mayNeedContent) await this.#askForContent();
      if (this.#agenda.isReady) {
        const round = this.#agenda.next();
        for (const [task, kind] of await this.#takeTurns(round))
          this.#agenda.postpone(task, kind, { wasSlotted: round.slot !== undefined });
      }
      this.#agenda.askForSlot();
      if (this.#replica?.isFoldDue && performance.now() > this.#noFoldBefore) this.#planFold();
      const pause = Math.min(MAX_PAUSE_MS, this.#members.size * PAUSE_MS_PER_MEMBER);
      if (pause >= 1) await sleep(pause);
    } while (this.#agenda.isReady);
    this.#running = undefined;
    this.#watchForIdleness();
  }

  get #mayNeedContent(): boolean {
    return !this.#hasAskedForContent && this.#shared.hooks.givesContent && !this.#agenda.first?.isDeletion;
  }

  /** If the hook fails, so do the waiting tasks. Served empty, the document would never get its first content. */
  async #askForContent(): Promise<void> {
    let failure: Refusal | undefined;
    const fail = (refusal: Refusal) => void (failure = refusal);
    await this.#takeTurns({ tasks: [{ fail }] });
    if (this.#replica?.position.revision === 0) {
      const initial = await this.#shared.hooks.firstContent(this.#id).catch(fail);
      const refuseContent = (refusal: Refusal) => fail(this.#shared.hooks.blameOnLoad(this.#id, refusal));
      if (initial) {
        const edit = (replica: Replica) => replica.startWith(initial, { mustRun: true });
        await this.#takeTurns({ tasks: [{ edit, fail: refuseContent }] }, { isShared: false });
      }
    }
    this.#hasAskedForContent = !failure;
    if (failure) for (const task of this.#agenda.takeUpToDeletion()) task.fail(failure);
  }

  /** A turn, and one of the room's own for the tasks that could not share. Resolves to those that need a slot. */
  async #takeTurns(
    { tasks, slot }: Round,
    { isShared = !slot && !this.#replica?.runner.isLarge } = {},
  ): Promise<[Task, SlotKind][]> {
    const turn = new Turn(tasks, this.#shared.settings.log);
    Object.assign(this.#allowance, { slot, isShared: isShared && tasks.some(({ edit }) => edit) });
    await this.#takeTurn(turn, tasks);
    slot?.release();
    this.#replica?.runner.rest();
    this.#countMemory();

    const [unshared, slotted]: [Task[], [Task, SlotKind][]] = [[], []];
    for (const [task, need] of turn.postponed) {
      if (need === "turn") unshared.push(task);
      else slotted.push([task, need]);
    }
    if (unshared.length === 0) return slotted;
    return slotted.concat(await this.#takeTurns({ tasks: unshared }, { isShared: false }));
  }

  async #takeTurn(turn: Turn, tasks: Task[]): Promise<void> {
    const held = this.#replica?.held;
    try {
      if (tasks[0]?.isDeletion) return await this.#delete(turn);
      if (!held) this.#shared.memory.demandRoom();
      if (tasks.some((task) => task.edit)) await this.#write(turn, tasks);
      else await this.#absorb(await this.#shared.store.read(this.#id, held), turn);
    } catch (error) {
      return error instanceof Postponed ? turn.dropAll(error) : this.#abandon(turn, error);
    }
    const replica = this.#replica as Replica;
    turn.broadcast(replica, this.#members);
    if (held && held.edition !== replica.held.edition) this.#announceEdition(replica.held.edition);
    turn.confirm();
    this.#allowance.isShared = false;
    await turn.finish(replica);
  }

  async #write(turn: Turn, tasks: Task[]): Promise<void> {
    const { store, hooks, metrics } = this.#shared;
    const start = performance.now();
    let write: Write | undefined;
    await store.write({
      document: this.#id,
      held: this.#replica?.held,
      keys: tasks.flatMap(({ idempotency }) => idempotency?.key ?? []),
      isSlow: !this.#allowance.isShared,
      onBlocked: () => this.#allowance.slot?.release(),
      prepare: async (update, receipts) => {
        if (!this.#allowance.slot?.retake()) this.#allowance.slot = undefined;
        const replica = await this.#absorb(update, turn);
        await turn.edit(replica, receipts);
        return (write = await replica.takeWrite(store.maxRowBytes));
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
      held: this.#replica?.held,
      keys: [],
      isSlow: true,
      prepare: async () => ({ clear: "delete", entries: [], receipts: [], edition: randomStamp() }),
    });
    this.#shared.hooks.noteDeleted(this.#id);
    this.#reset(deletedRefusal());
    turn.confirm();
  }

  async #absorb(update: Update, turn: Turn): Promise<Replica> {
    if (update.isDeleted) throw deletedRefusal();
    if (this.#replica && !update.isWhole) {
      this.#replica.follow(update.entries);
      turn.addNews(update.entries);
      return this.#replica;
    }
    const known = this.#replica?.position;
    this.#replica?.shrink();
    const replica = await Replica.open(update, this.#allowance, this.#shared);
    if (replica.damaged.length > 0) {
      this.#shared.settings.log.warn(
        { document: this.#id, revisions: replica.damaged.slice(0, 20) },
        "rows of the log are damaged; the snapshot holds them, so nothing is lost",
      );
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
  #planFold(): void {
    this.#noFoldBefore = Infinity;
    this.#agenda.add({
      edit: (replica) => (replica.isFoldDue ? replica.fold() : undefined),
      onStored: () => (this.#noFoldBefore = 0),
      fail: ({ message }) => {
        this.#noFoldBefore = performance.now() + FOLD_RETRY_MS;
        this.#shared.settings.log.warn({ document: this.#id, error: message }, "could not fold the log");
      },
    });
  }

  /** The replica may hold edits that were not stored. Their senders still have them, and will send them again. */
  #abandon(turn: Turn, error: unknown): void {
    const refusal = this.#explain(error);
    this.#reset(refusal);
    turn.dropAll(refusal);
  }

  /** Logs why a turn failed, and returns what its senders are told. */
  #explain(error: unknown): Refusal {
    if (error instanceof Refusal) return error;
    const message =
      error instanceof DamagedError
        ? 'the stored document is damaged; run "varve-server check --repair"'
        : "storage failed";
    this.#shared.settings.log.error({ document: this.#id, error: describeError(error) }, message);
    return storageRefusal();
  }

  #reset(refusal: Refusal): void {
    this.#dropReplica();
    for (const member of this.#members) member.refuse(refusal);
  }

  #dropReplica(): void {
    this.#replica?.shrink();
    this.#replica = undefined;
  }

  #countMemory(): void {
    this.#holding.set(ROOM_BYTES + (this.#replica?.bytes ?? 0));
  }

  #watchForIdleness(): void {
    if (this.#running) return;
    if (this.#members.size > 0 || this.#agenda.asking) {
      return this.#holding.offer("quiet", () => {
        this.#replica?.shrink();
        this.#countMemory();
      });
    }
    // An empty document is not worth keeping, and asking for ids at random must not fill the memory.
    const delay = this.#replica?.position.revision ? this.#shared.settings.idleMs : 0;
    clearTimeout(this.#idleTimer);
    this.#idleTimer = setTimeout(this.#onIdle, delay).unref();
    this.#holding.offer("unused", this.#onIdle);
  }
}
