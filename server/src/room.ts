// One document and its connections. All that touches the document waits for a turn, which applies the
// waiting edits, stores them together, and only then answers anyone. So nobody sees what could yet be lost.

import { setTimeout as sleep } from "node:timers/promises";
import { encodeMessage, type ServerMessage } from "../../js/protocol/messages.js";
import { describeError, Refusal } from "./refusal.js";
import { Replica } from "./replica.js";
import { Roster } from "./roster.js";
import type { Settings } from "./settings.js";
import type { Entry, Store, Update } from "./storage/store.js";

export interface Member {
  readonly id: string;
  send(message: Uint8Array): void;
  refuse(refusal: Refusal): void;
}

export interface Task {
  /** Runs before the turn's entries are stored. It may throw for bad input, having changed nothing. */
  edit?(replica: Replica): Entry | undefined;
  /** Is acknowledged, and is not sent its own change. */
  sender?: Member;
  /** Runs once they are stored and broadcast. */
  finish?(replica: Replica): void;
  fail(refusal: Refusal): void;
}

/** An entry that the members have yet to get. */
type News = { entry: Entry; sender?: Member };

/** A turn sends every member a message, so a crowded room pauses between turns and sends fewer, fuller ones. */
const PAUSE_MS_PER_MEMBER = 0.2;
const MAX_PAUSE_MS = 25;

export class Room {
  readonly roster: Roster;
  readonly #id: string;
  readonly #store: Store;
  readonly #settings: Settings;
  readonly #onIdle: () => void;
  readonly #members = new Set<Member>();
  #replica: Replica | undefined;
  #tasks: Task[] = [];
  #running: Promise<void> | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(id: string, store: Store, settings: Settings, onIdle: () => void) {
    this.#id = id;
    this.#store = store;
    this.#settings = settings;
    this.#onIdle = onIdle;
    this.roster = new Roster(id, store.cluster, (peers) => this.#sendToAll({ type: "peers", peers }));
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
    clearTimeout(this.#idleTimer);
    this.#replica?.doc.free();
    this.#replica = undefined;
  }

  async #run(): Promise<void> {
    do {
      await this.#takeTurn(this.#tasks.splice(0));
      if (this.#replica?.isFoldDue) await this.#fold(this.#replica);
      const pause = Math.min(MAX_PAUSE_MS, this.#members.size * PAUSE_MS_PER_MEMBER);
      if (pause >= 1) await sleep(pause);
    } while (this.#tasks.length > 0);
    this.#running = undefined;
    this.#watchForIdleness();
  }

  async #takeTurn(tasks: Task[]): Promise<void> {
    const open = new Set(tasks);
    const news: News[] = [];
    const position = this.#replica?.position;
    try {
      if (tasks.some((task) => task.edit)) {
        await this.#store.append(this.#id, position, (update) =>
          this.#edit(this.#absorb(update, news), open, news),
        );
      } else {
        this.#absorb(await this.#store.read(this.#id, position), news);
      }
    } catch (error) {
      return this.#abandon(open, error);
    }
    const replica = this.#replica as Replica;
    this.#broadcast(replica, news, open);
    for (const task of open) {
      try {
        task.finish?.(replica);
      } catch (error) {
        task.fail(Refusal.of(error, this.#settings.log));
      }
    }
  }

  #absorb(update: Update, news: News[]): Replica {
    if (this.#replica && !update.isWhole) {
      this.#replica.replay(update.entries);
      for (const entry of update.entries) news.push({ entry });
      return this.#replica;
    }
    this.#reset(new Refusal("RELOADED", "the server had to load the document again"));
    return (this.#replica = new Replica(update, this.#settings));
  }

  /** Runs the tasks' edits, closes the tasks that are refused, and returns the entries to store. */
  #edit(replica: Replica, open: Set<Task>, news: News[]): Entry[] {
    const entries: Entry[] = [];
    for (const task of open) {
      try {
        const entry = task.edit?.(replica);
        if (!entry) continue;
        entries.push(entry);
        news.push({ entry, sender: task.sender });
      } catch (error) {
        const refusal = Refusal.ofInput(error);
        if (!refusal) throw error;
        open.delete(task);
        task.fail(refusal);
      }
    }
    return entries;
  }

  #broadcast({ position }: Replica, news: News[], tasks: Set<Task>): void {
    const senders = new Set(Array.from(tasks, (task) => task.sender));
    const messageFor = (member?: Member) => {
      const others = member ? news.filter(({ sender }) => sender !== member) : news;
      const payloads = others.map(({ entry }) => entry.change);
      return encodeMessage({ type: "changes", position, ack: member !== undefined, payloads });
    };
    let shared: Uint8Array | undefined;
    for (const member of this.#members) {
      if (senders.has(member)) member.send(messageFor(member));
      else if (news.length > 0) member.send((shared ??= messageFor()));
    }
  }

  #sendToAll(message: ServerMessage): void {
    const bytes = encodeMessage(message);
    for (const member of this.#members) member.send(bytes);
  }

  async #fold(replica: Replica): Promise<void> {
    try {
      await this.#store.fold(this.#id, replica.takeSnapshot(), replica.ring.oldestRevision);
    } catch (error) {
      // The log is still whole, and a later fold will take it.
      this.#settings.log.warn({ document: this.#id, error: describeError(error) }, "could not fold the log");
    }
  }

  /** The replica may hold edits that were not stored. Their senders still have them, and will send them again. */
  #abandon(tasks: Set<Task>, error: unknown): void {
    this.#settings.log.error({ document: this.#id, error: describeError(error) }, "storage failed");
    const refusal = new Refusal(
      "STORAGE_FAILED",
      "the server could not use its storage; its log has the cause",
    );
    this.#reset(refusal);
    for (const task of tasks) task.fail(refusal);
  }

  #reset(refusal: Refusal): void {
    this.free();
    for (const member of this.#members) member.refuse(refusal);
  }

  #watchForIdleness(): void {
    if (this.#members.size > 0 || this.#running) return;
    // An empty document is not worth keeping, and asking for ids at random must not fill the memory.
    const delay = this.#replica?.position.revision ? this.#settings.idleMs : 0;
    clearTimeout(this.#idleTimer);
    this.#idleTimer = setTimeout(this.#onIdle, delay).unref();
  }
}
