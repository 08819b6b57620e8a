import type { CoreDocument } from "../../pkg/varve.js";
import { DocumentHistory } from "../history/history.js";
import { Patch } from "../patch/patch.js";
import {
  checkBytes,
  checkFlag,
  checkFunction,
  checkOptionalString,
  checkOptions,
  checkSerial,
  checkString,
  invalid,
} from "../values/arguments.js";
import type { Block, BlockInput } from "../values/blocks.js";
import type { Access, RecentChange } from "../values/types.js";
import { engine } from "../wasm/engine.js";
import { initialSave } from "./blocks/initial.js";
import type { ChangeListener } from "./listeners.js";
import {
  coreOptions,
  type DocumentOptions,
  passageBounds,
  type ReceiveOptions,
  type RestoreOptions,
  type SaveOptions,
} from "./options.js";
import { randomId } from "./random-id.js";
import { ReviewedText } from "./reviewed-text.js";

/** In the order in which the core knows them. */
const ACCESSES: readonly Access[] = ["comment", "suggest", "write"];

/**
 * One replica of a text, with its formatting, history and undo stacks. Offsets count UTF-16 units.
 * A call that throws a `VarveError` has changed nothing. Inside `transact`, saving, undoing, receiving, forking,
 * previewing and merging throw IN_TRANSACTION.
 *
 * @example
 * const doc = new Document("The fox jumps", { author: "A" });
 * doc.insert(4, "quick ");
 * doc.undo();
 */
export class Document extends ReviewedText {
  /** This replica's versions. */
  readonly history: DocumentHistory;
  readonly #onError: DocumentOptions["onError"];

  /**
   * Starts with a text or with blocks, which cannot be undone. Two documents that start alike merge to one copy.
   */
  constructor(initial?: string | readonly BlockInput[], options?: DocumentOptions);
  /** @internal */
  constructor(core: CoreDocument, options: DocumentOptions | undefined);
  constructor(initial: string | readonly BlockInput[] | CoreDocument = "", options?: DocumentOptions) {
    super(createCore(initial, options), options?.onError);
    this.#onError = options?.onError;
    this.history = new DocumentHistory(this.handle, () => this.listeners.announceLocal());
  }

  /**
   * Opens what `save` gave. Each load is a new replica, so two tabs can open one save.
   *
   * @throws DAMAGED for other bytes, and NEWER_FORMAT for those of a later release.
   */
  static load(bytes: Uint8Array, options?: DocumentOptions): Document {
    return new Document(loadCore(bytes, options), options);
  }

  /**
   * The document and its history, as compressed, checksummed bytes.
   *
   * @throws NEWER_FORMAT if `format` is 1 and the document has ever had blocks or embeds, or if it is not 3 and the
   * document has ever had a suggestion.
   */
  save(options?: SaveOptions): Uint8Array {
    const { history, undo, window, format = 3 } = checkOptions(options);
    if (![1, 2, 3].includes(format)) throw invalid("format", "1, 2 or 3", format);
    return this.core.save(
      checkFlag("history", history, true),
      checkFlag("undo", undo, false),
      checkFlag("window", window, false),
      format,
    );
  }

  /**
   * Brings back a version's text, marks, blocks and properties, as one new change that can be undone. It revives the very
   * characters, so their comments and cursors return too.
   *
   * @throws VERSION_UNAVAILABLE if that version is not kept.
   * @example
   * const [passage] = doc.history.findDeleted("Tuesday");
   * doc.restore(passage.serial, { ...passage, replace: true }); // only that passage, in place of what is there
   */
  restore(serial: number, options?: RestoreOptions): void {
    const { from = this.history, replace, ...passage } = checkOptions(options);
    if (!(from instanceof DocumentHistory))
      throw invalid("from", "a document's history or a shared one", from);
    const [{ core }, bounds, replaces] = [
      this.handle,
      passageBounds(passage),
      checkFlag("replace", replace, false),
    ];
    this.announced(core.restore(from.restorable(serial), bounds, replaces, Date.now()));
  }

  /**
   * The document as it would be if every pending suggestion were decided so. It costs a copy of the document.
   *
   * @example toHTML(doc.preview("rejected").blocks) // for a published page
   */
  preview(verdict: "accepted" | "rejected"): { text: string; blocks: Block[] } {
    const copy = this.fork();
    try {
      copy.decideAll(verdict);
      return { text: copy.text, blocks: copy.blocks() };
    } finally {
      copy.free();
    }
  }

  /** Takes back this replica's last step, even one that no longer shows. False if there is none. */
  undo(): boolean {
    return this.announced(this.core.undo(Date.now()));
  }

  /** Makes the step that was last undone again. False if there is none. */
  redo(): boolean {
    return this.announced(this.core.redo(Date.now()));
  }

  /** Whether there is a step to undo. */
  get canUndo(): boolean {
    return this.core.canUndo();
  }

  /** Whether there is a step to redo. A local edit clears those. */
  get canRedo(): boolean {
    return this.core.canRedo();
  }

  /** Makes the next edit start a new undo step. */
  endUndoGroup(): void {
    this.core.endUndoGroup();
  }

  /** Just the undo and redo stacks and the deleted text that they need, for storage that logs changes. */
  saveUndo(): Uint8Array {
    return this.core.saveUndo();
  }

  /**
   * Replaces both stacks with what `saveUndo` gave for this document.
   *
   * @throws DAMAGED for other bytes.
   */
  loadUndo(bytes: Uint8Array): void {
    this.core.loadUndo(checkBytes("bytes", bytes));
  }

  /** The changes in the window, oldest first. */
  recentChanges(): RecentChange[] {
    return this.core.recentChanges() as RecentChange[];
  }

  /**
   * Takes back one change, anyone's, and leaves later ones. It can be undone.
   *
   * @throws OUTSIDE_WINDOW if it is not among `recentChanges()`.
   */
  revert(serial: number): void {
    this.announced(this.core.revert(checkSerial("serial", serial), Date.now()));
  }

  /**
   * Takes back a whole earlier undo step, named by an event's `step`, and leaves later ones. It can be undone.
   *
   * @throws OUTSIDE_WINDOW if the step is on neither of this replica's stacks.
   */
  revertStep(step: number): void {
    this.announced(this.core.revertStep(checkSerial("step", step), Date.now()));
  }

  /**
   * Calls `listener` with each local change, for any transport. With `remote`, it also gets whatever is news
   * in each received change or merge, to store or pass on. Returns a function that stops it.
   */
  subscribeChanges(listener: ChangeListener, options?: { remote?: boolean }): () => void {
    const remote = checkFlag("remote", checkOptions(options).remote, false);
    return this.listeners.subscribeChanges(checkFunction("listener", listener), remote);
  }

  /**
   * Takes a peer's change, in any order and any number of times. One that builds on text yet to arrive waits
   * for it. With `strict`, it is held to the limit on overlapping marks, as a local edit is, and to one on
   * the size of the whole. With `landmark`, the version before it is kept, as before a merge. `offline` says when
   * its edits were made, if that was long before they came, for the history to tell. `access` is what its author may
   * do; with less than "write" it never waits.
   *
   * @throws DAMAGED if it is malformed, FORBIDDEN if it does more than `access` allows, and with `wait: false` MISSING_DEPENDENCY instead of waiting.
   */
  receive(
    change: Uint8Array,
    options?: ReceiveOptions & {
      wait?: boolean;
      strict?: boolean;
      landmark?: boolean;
      access?: Access;
      offline?: { from: number; to: number };
    },
  ): void {
    const { origin, author, time } = checkDelivery(options);
    const { offline, access = "write" } = options ?? {};
    if (!ACCESSES.includes(access)) throw invalid("access", '"comment", "suggest" or "write"', access);
    this.core.receive(
      checkBytes("change", change),
      author,
      checkFlag("wait", options?.wait, true),
      checkFlag("strict", options?.strict, false),
      checkFlag("landmark", options?.landmark, false),
      ACCESSES.indexOf(access),
      offline &&
        Float64Array.of(checkSerial("offline.from", offline.from), checkSerial("offline.to", offline.to)),
      time,
    );
    this.listeners.announceRemote(origin);
  }

  /**
   * Whether receiving this change would bring nothing new. With `forgetting: false`, what `history.forget` did on
   * another replica does not count, since that is no edit.
   */
  contains(change: Uint8Array, options?: { forgetting?: boolean }): boolean {
    const forgetting = checkFlag("forgetting", checkOptions(options).forgetting, true);
    return this.core.contains(checkBytes("change", change), forgetting);
  }

  /** How many received changes wait for earlier ones. They are not saved. */
  get waitingChanges(): number {
    return this.core.waitingChanges();
  }

  /**
   * A new replica with this one's text, history, options and undo stacks.
   *
   * With `at`, it starts as that version was, with no history, and its edits merge as if they were made then. Send
   * those from `subscribeChanges`. Merging all of it would also bring back what has been deleted since.
   *
   * @throws VERSION_UNAVAILABLE if that version is not kept.
   */
  fork(options?: { author?: string; at?: number }): Document {
    const { author = this.author, at } = checkOptions(options);
    const serial = at === undefined ? undefined : checkSerial("at", at);
    return new Document(this.core.fork(randomId(), checkString("author", author), serial), {
      onError: this.#onError,
    });
  }

  /**
   * Takes in all that another replica, or its save, has. Returns what happened to the text.
   *
   * With `undo`, the other's undo steps that this merge brings go on this undo stack, in order. With `adopt`,
   * a document that never had any content also takes the other's history and serial.
   *
   * @example
   * const draft = doc.fork();
   * draft.insert(0, "Perhaps ");
   * doc.merge(draft, { undo: true });
   */
  merge(other: Document | Uint8Array, options?: ReceiveOptions & { adopt?: boolean; undo?: boolean }): Patch {
    const { origin, author, time } = checkDelivery(options);
    const [adopt, undo] = [
      checkFlag("adopt", options?.adopt, false),
      checkFlag("undo", options?.undo, false),
    ];
    if (other === this) return Patch.fromEdits(this.length, []);
    const patch = Document.#withCore(other, (core) =>
      Patch.read(this.core.merge(core, author, adopt, undo, time)),
    );
    this.listeners.announceRemote(origin);
    return patch;
  }

  /** One change with all that another replica, or its save, lacks of this one. Undefined if it lacks nothing. */
  changeFor(other: Document | Uint8Array): Uint8Array | undefined {
    return Document.#withCore(other, (core) => this.core.changeFor(core));
  }

  static #withCore<T>(other: Document | Uint8Array, use: (core: CoreDocument) => T): T {
    if (other instanceof Document) return use(other.core);
    const core = loadCore(other);
    try {
      return use(core);
    } finally {
      core.free();
    }
  }
}

function createCore(
  initial: string | readonly BlockInput[] | CoreDocument,
  options?: DocumentOptions,
): CoreDocument {
  const { CoreDocument } = engine();
  if (initial instanceof CoreDocument) return initial;
  const checked = coreOptions(options);
  if (Array.isArray(initial)) return loadCore(initialSave(initial, options?.maxLength), options);
  return CoreDocument.create(checkString("initial", initial), randomId(), checked);
}

function loadCore(bytes: Uint8Array, options?: DocumentOptions): CoreDocument {
  return engine().CoreDocument.load(checkBytes("a saved document", bytes), randomId(), coreOptions(options));
}

function checkDelivery(options: ReceiveOptions | undefined) {
  const { origin, author, time = Date.now() } = checkOptions(options);
  return { origin, author: checkOptionalString("author", author), time: checkSerial("time", time) };
}
