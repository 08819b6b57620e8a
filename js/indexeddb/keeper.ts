// Keeping a document and its database in step.
//
// An edit is appended to the log at once, by a transaction that reads nothing and so needs no more from a
// tab that is closing. Everything else waits for a pass, which takes in what other tabs wrote, notes how far the
// server has got, and folds the log.

import { type ChangeListener, type DocumentOptions, VarveError } from "../api.js";
import { LEDGER, Ledger, type Resumable } from "../protocol/ledger.js";
import { Throttle } from "../protocol/throttle.js";
import { type DatabaseHandle, storageLost } from "./database-handle.js";
import {
  databaseName,
  type Head,
  type LogEntry,
  readLog,
  storageError,
  type Transaction,
} from "./database.js";
import { fold, isFoldDue, saveStored, weigh } from "./fold.js";
import { HistoryWatch } from "./history-watch.js";
import type { Loaded } from "./load.js";
import { Progress } from "./progress.js";
import { readRescue, removeRescues, Rescue, type RescueCopy, rescueKeys } from "./rescue.js";
import { UndoWriter } from "./undo-writer.js";

const PASS_INTERVAL_MS = 100;
/** A failure may pass, as while the browser restarts its storage. After these tries, it waits for the next edit. */
const RETRY_DELAYS_MS = [1000, 5000];

/** The origin of an edit that a page left behind, which is stored with the time that it was made at. */
class Rescued {
  readonly time: number;

  constructor(time: number) {
    this.time = time;
  }
}

export class Keeper {
  readonly #doc: Resumable;
  readonly #database: DatabaseHandle;
  readonly #options: DocumentOptions;
  readonly #ledger: Ledger;
  readonly #progress: Progress;
  readonly #undo: UndoWriter;
  readonly #history: HistoryWatch;
  readonly #rescue: Rescue;
  readonly #tabs: BroadcastChannel;
  readonly #appends = new Throttle(() => this.#append());
  readonly #passes = new Throttle(() => this.#inBackground(this.#pass("default")));
  readonly #stopListening = new AbortController();

  /** Changes that no transaction has stored yet, and whether one is trying. */
  readonly #unstored = new Map<LogEntry, { isUnderWay: boolean }>();
  /** The document holds the log up to this key. */
  #seen: number;
  #logBytes: number;
  #lastPass: Promise<unknown> = Promise.resolve();
  #isFailing = false;
  #stopReason: VarveError | undefined;

  constructor(name: string, database: DatabaseHandle, loaded: Loaded, options: DocumentOptions) {
    const { doc } = loaded;
    this.#doc = doc;
    this.#database = database;
    this.#options = options;
    this.#seen = loaded.seen;
    this.#logBytes = weigh(loaded.replayed);
    this.#undo = new UndoWriter(doc);
    this.#history = new HistoryWatch(doc, loaded.rescued ?? { edition: loaded.edition });
    if (loaded.unstored) this.#unstored.set(loaded.unstored, { isUnderWay: false });
    this.#rescue = new Rescue(name);
    this.#passes.intervalMs = PASS_INTERVAL_MS;

    this.#ledger = new Ledger(doc, loaded.bookmark);
    this.#ledger.onProgress = () => this.#passes.request();
    this.#progress = new Progress(this.#ledger);
    this.#doc[LEDGER] = this.#ledger;

    database.onLost = () => this.#evict();
    database.onInterrupted = () => this.#passes.request();

    const { signal } = this.#stopListening;
    const unsubscribe = doc.subscribeChanges((change, source) => this.#hear(change, source), {
      remote: true,
    });
    signal.addEventListener("abort", unsubscribe);
    signal.addEventListener(
      "abort",
      doc.history.subscribe(({ type }) => this.#hearOfHistory(type)),
    );
    this.#tabs = new BroadcastChannel(databaseName(name));
    this.#tabs.onmessage = () => this.#passes.request();
    globalThis.addEventListener("pagehide", () => this.#hurry(), { signal });
    globalThis.document?.addEventListener("visibilitychange", () => this.#hurry(), { signal });
    for (const key of rescueKeys(name)) this.#inBackground(this.#recover(key));
    // Another tab may have written between the load and now.
    this.#passes.request();
  }

  async flush(): Promise<void> {
    await this.#pass("strict");
    if (this.#stopReason) throw this.#stopReason;
  }

  async close(): Promise<void> {
    try {
      do await this.#pass("strict");
      while (this.#unstored.size > 0 && !this.#stopReason);
    } finally {
      this.#stop(new VarveError("CLOSED", "this stored document has been closed"));
    }
  }

  /** Another tab, or the browser, wants the database gone. */
  #evict(): void {
    if (this.#stopReason) return;
    const error = storageLost();
    this.#stop(error);
    this.#rescue.release();
    this.#report(error);
  }

  #hear(change: Uint8Array, { local, origin, landmark, amended }: Parameters<ChangeListener>[1]): void {
    this.#history.countChange();
    if (origin === this && !amended) return;
    const time = origin instanceof Rescued ? origin.time : Date.now();
    this.#unstored.set({ change, time, ...(landmark && { landmark }) }, { isUnderWay: false });
    this.#undo.isStale ||= local;
    // What came from the server could be fetched again, so it can wait for a pass.
    if (origin === this.#ledger) this.#passes.request();
    else this.#appends.request();
  }

  #hearOfHistory(type: string): void {
    this.#history.noteAmendment({ hasDropped: type === "forget" || type === "thin" });
    // The application may have emptied the stacks, which hold deleted text too.
    this.#undo.isStale ||= type === "forget";
    this.#passes.request();
  }

  /** The page may be about to go, or may have missed word from other tabs while it was frozen. */
  #hurry(): void {
    this.#append({ isUrgent: true });
    this.#passes.request();
    if (this.#isAllStored) return;
    const rescued: RescueCopy = { entries: [...this.#unstored.keys()] };
    try {
      const { amendments } = this.#history;
      rescued.undo = this.#doc.saveUndo();
      rescued.history = amendments && { ...amendments, save: this.#doc.save() };
    } catch {
      // The edits matter most, and can be held even if the document cannot be saved.
      if (this.#doc.failure) this.#rescue.leave();
    }
    this.#rescue.hold(rescued);
  }

  /** Takes in, at once, what a page left behind, and removes that once it is stored. */
  async #recover(key: string): Promise<void> {
    const { entries = [], undo, history } = readRescue(key) ?? {};
    const { serial } = this.#doc;
    for (const { change, time, landmark } of entries) {
      this.#doc.receive(change, { time, landmark, origin: new Rescued(time) });
    }
    if (undo && (history || this.#doc.serial > serial)) {
      this.#doc.loadUndo(undo);
      this.#undo.isStale = true;
    }
    await this.#pass("strict");
    if (!this.#doc.failure) removeRescues([key]);
  }

  #append({ isUrgent = false } = {}): void {
    const due = Array.from(this.#unstored).filter(([, { isUnderWay }]) => !isUnderWay);
    if (this.#stopReason || (due.length === 0 && !this.#undo.isStale)) return;
    for (const [, state] of due) state.isUnderWay = true;
    const entries = due.map(([entry]) => entry);
    const appended = this.#database.transact("default", (transaction) => {
      this.#undo.write(transaction, { isUrgent });
      const added = addEntries(transaction, entries);
      transaction.commit();
      return added;
    });
    this.#inBackground(
      appended.then(
        () => {
          this.#settle(entries);
          if (!this.#stopReason) this.#passes.request();
        },
        (error: unknown) => {
          for (const [, state] of due) state.isUnderWay = false;
          throw storageError(error);
        },
      ),
    );
  }

  /** Passes run one at a time, since each starts from where the last one ended. */
  #pass(durability: IDBTransactionDurability): Promise<void> {
    const pass = this.#lastPass.then(async () => {
      if (this.#stopReason) return;
      try {
        const onCommitted = await this.#database.transact(durability, (transaction) =>
          this.#reconcile(transaction, durability === "strict"),
        );
        onCommitted();
      } catch (error) {
        if (this.#doc.failure) return this.#windUp(this.#doc.failure);
        throw storageError(error);
      }
    });
    this.#lastPass = pass.catch(() => {});
    return pass;
  }

  /** The core has stopped. The changes that it had told of are whole, so they are stored, and nothing else. */
  async #windUp(failure: VarveError): Promise<void> {
    const entries = [...this.#unstored.keys()];
    await this.#database
      .transact("strict", (transaction) => addEntries(transaction, entries))
      .catch((error: unknown) => Promise.reject(storageError(error)));
    this.#settle(entries);
    this.#stop(failure);
    this.#report(failure);
  }

  /** Returns what to do once the transaction has committed. Until then it can be run again from the start. */
  async #reconcile(transaction: Transaction, isFlush: boolean): Promise<() => void> {
    const heads = transaction.objectStore("head");
    const stored = (await heads.get("head")) as Head;
    let { last, logBytes } = await this.#takeIn(transaction, stored);

    // The document may change while a request is out, and what follows needs it to equal what is stored.
    const added = new Set<LogEntry>();
    for (let rest; (rest = [...this.#unstored.keys()].filter((entry) => !added.has(entry))).length > 0;) {
      for (const entry of rest) added.add(entry);
      last = (await addEntries(transaction, rest)).at(-1) ?? last;
    }
    if (this.#doc.failure) throw this.#doc.failure;
    const entries = [...added];
    const progress = this.#progress.plan(stored, last);
    let head: Head = { ...stored, sync: progress.sync };
    logBytes += weigh(entries);
    const snapshot = this.#history.planSnapshot(head.edition ?? 0);
    const isFolding = snapshot !== undefined || isFoldDue(logBytes, head);
    // Each tab numbers its own versions. Going on with the stored history keeps what another tab pinned.
    const save =
      isFolding && (snapshot?.save ?? (await saveStored(transaction, head, this.#options, snapshot?.amend)));
    if (save) {
      // Unsent entries hold all that was typed, so after forgetting, the next connection compares whole states.
      const sync = snapshot?.hasDropped ? undefined : head.sync;
      head = await fold(
        transaction,
        { ...head, sync, edition: snapshot?.edition ?? head.edition },
        save,
        last,
      );
    }

    this.#undo.write(transaction, { isUrgent: isFlush });
    // A flush writes in any case: only a transaction that does is forced to disk, with all before it.
    if (isFlush || JSON.stringify(head) !== JSON.stringify(stored)) await heads.put(head, "head");
    return () => {
      this.#seen = last;
      this.#logBytes = isFolding ? 0 : logBytes;
      progress.confirm();
      if (save) snapshot?.confirm();
      this.#settle(entries);
      if (this.#undo.isStale && !this.#stopReason) this.#passes.request();
    };
  }

  /** Applies what is stored beyond `#seen`, and measures the log. This tab's own entries bring no news. */
  async #takeIn(transaction: Transaction, { folded }: Head): Promise<{ last: number; logBytes: number }> {
    const [snapshot, entries] = await Promise.all([
      folded > this.#seen ? transaction.objectStore("saves").get("snapshot") : undefined,
      readLog(transaction, Math.max(folded, this.#seen)),
    ]);
    // An entry may release changes that were waiting for it, and those are not stored yet.
    const origin = () => (this.#doc.waitingChanges === 0 ? this : undefined);
    if (snapshot) this.#history.ignoring(() => this.#doc.merge(snapshot, { adopt: true, origin: origin() }));
    for (const { change, time, landmark } of entries)
      this.#doc.receive(change, { time, landmark, origin: origin() });
    return {
      last: entries.at(-1)?.key ?? Math.max(folded, this.#seen),
      logBytes: (snapshot ? 0 : this.#logBytes) + weigh(entries),
    };
  }

  get #isAllStored(): boolean {
    return this.#unstored.size === 0 && !this.#history.amendments;
  }

  #settle(entries: LogEntry[]): void {
    for (const entry of entries) this.#unstored.delete(entry);
    if (this.#isAllStored) {
      this.#isFailing = false;
      // After a fatal error, the copy may be all that is left of a pin.
      if (!this.#doc.failure) this.#rescue.release();
    }
    if (entries.length > 0 && !this.#stopReason) this.#tabs.postMessage(null);
  }

  /** One report stands for all failures until everything is stored again. `#evict` makes its own. */
  #inBackground(work: Promise<void>): void {
    work.catch((error: VarveError) => {
      // The pass will wind up, and report it.
      if (error.isFatal) return this.#passes.request();
      if (this.#isFailing || error.code === "STORAGE_LOST") return;
      this.#isFailing = true;
      for (const delay of RETRY_DELAYS_MS)
        setTimeout(() => this.#stopReason || this.#passes.request(), delay);
      this.#report(error);
    });
  }

  #report(error: VarveError): void {
    (this.#options.onError ?? reportError)(error);
  }

  #stop(reason: VarveError): void {
    if (this.#stopReason) return;
    this.#stopReason = reason;
    this.#stopListening.abort();
    this.#appends.cancel();
    this.#passes.cancel();
    this.#tabs.close();
    this.#database.close();
    delete this.#doc[LEDGER];
    this.#ledger.onProgress = undefined;
    this.#ledger.release();
  }
}

function addEntries(transaction: Transaction, entries: LogEntry[]): Promise<number[]> {
  const log = transaction.objectStore("log");
  return Promise.all(entries.map((entry) => log.add(entry)));
}
