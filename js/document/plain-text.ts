import type { CoreDocument } from "../../pkg/varve.js";
import { checkPatch, Patch, sideOfInsertions } from "../patch/patch.js";
import { checkCount, checkFunction, checkOptions, checkSerial, checkString } from "../values/arguments.js";
import { VarveError } from "../values/errors.js";
import type { Authorship } from "../values/types.js";
import { Handle } from "../wasm/handle.js";
import { RichEdit } from "./rich-edit.js";
import { type DocumentEvent, Listeners } from "./listeners.js";
import { type EditOptions, groupingOf } from "./options.js";
import { TextCache } from "./text-cache.js";

/**
 * The part of a `Document` that reads, edits and announces its text. Offsets count UTF-16 units. A member
 * that takes one throws OUT_OF_RANGE if it lies outside the text, and SPLIT_SURROGATE if it cuts a character.
 */
export abstract class PlainText {
  readonly #handle: Handle<CoreDocument>;
  readonly #listeners: Listeners;
  readonly #cache = new TextCache();

  /** @internal */
  constructor(core: CoreDocument, onError: ((error: unknown) => void) | undefined) {
    this.#handle = new Handle("document", core);
    this.#listeners = new Listeners(this.#handle, onError);
  }

  /** The whole text. Reading it after a keystroke costs only the keystroke. */
  get text(): string {
    return this.#cache.read(this.core);
  }

  /** The length of the text. */
  get length(): number {
    return this.core.length();
  }

  /** Goes up by one with each change, local or remote. */
  get serial(): number {
    return this.core.serial();
  }

  /** The name on this replica's edits from now on. */
  get author(): string {
    return this.core.author();
  }

  set author(name: string) {
    this.core.setAuthor(checkString("author", name));
  }

  /** Changes that would grow the text past this are refused. A text that is longer already can still shrink. */
  get maxLength(): number {
    return this.core.maxLength();
  }

  set maxLength(length: number) {
    this.core.setMaxLength(checkCount("maxLength", length));
  }

  /**
   * Set once the core has crashed or filled its memory, in any document. Every other member but `free` then throws
   * this error, so open the document again from where it is stored.
   */
  get failure(): VarveError | undefined {
    return this.#handle.failure;
  }

  /** The text from `start` to `end`. It costs that part, not the document. */
  slice(start: number, end: number = this.length): string {
    return this.core.slice(checkCount("start", start), checkCount("end", end));
  }

  /** Who wrote each stretch of the text. Initial text has the author "". */
  blame(): Authorship[] {
    return this.core.blame() as Authorship[];
  }

  /**
   * Calls `listener` after each change, in order. It may read and edit the document, so by the time a
   * listener hears of one change the document may already hold the next. Returns a function that stops it.
   */
  subscribe(listener: (event: DocumentEvent) => void): () => void {
    return this.#listeners.subscribe(checkFunction("listener", listener));
  }

  /** Inserts `text` at `index`. */
  insert(index: number, text: string, options?: EditOptions): void {
    this.splice(index, 0, checkString("text", text), options);
  }

  /** Deletes `count` units from `index` on. */
  delete(index: number, count: number, options?: EditOptions): void {
    this.splice(index, count, "", options);
  }

  /**
   * Replaces `deleteCount` units from `index` on with `text`.
   *
   * @throws LIMIT_EXCEEDED if the text would grow past `maxLength`.
   */
  splice(index: number, deleteCount: number, text = "", options?: EditOptions): void {
    const end = checkCount("index", index) + checkCount("the count to delete", deleteCount);
    this.#replace(index, end, checkString("text", text), groupingOf(options));
    this.#listeners.announceLocal(options?.origin);
  }

  /**
   * Takes a whole editor state, changes only what differs, and returns the patch. `caret` is as for `Patch.diff`.
   *
   * @example textarea.oninput = () => doc.update(textarea.value, { caret: textarea.selectionEnd })
   */
  update(text: string, options?: EditOptions & { caret?: number }): Patch {
    const { patch, isExact } = Patch.diffFromWellFormed(this.text, text, options);
    this.#applyNow(patch, groupingOf(options));
    if (isExact) this.#cache.offer(this.core, text);
    this.#listeners.announceLocal(options?.origin);
    return patch;
  }

  /**
   * Applies a patch, and returns it as applied. One made at an older serial, `base`, is first rebased over
   * everything since; `first` is then as for `Patch.transform`.
   *
   * @throws LENGTH_MISMATCH if it is for another text, and OUTSIDE_WINDOW if `base` is too old.
   */
  apply(patch: Patch, options?: EditOptions & { base?: number; first?: boolean }): Patch {
    checkPatch("patch", patch);
    const { base, first, origin } = checkOptions(options);
    const side = sideOfInsertions(first);
    let grouping = groupingOf(options);
    if (base !== undefined) {
      patch = Patch.read(this.core.rebase(...patch.encode(), checkSerial("base", base), side));
      // An edit that comes late is no part of what is being typed now.
      if (base < this.serial) grouping = groupingOf({ ...options, group: false });
    }
    this.#applyNow(patch, grouping);
    this.#listeners.announceLocal(origin);
    return patch;
  }

  /**
   * Makes all that `body` does one change, one event, one version and one undo step. If it throws, none of
   * it happened. Transactions nest, and the outermost one's options count.
   *
   * @throws INVALID_ARGUMENT if `body` is async.
   * @example doc.transact(() => doc.insert(0, "Dear all,\n"), { undo: false }) // not the user's to undo
   */
  transact<T>(body: () => T, options?: EditOptions): T {
    const grouping = groupingOf(options, false);
    const result = this.runOpened(() => this.core.beginTransaction(), body);
    this.core.endTransaction(grouping, Date.now());
    this.#listeners.announceLocal(options?.origin);
    return result;
  }

  /**
   * Gives the memory back now. Garbage collection does so too, but only between tasks and when it sees fit, so
   * free documents that you open in a loop. Safe to call twice; any other use afterwards throws FREED.
   */
  free(): void {
    this.#handle.free();
    this.#cache.clear();
  }

  /** `free`, for `using doc = Document.load(bytes)`. */
  [Symbol.dispose](): void {
    this.free();
  }

  /** @internal The way in for every edit that is more than text. Returns its patch. */
  edit(edit: RichEdit, options?: EditOptions): Patch {
    this.core.apply(...edit.encode(), groupingOf(options), Date.now());
    this.#listeners.announceLocal(options?.origin);
    return edit.patch;
  }

  /** @internal */
  protected get core(): CoreDocument {
    return this.#handle.core;
  }

  /** @internal */
  protected get handle(): Handle<CoreDocument> {
    return this.#handle;
  }

  /** @internal */
  protected get listeners(): Listeners {
    return this.#listeners;
  }

  /** @internal Runs `body` in the transaction that `open` begins, and aborts that if it throws. */
  protected runOpened<T>(open: () => void, body: () => T): T {
    checkFunction("body", body);
    open();
    try {
      const result = body();
      if (!(result instanceof Promise)) return result;
      throw new VarveError("INVALID_ARGUMENT", "a transaction cannot wait, so its body must not be async");
    } catch (error) {
      if (this.#handle.isUsable) this.core.abortTransaction();
      throw error;
    }
  }

  /** @internal Tells listeners of the local change that gave `result`. */
  protected announced<T>(result: T): T {
    this.#listeners.announceLocal();
    return result;
  }

  #applyNow(patch: Patch, grouping: number): void {
    const edit = patch.onlyEdit;
    if (edit && patch.baseLength === this.length) this.#replace(edit.start, edit.end, edit.text, grouping);
    else this.core.apply(...new RichEdit(patch).encode(), grouping, Date.now());
  }

  #replace(start: number, end: number, text: string, grouping: number): void {
    const { core } = this.#handle;
    const now = Date.now();
    if (text.length <= 1 && core.spliceUnit(start, end, text ? text.charCodeAt(0) : -1, grouping, now))
      return;
    core.splice(start, end, text, grouping, now);
  }
}
