// The link between a document and one editor view.

import {
  Annotation,
  type ChangeSet,
  type Compartment,
  EditorSelection,
  EditorState,
  type Extension,
  Prec,
  type Text,
  Transaction,
} from "@codemirror/state";
import { Decoration, EditorView, type PluginValue, type ViewUpdate } from "@codemirror/view";
import { type Document, Patch, type TextRange } from "../../api.js";
import { type BindingOptions, notApplied } from "../shared/binding.js";
import { Cleanup } from "../shared/cleanup.js";
import { INLINE_CARET_RULES } from "../shared/inline-carets.js";
import { type FormatOptions, MARK_RULES } from "../shared/marks.js";
import type { PositionMap } from "../shared/positions.js";
import { type Direction, SelectionMemory } from "../shared/selection-memory.js";
import {
  insertedRanges,
  isSameSelection,
  type Landing,
  mapSelection,
  type Selection,
} from "../shared/selection.js";
import { withLineFeeds } from "../shared/shown-text.js";
import { NOTHING, unstruckText } from "../shared/struck.js";
import { Styles } from "../shared/styles.js";
import type { Suggester } from "../shared/suggester.js";
import { endsInFirstHalf } from "../shared/surrogates.js";
import { type Editor, type EditorEdit, Sync } from "../shared/sync.js";
import { formatDecorations, isSameSet, peerDecorations } from "./decorations.js";
import { EditorText } from "./text.js";

/** What `varveExtension` takes. */
export interface CodeMirrorOptions extends BindingOptions, FormatOptions {}

const fromDocument = Annotation.define<true>();
const FROM_DOCUMENT = [
  fromDocument.of(true),
  Transaction.remote.of(true),
  Transaction.addToHistory.of(false),
];
/** CodeMirror's names for what is an undo step of its own. */
const LONE_EVENTS = ["input.type.compose", "input.paste", "input.drop", "input.complete", "delete.cut"];

const LOCKED = Prec.highest([EditorState.readOnly.of(true), EditorView.editable.of(false)]);

/** @internal */
export class ViewLink implements PluginValue, Editor {
  text: EditorText;
  formats = Decoration.none;
  peers = Decoration.none;
  readonly #doc: Document;
  readonly #view: EditorView;
  readonly #options: CodeMirrorOptions;
  /** Empty, unless the editor cannot follow the document. */
  readonly #locking: Compartment;
  readonly #cleanup = new Cleanup();
  readonly #sync: Sync;
  readonly #memory: SelectionMemory;
  /** Made with the first decoration, since a new sheet makes the browser style the whole page again. */
  #styles: Styles | undefined;
  /** The editor's transactions that the document has yet to take. */
  #typed: Transaction[] = [];
  /** The view takes no transaction while it updates. */
  #isUpdating = true;
  /** Half of a surrogate pair has been typed. */
  #isInEmoji = false;
  #isClosing = false;
  #hasSelectionMoved = true;
  /** The text that was inserted since the editor was last in step. */
  #edited: TextRange | undefined;
  #areFormatsStale = true;
  #arePeersStale = true;
  #isDrawQueued = false;
  readonly #composers = new WeakSet<EventTarget>();

  constructor(doc: Document, view: EditorView, options: CodeMirrorOptions, locking: Compartment) {
    const cleanup = this.#cleanup;
    this.#doc = doc;
    this.#view = view;
    this.#options = options;
    this.#locking = locking;
    this.#memory = new SelectionMemory(doc, options.connection, () => view.hasFocus);
    this.#sync = new Sync(doc, this, options, {
      isReadOnly: () => view.state.readOnly,
      lock: () => (this.#setLock(LOCKED), () => this.#setLock([])),
      selections: () => this.#memory.current,
    });
    for (const part of [this.#memory, this.#sync.stop, () => this.#styles?.dispose()]) cleanup.add(part);
    cleanup.add(
      options.connection?.on("peers", () => {
        this.#arePeersStale = true;
        this.#queueDraw();
      }),
    );
    this.#hearCompositionsOf(view.dom);

    const [held, { text }] = [view.state.doc, doc];
    const isShown = held.length > 0 && held.toString() === withLineFeeds(text.replace(/^\uFEFF/, ""));
    this.text = new EditorText(held, isShown ? text : undefined);
    if (!isShown) this.#sync.expect(Patch.fromEdits(held.length, [{ start: 0, end: held.length, text }]));
    queueMicrotask(() => this.resume());
  }

  update(update: ViewUpdate): void {
    this.#isUpdating = true;
    // Releases before 6.36 have only the second, which also counts edits.
    this.#areFormatsStale ||= update.viewportMoved ?? update.viewportChanged;
    this.#hasSelectionMoved ||= update.selectionSet || update.focusChanged;
    if (update.docChanged) {
      this.formats = this.formats.map(update.changes);
      this.peers = this.peers.map(update.changes);
      for (const tr of update.transactions)
        if (tr.docChanged && !tr.annotation(fromDocument)) this.#typed.push(tr);
    }
    const { state } = update;
    const { head } = state.selection.main;
    this.#isInEmoji = this.#typed.length > 0 && endsInFirstHalf(state.sliceDoc(Math.max(0, head - 1), head));
  }

  /** Called once the view has updated. */
  resume(): void {
    this.#isUpdating = false;
    // On Android, and in some releases everywhere, CodeMirror composes in an EditContext, whose events stay there.
    const { editContext } = this.#view.contentDOM as { editContext?: EventTarget | null };
    if (editContext) this.#hearCompositionsOf(editContext);
    this.#sync.flush();
  }

  /** Undefined for a text that is not this view's present one. */
  positionMapOf(text: Text): PositionMap | undefined {
    if (this.#cleanup.isDone) return undefined;
    const map = { size: text.length, text: this.text, lag: this.#sync.lag };
    if (this.text.isOf(text)) return map;
    if (this.#typed.at(-1)?.newDoc !== text) return undefined;
    const changes = composed(this.#typed);
    const [back, forth] = [
      (at: number) => changes.invertedDesc.mapPos(at),
      (at: number) => changes.mapPos(at),
    ];
    return { ...map, typed: { back, forth } };
  }

  /** A word that was being composed is written first. */
  destroy(): void {
    this.#isClosing = true;
    if (this.#typed.length > 0) this.#sync.flush();
    this.#cleanup.run();
  }

  undoOrRedo(direction: Direction): boolean {
    const view = this.#view;
    if (view.state.readOnly || !this.#sync.isInStep) return false;
    if (!(direction === "undo" ? this.#doc.canUndo : this.#doc.canRedo)) return false;
    const selections = this.#memory.undoOrRedo(direction);
    if (selections && this.#sync.isInStep)
      view.dispatch({
        selection: this.#toEditor(selections),
        scrollIntoView: true,
        userEvent: `select.${direction}`,
      });
    return true;
  }

  get suggester(): Suggester {
    return this.#sync.suggester;
  }

  beforeKey(event: KeyboardEvent): void {
    const carets = this.#sync.isInStep && this.suggester.beforeKey(event, () => this.#readSelections());
    if (carets) this.#view.dispatch({ selection: this.#toEditor(carets) });
  }

  /** The selected text, or else the carets' lines, without what is struck. Undefined if nothing there is. */
  unstruckText(): string | undefined {
    const { selection, doc } = this.#view.state;
    const selected = selection.ranges.filter(({ empty }) => !empty);
    const copied = selected.length > 0 ? selected : selection.ranges.map(({ head }) => doc.lineAt(head));
    const ranges = copied.map(({ from, to }) => ({
      start: this.text.offsetAt(from),
      end: this.text.offsetAt(to),
    }));
    const text = this.#sync.isInStep ? unstruckText(this.#doc, ranges) : undefined;
    return text === "" ? NOTHING : text;
  }

  isBusy(): boolean {
    return !this.#isClosing && (this.#isUpdating || this.#isInEmoji || this.#view.compositionStarted);
  }

  takeEdits(): EditorEdit | undefined {
    const typed = this.#typed;
    if (typed.length === 0) return undefined;
    this.#typed = [];
    this.#hasSelectionMoved = true;
    const edit: EditorEdit = { patch: this.text.fromEditor(composed(typed), typed.at(-1)!.newDoc) };
    if (typed.some((tr) => LONE_EVENTS.some((event) => tr.isUserEvent(event)))) edit.group = false;
    if (typed.every((tr) => tr.annotation(Transaction.addToHistory) === false)) edit.undo = false;
    this.#noteEdits(edit.patch);
    return edit;
  }

  show(patch: Patch, land?: Landing): void {
    if (this.#isClosing) return;
    const { doc: before } = this.#view.state;
    const isLeftOut = () => this.#view.state.doc === before && !this.text.isOf(before);
    try {
      this.#dispatchPatch(patch, land);
      if (isLeftOut()) throw notApplied();
    } catch (error) {
      if (this.#view.state.doc === before) this.text = new EditorText(before);
      throw error;
    }
  }

  #dispatchPatch(patch: Patch, land?: Landing): void {
    const { state } = this.#view;
    const wanted = this.#readSelections().map((selection) => mapSelection(selection, patch, land));
    const changes = this.text.fromDocument(patch);
    const spec = { changes, annotations: FROM_DOCUMENT, filter: false };
    let tr = state.update(spec);
    this.text.follow(tr.newDoc);
    // CodeMirror moves selections too, but a caret at the end of replaced text stays behind the replacement.
    const moved = this.#readSelections(tr.newSelection);
    if (!moved.every((selection, index) => isSameSelection(selection, wanted[index])))
      tr = state.update({ ...spec, selection: this.#toEditor(wanted) });
    this.text.follow(tr.newDoc);
    this.#arePeersStale = true;
    this.#noteEdits(patch);
    this.#view.dispatch(tr);
  }

  settle(formatted: TextRange[]): void {
    if (this.#isClosing) return;
    // The cursors that were recorded follow a peer's edit by themselves.
    if (this.#hasSelectionMoved) this.#memory.record(this.#readSelections());
    this.#hasSelectionMoved = false;
    const [doc, edited] = [this.#doc, this.#edited];
    this.#edited = undefined;
    this.#areFormatsStale ||= formatted.length > 0 || (edited !== undefined && isBesideSpan(doc, edited));
    this.#queueDraw();
  }

  #hearCompositionsOf(target: EventTarget): void {
    if (this.#composers.has(target) || this.#cleanup.isDone) return;
    this.#composers.add(target);
    // CodeMirror reads the last of a composition in a microtask of its own.
    this.#cleanup.listen(target, "compositionend", () => queueMicrotask(() => this.resume()));
  }

  /** Not by `dispatch`, which may be the very thing that fails. */
  #setLock(extension: Extension): void {
    const spec = { effects: this.#locking.reconfigure(extension), filter: false };
    if (!this.#isClosing) this.#view.update([this.#view.state.update(spec)]);
  }

  /** Decorations follow an edit, but only the document knows whether a span takes in what is typed at its edge. */
  #noteEdits(patch: Patch): void {
    const ranges = insertedRanges(patch);
    this.#areFormatsStale ||= this.#edited !== undefined || ranges.length > 1;
    this.#edited = ranges[0];
  }

  #readSelections({ ranges } = this.#view.state.selection): Selection[] {
    return ranges.map(({ anchor, head }) => ({
      anchor: this.text.offsetAt(anchor),
      head: this.text.offsetAt(head),
    }));
  }

  #toEditor(selections: Selection[]): EditorSelection {
    const ranges = selections.map(({ anchor, head }) =>
      EditorSelection.range(this.text.positionAt(anchor), this.text.positionAt(head)),
    );
    return EditorSelection.create(ranges, Math.min(this.#view.state.selection.mainIndex, ranges.length - 1));
  }

  /** Once for a burst of changes, and still before the frame is painted. */
  #queueDraw(): void {
    const hasPeers = this.#options.connection !== undefined;
    if (this.#isDrawQueued || !(this.#areFormatsStale || (this.#arePeersStale && hasPeers))) return;
    this.#isDrawQueued = true;
    queueMicrotask(() => {
      this.#isDrawQueued = false;
      if (this.#sync.isInStep) this.#draw();
    });
  }

  #draw(): void {
    const { formats, peers } = this;
    if (this.#areFormatsStale)
      this.formats = formatDecorations(this.#doc, this.#view, this.text, this.#options);
    if (this.#arePeersStale) this.peers = peerDecorations(this.#view, this.text, this.#options);
    this.#areFormatsStale = this.#arePeersStale = false;
    if (isSameSet(formats, this.formats) && isSameSet(peers, this.peers)) return;
    (this.#styles ??= new Styles(this.#view.dom, MARK_RULES + INLINE_CARET_RULES)).follow();
    this.#view.dispatch({});
  }
}

function composed(transactions: Transaction[]): ChangeSet {
  return transactions.map((tr) => tr.changes).reduce((all, next) => all.compose(next));
}

function isBesideSpan(doc: Document, { start, end }: TextRange): boolean {
  const around = [Math.max(0, start - 1), Math.min(end + 1, doc.length)];
  return doc.spans(...around).length > 0 || doc.suggestions(...around).length > 0;
}
