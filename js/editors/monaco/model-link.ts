// The link between a document and one Monaco model, which several editors may be showing.

import type { editor as monaco } from "monaco-editor";
import type { Document, Patch } from "../../api.js";
import { type BindingOptions, invalidArgument, lock } from "../shared/binding.js";
import { Cleanup } from "../shared/cleanup.js";
import type { Direction } from "../shared/selection-memory.js";
import type { Landing, Selection } from "../shared/selection.js";
import { type LineEdit, ShownText, withLineFeeds } from "../shared/shown-text.js";
import { type Editor, Sync } from "../shared/sync.js";
import { fromRange, toRange } from "./positions.js";

/** One editor of the model. */
export interface View {
  readonly isBusy: boolean;
  readOnly: boolean;
  hasFocus(): boolean;
  /** Notes the selections, and returns what puts them back once the model has taken the patch. */
  holdSelections(patch: Patch, land?: Landing): () => void;
  /** As last recorded. */
  readonly selections: Selection[];
  settle(): void;
  undoOrRedo(direction: Direction): void;
}

/** Monaco reports this many edits or more as one, which would wipe the marks and cursors between them. */
const JOINED_EDITS = 1000;

const links = new WeakMap<monaco.ITextModel, ModelLink>();

export class ModelLink implements Editor {
  readonly text: ShownText;
  readonly sync: Sync;
  readonly #doc: Document;
  readonly #model: monaco.ITextModel;
  readonly #views = new Set<View>();
  readonly #cleanup = new Cleanup();
  /** Monaco's reports that `text` has yet to take, by the version that each led to. */
  readonly #reports = new Map<number, monaco.IModelContentChangedEvent>();
  /** The model's version that `text` matches. */
  #version: number;

  static open(doc: Document, model: monaco.ITextModel, options: BindingOptions): ModelLink {
    const link = links.get(model) ?? new ModelLink(doc, model, options);
    if (link.#doc !== doc) throw invalidArgument("this editor's model is already bound to another document");
    return link;
  }

  private constructor(doc: Document, model: monaco.ITextModel, options: BindingOptions) {
    this.#doc = doc;
    this.#model = model;
    this.text = new ShownText(doc.text);
    // Not `setValue`, which would choose the model's line end anew.
    const { value } = this.text;
    if (withLineFeeds(model.getValue()) !== value) {
      model.applyEdits([{ range: model.getFullModelRange(), text: value }]);
    }
    this.#version = model.getVersionId();
    this.sync = new Sync(doc, this, options, {
      isReadOnly: () => [...this.#views].every((view) => view.readOnly),
      selections: () => [...this.#views].flatMap((view) => (view.hasFocus() ? view.selections : [])),
      lock: () => {
        const unlocks = [...this.#views].map(lock);
        return () => unlocks.forEach((unlock) => unlock());
      },
    });
    this.#cleanup.add(this.sync.stop);
    this.#takeOverUndo();
    links.set(model, this);
    this.#cleanup.add(() => links.delete(model));
  }

  /** Returns what takes the view off again. The link closes with its last view. */
  attach(view: View): () => void {
    this.#views.add(view);
    return () => {
      this.#views.delete(view);
      if (this.#views.size === 0) this.#cleanup.run();
    };
  }

  /** Each editor passes on what it hears. The model's own event can merge nested edits in the wrong order. */
  report(event: monaco.IModelContentChangedEvent): void {
    if (event.versionId > this.#version) this.#reports.set(event.versionId, event);
    this.sync.flush();
  }

  isBusy(): boolean {
    const isFullyReported = this.#version + this.#reports.size === this.#model.getVersionId();
    return !isFullyReported || [...this.#views].some((view) => view.isBusy);
  }

  takeEdits(): Patch | undefined {
    return this.#reports.size > 0 ? this.text.fromEditor(this.#takeReportedEdits()) : undefined;
  }

  show(patch: Patch, land?: Landing): void {
    const restorers = [...this.#views].map((view) => view.holdSelections(patch, land));
    const edits = this.text
      .fromDocument(patch)
      .filter(({ start, end, text }) => text || start.line < end.line || start.column < end.column);
    if (edits.length === 0) return;
    // Its report is then known for an echo.
    this.#version++;
    // `_isTracked` stops Monaco joining many edits, and so dropping the app's decorations between them.
    this.#model.applyEdits(
      edits.reverse().map((edit) => ({ range: toRange(edit), text: edit.text, _isTracked: true })),
    );
    // If the app has answered with an edit of its own, Monaco knows better where the selections are.
    if (this.#version === this.#model.getVersionId()) for (const restore of restorers) restore();
  }

  settle(): void {
    for (const view of this.#views) view.settle();
  }

  /** Lazy, since each is narrowed against the text that the ones before it have left. */
  *#takeReportedEdits(): Iterable<LineEdit> {
    for (let event; (event = this.#reports.get(this.#version + 1));) {
      this.#reports.delete(++this.#version);
      for (const { range, rangeLength, text } of event.isEolChange ? [] : event.changes) {
        const edit = { ...fromRange(range), text };
        // A formatter or a completion replaces more than it changes, and what it keeps must keep its marks.
        if (!event.isFlush && (rangeLength === 0 || text === "")) yield edit;
        else if (event.isFlush || Math.min(rangeLength, text.length) < JOINED_EDITS)
          yield* this.text.narrow(edit);
        else for (const piece of cutIntoLines(this.text, edit)) yield* this.text.narrow(piece);
      }
    }
  }

  /** Every undo in Monaco, whether by key, menu or command, ends in a call to the model. */
  #takeOverUndo(): void {
    const undoOrRedo = (direction: Direction) => {
      const views = [...this.#views];
      (views.find((view) => view.hasFocus()) ?? views[0])?.undoOrRedo(direction);
    };
    const methods = {
      undo: () => undoOrRedo("undo"),
      redo: () => undoOrRedo("redo"),
      canUndo: () => !this.sync.failure && this.#doc.canUndo,
      canRedo: () => !this.sync.failure && this.#doc.canRedo,
    };
    Object.assign(this.#model, methods);
    this.#cleanup.add(() => {
      for (const name of Object.keys(methods)) Reflect.deleteProperty(this.#model, name);
      // Monaco's own stack knows nothing of the document's edits, and would garble the text. Only `setValue`
      // empties it in public, and that would drop the app's decorations too.
      (this.#model as { _commandManager?: { clear?(): void } })._commandManager?.clear?.();
    });
  }
}

/** Last first. A replacement with as many lines as it replaces is most likely an edit to each of them. */
function cutIntoLines(shown: ShownText, edit: LineEdit): LineEdit[] {
  const { start, end } = edit;
  const lines = withLineFeeds(edit.text).split("\n");
  if (lines.length !== end.line - start.line + 1) return [edit];
  const pieces = lines.map((text, index) => {
    const line = start.line + index;
    return {
      start: index === 0 ? start : { line, column: 0 },
      end: line === end.line ? end : shown.endOf(line),
      text,
    };
  });
  return pieces.reverse();
}
