// The link between a document and one editor view. It outlives the plugin's own view, which ProseMirror makes
// anew whenever any plugin is added or removed.

import type { Node, Slice } from "prosemirror-model";
import { type EditorState, type Plugin, Selection, type Transaction } from "prosemirror-state";
import { Mapping } from "prosemirror-transform";
import { DecorationSet, type EditorView } from "prosemirror-view";
import type { Document, Patch, TextRange } from "../../api.js";
import { type BindingOptions, notApplied, type SpanOptions } from "../shared/binding.js";
import { Cleanup } from "../shared/cleanup.js";
import { INLINE_CARET_RULES } from "../shared/inline-carets.js";
import type { PositionMap } from "../shared/positions.js";
import { type Direction, SelectionMemory } from "../shared/selection-memory.js";
import type { Landing, Selection as Offsets } from "../shared/selection.js";
import { Styles } from "../shared/styles.js";
import type { Suggester } from "../shared/suggester.js";
import { endsInFirstHalf } from "../shared/surrogates.js";
import { type Editor, type EditorEdit, Sync } from "../shared/sync.js";
import { unstruckSlice } from "./clipboard.js";
import { Content } from "./content.js";
import { withPeers, withSpans } from "./decorations.js";
import { fromOffsets, toOffsets } from "./selection.js";
import { addedTrailingBlock, DECORATIONS, isVarveTransaction, passFilters } from "./state.js";

/** What `varvePlugin` takes. */
export interface ProseMirrorOptions extends BindingOptions, SpanOptions {}

/** How long an application that applies transactions later may take, before the editor is locked. */
const PATIENCE_MS = 250;

const links = new WeakMap<EditorView, ViewLink>();

/** @internal */
export class ViewLink implements Editor {
  readonly text: Content;
  isLocked = false;
  readonly #doc: Document;
  readonly #view: EditorView;
  readonly #options: ProseMirrorOptions;
  readonly #cleanup = new Cleanup();
  readonly #sync: Sync;
  readonly #memory: SelectionMemory;
  /** Made with the first decoration. */
  #styles: Styles | undefined;
  /** The plugin that holds the decorations, while it is in the view. */
  #plugin: Plugin<DecorationSet> | undefined;
  /** The view is being made or reconfigured, so the app's `dispatchTransaction` may not be ready to run. */
  #isAttaching = false;
  #isClosing = false;
  /** What the transaction that is being dispatched shows. */
  #dispatching: "document" | "change" | undefined;
  /** Runs while the view lacks the transaction that it was last given. */
  #waiting: ReturnType<typeof setTimeout> | undefined;
  #havePeersMoved = false;
  /** The selection that `#memory` has cursors for. */
  #recorded: Selection | undefined;

  /** The view's link, if it has one to this document and connection, or else a new one. */
  static open(doc: Document, view: EditorView, options: ProseMirrorOptions): ViewLink {
    let link = links.get(view);
    if (link && (link.#doc !== doc || link.#options.connection !== options.connection)) link.#cleanup.run();
    link = links.get(view) ?? new ViewLink(doc, view, options);
    const { spanClass, authorColor, onError, suggesting } = options;
    // What a command has set outlasts a reconfiguring that leaves the option as it was.
    if (suggesting !== link.#options.suggesting) link.suggester.isWanted = Boolean(suggesting);
    Object.assign(link.#options, { spanClass, authorColor, onError, suggesting });
    return link;
  }

  private constructor(doc: Document, view: EditorView, options: ProseMirrorOptions) {
    const cleanup = this.#cleanup;
    this.#doc = doc;
    this.#view = view;
    this.#options = { ...options };
    this.text = new Content(doc);
    this.#memory = new SelectionMemory(doc, options.connection, () => view.hasFocus());
    this.#sync = new Sync(doc, this, this.#options, {
      isReadOnly: () => !view.editable,
      lock: () => (this.#setLocked(true), () => this.#setLocked(false)),
      selections: () => this.#memory.current,
    });
    links.set(view, this);
    cleanup.add(() => links.delete(view));
    cleanup.add(() => clearTimeout(this.#waiting));
    for (const part of [this.#memory, this.#sync.stop, () => this.#styles?.dispose()]) cleanup.add(part);
    cleanup.add(
      options.connection?.on("peers", () => {
        this.#havePeersMoved = true;
        this.update();
      }),
    );
    cleanup.listen(view.dom, "focus", () => (this.#recorded = undefined));
    // ProseMirror reads the last of a composition in a microtask of its own.
    for (const type of ["compositionend", "focus", "blur"] as const)
      cleanup.listen(view.dom, type, () => queueMicrotask(() => this.update()));
  }

  attach(plugin: Plugin<DecorationSet>): void {
    this.#plugin = plugin;
    this.#isAttaching = this.#havePeersMoved = true;
    try {
      this.update();
    } finally {
      this.#isAttaching = false;
    }
  }

  /** Closes the link, unless the view attaches to it again at once. */
  detach(): void {
    this.#plugin = undefined;
    queueMicrotask(() => this.#plugin || this.#close());
  }

  update(): void {
    this.#sync.flush();
  }

  get isWaiting(): boolean {
    return this.#waiting !== undefined;
  }

  /** Undefined for a document that is not the view's present one, or on its way to being that. */
  positionMapOf(top: Node): PositionMap | undefined {
    const transactions = this.#cleanup.isDone ? undefined : this.text.transactionsTo(top);
    if (!transactions) return undefined;
    const map = { size: top.content.size, text: this.text.layout, lag: this.#sync.lag };
    if (transactions.length === 0) return map;
    const mapping = new Mapping(transactions.flatMap((tr) => tr.mapping.maps));
    const [back, forth] = [(at: number) => mapping.invert().map(at, -1), (at: number) => mapping.map(at, -1)];
    return { ...map, typed: { back, forth } };
  }

  canUndoOrRedo(direction: Direction): boolean {
    const isReady = !!this.#plugin && !this.#view.composing && this.#view.editable && !this.#doc.failure;
    return isReady && (direction === "undo" ? this.#doc.canUndo : this.#doc.canRedo);
  }

  undoOrRedo(direction: Direction): void {
    const [selection] = this.#memory.undoOrRedo(direction) ?? [];
    if (selection && this.#isInStep) this.#select(selection);
  }

  get suggester(): Suggester {
    return this.#sync.suggester;
  }

  beforeKey(event: KeyboardEvent): void {
    const { selection } = this.#view.state;
    const read = () => (selection.empty && this.#isInStep ? [toOffsets(this.text.layout, selection)] : []);
    const [caret] = this.suggester.beforeKey(event, read) ?? [];
    if (caret) this.#select(caret);
  }

  /** What to copy. Undefined if nothing that is selected is struck. */
  unstruckSlice(): Slice | undefined {
    return this.#isInStep ? unstruckSlice(this.#doc, this.text.layout, this.#view.state) : undefined;
  }

  /**
   * Whether a plugin is repairing or reformatting a peer's edit. The peer's own plugins have had their turn, and
   * every other editor would write the same repair again. Only adding text passes, and not when the document opens.
   */
  isEcho(tr: Transaction, state: EditorState): boolean {
    const isAppended = this.#dispatching && state !== this.#view.state && !isVarveTransaction(tr);
    if (!isAppended || !tr.docChanged || addedTrailingBlock(tr)) return false;
    return this.#dispatching === "document" || tr.doc.textContent.length <= tr.before.textContent.length;
  }

  isBusy(): boolean {
    if (this.#isClosing) return false;
    const { composing, state } = this.#view;
    if (!this.#plugin || composing) return true;
    return !this.text.isShown(state.doc) && endsInFirstHalf(state.selection.$head.nodeBefore?.text ?? "");
  }

  takeEdits(): EditorEdit | undefined {
    return this.text.takeEdits(this.#view.state.doc);
  }

  show(patch: Patch, land?: Landing): void {
    this.text.expect(patch, land);
  }

  settle(formatted: TextRange[]): boolean {
    if (this.#isClosing) return false;
    const { state } = this.#view;
    const { layout } = this.text;
    const isNew = !this.text.isShown(state.doc);
    const wasEmpty = isNew || layout.length === 0;
    const movesPeers = this.#havePeersMoved || this.text.isBehind;
    const { tr } = state;
    const changed = this.text.draw(tr, formatted);
    if (isNew && tr.docChanged) tr.setSelection(Selection.atStart(tr.doc));

    const present = this.#plugin!.getState(state)!;
    let decorations = tr.docChanged ? present.map(tr.mapping, tr.doc) : present;
    if (changed) decorations = withSpans(decorations, tr.doc, layout, this.#doc, changed, this.#options);
    if (movesPeers) decorations = withPeers(decorations, tr.doc, layout, this.#options);
    this.#havePeersMoved = false;
    if (decorations !== DecorationSet.empty && decorations !== present)
      (this.#styles ??= new Styles(this.#view.dom, INLINE_CARET_RULES)).follow();

    // The cursors that were recorded follow a peer's edit by themselves.
    if (isNew || state.selection !== this.#recorded) this.#memory.record([toOffsets(layout, tr.selection)]);
    this.#recorded = tr.selection;
    // Some plugins cut or repair the content at their first transaction, which must not be one of the user's.
    const isNeeded = isNew || tr.docChanged || decorations !== present;
    if (isNeeded) {
      tr.setStoredMarks(state.storedMarks).setMeta(DECORATIONS, decorations).setMeta("addToHistory", false);
      this.#dispatch(tr, wasEmpty ? "document" : "change");
    }
    return this.#hasArrived() && this.#view.state !== state;
  }

  get #isInStep(): boolean {
    return this.#sync.isInStep && this.text.isShown(this.#view.state.doc);
  }

  #select(selection: Offsets): void {
    const { tr } = this.#view.state;
    this.#view.dispatch(tr.setSelection(fromOffsets(this.text.layout, tr.doc, selection)).scrollIntoView());
  }

  /** An application may apply transactions later, or never. */
  #hasArrived(): boolean {
    const hasArrived = this.text.transactionsTo(this.#view.state.doc) !== undefined;
    if (!hasArrived) this.#waiting ??= setTimeout(() => this.#sync.lock(notApplied()), PATIENCE_MS);
    else if (this.isWaiting) this.#waiting = void clearTimeout(this.#waiting);
    return hasArrived;
  }

  #setLocked(isLocked: boolean): void {
    this.isLocked = isLocked;
    const view = this.#view;
    // The view asks its plugins anew whether it is editable.
    if (!view.isDestroyed) view.updateState(view.state);
  }

  /** A word that was being composed is written first. */
  #close(): void {
    this.#isClosing = true;
    if (!this.text.isShown(this.#view.state.doc)) this.update();
    this.#cleanup.run();
  }

  #dispatch(tr: Transaction, shows: "document" | "change"): void {
    const view = this.#view;
    passFilters(view.state.plugins);
    this.#dispatching = shows;
    try {
      if (this.#isAttaching) view.updateState(view.state.apply(tr));
      else view.dispatch(tr);
    } finally {
      this.#dispatching = undefined;
    }
  }
}
