import type { CoreDocument } from "../../pkg/varve.js";
import {
  checkBytes,
  checkCount,
  checkFlag,
  checkFunction,
  checkOptionalString,
  checkOptions,
  checkSerial,
  checkString,
} from "../values/arguments.js";
import { Cursor } from "./cursor.js";
import { readDelta } from "./delta.js";
import { coreOptions, type DocumentOptions, type ReceiveOptions, type SaveOptions } from "./options.js";
import { DocumentHandle } from "./document-handle.js";
import { engine } from "../wasm/engine.js";
import { VarveError } from "../values/errors.js";
import { DocumentHistory } from "../history/history.js";
import { attributeEntries, canonicalJson } from "../values/json.js";
import { type ChangeListener, type DocumentEvent, Listeners } from "./listeners.js";
import { checkPatch, Patch, sideOfInsertions } from "../patch/patch.js";
import { randomId } from "./random-id.js";
import { LiveSpan, type Span } from "./span.js";
import { TextCache } from "./text-cache.js";
import type {
  Attributes,
  Authorship,
  Delta,
  DeltaStep,
  Expand,
  Json,
  Mark,
  RecentChange,
  Side,
} from "../values/types.js";

/**
 * One replica of a text, with its formatting, history and undo stacks. Offsets count UTF-16 units.
 * A call that throws has changed nothing.
 */
export class Document {
  readonly history: DocumentHistory;
  readonly #handle: DocumentHandle;
  readonly #listeners: Listeners;
  readonly #onError: DocumentOptions["onError"];
  readonly #cache = new TextCache();

  /** Two documents made from the same text merge to one copy of it. */
  constructor(initial?: string, options?: DocumentOptions);
  /** @internal */
  constructor(core: CoreDocument, options: DocumentOptions | undefined);
  constructor(initial: string | CoreDocument = "", options?: DocumentOptions) {
    const { CoreDocument } = engine();
    const core =
      initial instanceof CoreDocument
        ? initial
        : CoreDocument.create(checkString("initial", initial), randomId(), coreOptions(options));
    this.#handle = new DocumentHandle(core);
    this.#onError = options?.onError;
    this.#listeners = new Listeners(this.#handle, this.#onError);
    this.history = new DocumentHistory(this.#handle);
  }

  /** Each load is a new replica, so two tabs can open one save. */
  static load(bytes: Uint8Array, options?: DocumentOptions): Document {
    return new Document(loadCore(bytes, options), options);
  }

  save(options?: SaveOptions): Uint8Array {
    const { history, undo, window } = checkOptions(options);
    return this.#core.save(
      checkFlag("history", history, true),
      checkFlag("undo", undo, false),
      checkFlag("window", window, false),
    );
  }

  /** Gives the memory back now, without waiting for garbage collection. Safe to call twice. */
  free(): void {
    this.#handle.free();
    this.#cache.clear();
  }

  // Reading

  get text(): string {
    return this.#cache.read(this.#core);
  }

  get length(): number {
    return this.#core.length();
  }

  /** Goes up by one with each change, local or remote. */
  get serial(): number {
    return this.#core.serial();
  }

  /** The name on this replica's edits from now on. */
  get author(): string {
    return this.#core.author();
  }

  set author(name: string) {
    this.#core.setAuthor(checkString("author", name));
  }

  /** Changes that would grow the text past this are refused. A text that is longer already can still shrink. */
  get maxLength(): number {
    return this.#core.maxLength();
  }

  set maxLength(length: number) {
    this.#core.setMaxLength(checkCount("maxLength", length));
  }

  slice(start: number, end: number = this.length): string {
    return this.#core.slice(checkCount("start", start), checkCount("end", end));
  }

  /** Who wrote each stretch of the text. Initial text has the author "". */
  blame(): Authorship[] {
    return JSON.parse(this.#core.blame()) as Authorship[];
  }

  /**
   * Calls `listener` after each change, in order. It may read and edit the document, so by the time a
   * listener hears of one change the document may already hold the next. Returns a function that stops it.
   */
  subscribe(listener: (event: DocumentEvent) => void): () => void {
    return this.#listeners.subscribe(checkFunction("listener", listener));
  }

  // Editing

  insert(index: number, text: string): void {
    this.splice(index, 0, checkString("text", text));
  }

  delete(index: number, count: number): void {
    this.splice(index, count);
  }

  splice(index: number, deleteCount: number, text = ""): void {
    checkCount("index", index);
    this.#handle.splice(
      index,
      index + checkCount("the count to delete", deleteCount),
      checkString("text", text),
    );
    this.#listeners.announceLocal();
  }

  /** Takes a whole editor state, and changes only what differs. `caret` is as for `Patch.diff`. */
  update(text: string, options?: { caret?: number }): Patch {
    const { patch, isExact } = Patch.diffFromWellFormed(this.text, text, options);
    const edit = patch.onlyEdit;
    if (edit) this.#handle.splice(edit.start, edit.end, edit.text);
    else this.#core.apply(...patch.encode(), Date.now());
    if (isExact) this.#cache.offer(this.#core, text);
    this.#listeners.announceLocal();
    return patch;
  }

  /**
   * Applies a patch, and returns it as applied. One made at an older serial, `base`, is first rebased over
   * everything since; `first` is then as for `Patch.transform`.
   */
  apply(patch: Patch, options?: { base?: number; first?: boolean }): Patch {
    const { base, first } = checkOptions(options);
    const [encoded, side] = [checkPatch("patch", patch).encode(), sideOfInsertions(first)];
    if (base === undefined) this.#core.apply(...encoded, Date.now());
    else patch = Patch.parse(this.#core.applyLate(...encoded, checkSerial("base", base), side, Date.now()));
    return this.#announced(patch);
  }

  /** Brings back a version's text and marks, as one new change that can be undone. */
  restore(serial: number): void {
    this.#announced(this.#core.restore(checkSerial("serial", serial), Date.now()));
  }

  /**
   * Makes all that `body` does one change, one event, one version and one undo step. If it throws, none of
   * it happened. Transactions nest, and the outermost one's options count. With `group`, the undo step may
   * take in neighbouring edits, as a keystroke's does.
   */
  transact<T>(body: () => T, options?: { origin?: unknown; group?: boolean }): T {
    const { origin, group } = checkOptions(options);
    const joinsNeighbours = checkFlag("group", group, false);
    checkFunction("body", body);
    this.#core.beginTransaction();
    let result: T;
    try {
      result = body();
      if (result instanceof Promise) {
        throw new VarveError("INVALID_ARGUMENT", "a transaction cannot wait, so its body must not be async");
      }
    } catch (error) {
      if (!this.#handle.isFreed) this.#core.abortTransaction();
      throw error;
    }
    this.#core.endTransaction(joinsNeighbours, Date.now());
    this.#listeners.announceLocal(origin);
    return result;
  }

  // Undo

  /** Takes back this replica's last step, even one that no longer shows. False if there is none. */
  undo(): boolean {
    return this.#announced(this.#core.undo(Date.now()));
  }

  redo(): boolean {
    return this.#announced(this.#core.redo(Date.now()));
  }

  get canUndo(): boolean {
    return this.#core.canUndo();
  }

  get canRedo(): boolean {
    return this.#core.canRedo();
  }

  /** Makes the next edit start a new undo step. */
  endUndoGroup(): void {
    this.#core.endUndoGroup();
  }

  /** Just the undo and redo stacks and the deleted text that they need, for storage that logs changes. */
  saveUndo(): Uint8Array {
    return this.#core.saveUndo();
  }

  /** Replaces both stacks with what `saveUndo` gave for this document. */
  loadUndo(bytes: Uint8Array): void {
    this.#core.loadUndo(checkBytes("bytes", bytes));
  }

  /** The changes in the window, oldest first. */
  recentChanges(): RecentChange[] {
    return JSON.parse(this.#core.recentChanges()) as RecentChange[];
  }

  /** Takes back one change in the window, anyone's, and leaves later ones. It can be undone. */
  revert(serial: number): void {
    this.#announced(this.#core.revert(checkSerial("serial", serial), Date.now()));
  }

  // Replication

  /**
   * Calls `listener` with each local change, for any transport. With `remote`, it also gets whatever is news
   * in each received change or merge, to store or pass on. Returns a function that stops it.
   */
  subscribeChanges(listener: ChangeListener, options?: { remote?: boolean }): () => void {
    const remote = checkFlag("remote", checkOptions(options).remote, false);
    return this.#listeners.subscribeChanges({ listener: checkFunction("listener", listener), remote });
  }

  /**
   * Takes a peer's change, in any order and any number of times. One that builds on text yet to arrive waits
   * for it, or with `wait: false` is refused.
   */
  receive(change: Uint8Array, options?: ReceiveOptions & { wait?: boolean }): void {
    const { origin, author, time } = checkDelivery(options);
    this.#core.receive(checkBytes("change", change), author, checkFlag("wait", options?.wait, true), time);
    this.#listeners.announceRemote(origin);
  }

  /** Whether receiving this change would bring nothing new. */
  contains(change: Uint8Array): boolean {
    return this.#core.contains(checkBytes("change", change));
  }

  /** How many received changes wait for earlier ones. They are not saved. */
  get waitingChanges(): number {
    return this.#core.waitingChanges();
  }

  /** A new replica with this one's text, history, options and undo stacks. */
  fork(options?: { author?: string }): Document {
    const author = checkOptionalString("author", checkOptions(options).author) ?? this.author;
    return new Document(this.#core.fork(randomId(), author), { onError: this.#onError });
  }

  /**
   * Takes in all that another replica, or its save, has. Returns what happened to the text. With `adopt`, a
   * document that never had any content also takes the other's history and serial.
   */
  merge(other: Document | Uint8Array, options?: ReceiveOptions & { adopt?: boolean }): Patch {
    const { origin, author, time } = checkDelivery(options);
    const adopt = checkFlag("adopt", options?.adopt, false);
    if (other === this) return Patch.fromEdits(this.length, []);
    const patch = Document.#withCore(other, (core) =>
      Patch.parse(this.#core.merge(core, author, adopt, time)),
    );
    this.#listeners.announceRemote(origin);
    return patch;
  }

  /** One change with all that another replica, or its save, lacks of this one. Undefined if it lacks nothing. */
  changeFor(other: Document | Uint8Array): Uint8Array | undefined {
    return Document.#withCore(other, (core) => this.#core.changeFor(core));
  }

  // Cursors, marks and spans

  /** An index inside a surrogate pair snaps to the pair's start. */
  getCursor(index: number, side: Side = "after"): Cursor {
    return new Cursor(this.#handle, this.#core.cursor(checkCount("index", index), checkString("side", side)));
  }

  /** Reads a cursor's string. One from an unrelated document, or on text yet to arrive, is an error. */
  parseCursor(text: string): Cursor {
    this.#core.cursorIndex(checkString("cursor", text));
    return new Cursor(this.#handle, text);
  }

  /** `expand` is "after" by default, but "none" for the key "link". A null value unmarks. */
  mark(start: number, end: number, key: string, value: Json, options?: { expand?: Expand }): void {
    const expand = checkOptionalString("expand", checkOptions(options).expand);
    const [name, json] = [checkString("key", key), canonicalJson("a mark's value", value)];
    this.#announced(this.#core.mark(...checkRange(start, end), name, json, expand, Date.now()));
  }

  /** The gap grows as the mark would have, by `expand`. The pieces of a mark that never grows still do not. */
  unmark(start: number, end: number, key: string, options?: { expand?: Expand }): void {
    this.mark(start, end, key, null, options);
  }

  /** The longest stretches with one value for a key, clipped to the range, by start and then key. */
  marks(start = 0, end: number = this.length): Mark[] {
    return JSON.parse(this.#core.marks(...checkRange(start, end))) as Mark[];
  }

  toDelta(start = 0, end: number = this.length): Delta {
    return JSON.parse(this.#core.delta(...checkRange(start, end))) as Delta;
  }

  /** Applies a Quill delta as one change. Inserted text gets exactly the attributes that it is given. */
  applyDelta(delta: readonly DeltaStep[] | { ops: readonly DeltaStep[] }): Patch {
    const { patch, formats, entries } = readDelta(delta, this.length);
    this.#core.applyFormatted(...patch.encode(), formats, entries, Date.now());
    return this.#announced(patch);
  }

  /** `expand` is "none" by default. An empty span is a stored cursor. */
  addSpan(start: number, end: number, attributes: Attributes, options?: { expand?: Expand }): Span {
    const expand = checkOptionalString("expand", checkOptions(options).expand) ?? "none";
    const id = this.#core.addSpan(
      ...checkRange(start, end),
      attributeEntries(attributes),
      expand,
      Date.now(),
    );
    return this.#announced(new LiveSpan(this.#handle, this.#listeners, id));
  }

  /** The spans that overlap the range, and the empty or deleted ones that touch it, by start. */
  spans(start = 0, end: number = this.length): Span[] {
    const ids = JSON.parse(this.#core.spans(...checkRange(start, end))) as string[];
    return ids.map((id) => new LiveSpan(this.#handle, this.#listeners, id));
  }

  get #core(): CoreDocument {
    return this.#handle.core;
  }

  /** Tells listeners of the local change that gave `result`. */
  #announced<T>(result: T): T {
    this.#listeners.announceLocal();
    return result;
  }

  static #withCore<T>(other: Document | Uint8Array, use: (core: CoreDocument) => T): T {
    if (other instanceof Document) return use(other.#core);
    const core = loadCore(other);
    try {
      return use(core);
    } finally {
      core.free();
    }
  }
}

function loadCore(bytes: Uint8Array, options?: DocumentOptions): CoreDocument {
  return engine().CoreDocument.load(checkBytes("a saved document", bytes), randomId(), coreOptions(options));
}

function checkRange(start: number, end: number): [start: number, end: number] {
  return [checkCount("start", start), checkCount("end", end)];
}

function checkDelivery(options: ReceiveOptions | undefined) {
  const { origin, author, time = Date.now() } = checkOptions(options);
  return { origin, author: checkOptionalString("author", author), time: checkSerial("time", time) };
}
