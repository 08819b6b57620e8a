// The link between a document and one editor view. It outlives the plugin's own view, which ProseMirror makes
// anew whenever any plugin is added or removed.

import { type EditorState, Selection, type Transaction } from "prosemirror-state";
import { DecorationSet, type EditorView } from "prosemirror-view";
import type { Document, Patch, TextRange } from "../../api.js";
import type { BindingOptions, SpanOptions } from "../shared/binding.js";
import { Cleanup } from "../shared/cleanup.js";
import { INLINE_CARET_RULES } from "../shared/inline-carets.js";
import { type Direction, SelectionMemory } from "../shared/selection-memory.js";
import { Styles } from "../shared/styles.js";
import { endsInFirstHalf } from "../shared/surrogates.js";
import { type Editor, type RichEdit, Sync } from "../shared/sync.js";
import { Content } from "./content.js";
import { withPeers, withSpans } from "./decorations.js";
import { fromOffsets, toOffsets } from "./selection.js";
import { addedTrailingBlock, isVarveTransaction, key } from "./state.js";

/** What `varvePlugin` takes. */
export interface ProseMirrorOptions extends BindingOptions, SpanOptions {}

const links = new WeakMap<EditorView, ViewLink>();

/** @internal */
export class ViewLink implements Editor {
  readonly text: Content;
  readonly #doc: Document;
  readonly #view: EditorView;
  readonly #options: ProseMirrorOptions;
  readonly #cleanup = new Cleanup();
  readonly #sync: Sync;
  readonly #memory: SelectionMemory;
  /** Made with the first decoration. */
  #styles: Styles | undefined;
  #isAttached = false;
  /** The view is being made or reconfigured, so the app's `dispatchTransaction` may not be ready to run. */
  #isAttaching = false;
  #isClosing = false;
  #isDispatching = false;
  #havePeersMoved = false;
  /** The selection that `#memory` has cursors for. */
  #recorded: Selection | undefined;

  /** The view's link, if it has one to this document and connection, or else a new one. */
  static open(doc: Document, view: EditorView, options: ProseMirrorOptions): ViewLink {
    let link = links.get(view);
    if (link && (link.#doc !== doc || link.#options.connection !== options.connection)) link.#cleanup.run();
    link = links.get(view) ?? new ViewLink(doc, view, options);
    Object.assign(link.#options, { spanClass: options.spanClass, onError: options.onError });
    return link;
  }

  private constructor(doc: Document, view: EditorView, options: ProseMirrorOptions) {
    const cleanup = this.#cleanup;
    this.#doc = doc;
    this.#view = view;
    this.#options = { ...options };
    this.text = new Content(doc);
    this.#memory = new SelectionMemory(doc, options.connection, () => view.hasFocus());
    this.#sync = new Sync(doc, this, this.#options, () => !view.editable);
    links.set(view, this);
    cleanup.add(() => links.delete(view));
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

  attach(): void {
    this.#isAttached = this.#isAttaching = this.#havePeersMoved = true;
    try {
      this.update();
    } finally {
      this.#isAttaching = false;
    }
  }

  /** Closes the link, unless the view attaches to it again at once. */
  detach(): void {
    this.#isAttached = false;
    queueMicrotask(() => this.#isAttached || this.#close());
  }

  update(): void {
    this.#sync.flush();
  }

  canTravel(direction: Direction): boolean {
    const isReady = this.#isAttached && !this.#view.composing && this.#view.editable && !this.#doc.failure;
    return isReady && (direction === "undo" ? this.#doc.canUndo : this.#doc.canRedo);
  }

  travel(direction: Direction): void {
    const view = this.#view;
    const [selection] = this.#memory.travel(direction) ?? [];
    if (!selection || !this.#sync.isInStep || !this.text.isShown(view.state.doc)) return;
    const { tr } = view.state;
    view.dispatch(tr.setSelection(fromOffsets(this.text.layout, tr.doc, selection)).scrollIntoView());
  }

  /**
   * Whether a plugin is repairing or reformatting a peer's edit. The peer's own plugins have had their turn, and
   * every other editor would write the same repair again.
   */
  isEcho(tr: Transaction, state: EditorState): boolean {
    const isAppended = this.#isDispatching && state !== this.#view.state && !isVarveTransaction(tr);
    return (
      isAppended && tr.docChanged && !addedTrailingBlock(tr) && tr.doc.textContent === tr.before.textContent
    );
  }

  isBusy(): boolean {
    if (this.#isClosing) return false;
    const { composing, state } = this.#view;
    if (!this.#isAttached || composing) return true;
    return !this.text.isShown(state.doc) && endsInFirstHalf(state.selection.$head.nodeBefore?.text ?? "");
  }

  takeEdits(): RichEdit | undefined {
    return this.text.takeEdits(this.#view.state.doc);
  }

  show(patch: Patch): void {
    this.text.expect(patch);
  }

  settle(formatted: TextRange[]): boolean {
    if (this.#isClosing) return false;
    const { state } = this.#view;
    const { layout } = this.text;
    const isNew = !this.text.isShown(state.doc);
    const movesPeers = this.#havePeersMoved || this.text.isBehind;
    const { tr } = state;
    const changed = this.text.draw(tr, formatted);
    if (isNew && tr.docChanged) tr.setSelection(Selection.atStart(tr.doc));

    const present = key.getState(state)!;
    let decorations = tr.docChanged ? present.map(tr.mapping, tr.doc) : present;
    if (changed) decorations = withSpans(decorations, tr.doc, layout, this.#doc, changed, this.#options);
    if (movesPeers) decorations = withPeers(decorations, tr.doc, layout, this.#options);
    this.#havePeersMoved = false;
    if (decorations !== DecorationSet.empty && decorations !== present)
      (this.#styles ??= new Styles(this.#view.dom, INLINE_CARET_RULES)).follow();

    // The cursors that were recorded follow a peer's edit by themselves.
    if (isNew || state.selection !== this.#recorded) this.#memory.record([toOffsets(layout, tr.selection)]);
    this.#recorded = tr.selection;
    if (!tr.docChanged && decorations === present) return false;
    this.#dispatch(
      tr.setStoredMarks(state.storedMarks).setMeta(key, decorations).setMeta("addToHistory", false),
    );
    // An app may apply transactions later, or a plugin may have refused this one.
    return this.#view.state !== state;
  }

  /** A word that was being composed is written first. */
  #close(): void {
    this.#isClosing = true;
    if (!this.text.isShown(this.#view.state.doc)) this.update();
    this.#cleanup.run();
  }

  #dispatch(tr: Transaction): void {
    const view = this.#view;
    this.#isDispatching = true;
    try {
      if (this.#isAttaching) view.updateState(view.state.apply(tr));
      else view.dispatch(tr);
    } finally {
      this.#isDispatching = false;
    }
  }
}
