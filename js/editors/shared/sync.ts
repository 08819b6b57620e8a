// Keeping an editor and a document in step, when either may change while the other cannot listen: the
// editor during IME composition, the document while its listeners are being called.

import { type Document, type DocumentEvent, type EditOptions, Patch, type TextRange } from "../../api.js";
import { RichEdit } from "../../document/rich-edit.js";
import { type BindingOptions, report } from "./binding.js";
import type { Landing, Selection } from "./selection.js";
import type { ShownText } from "./shown-text.js";
import { Suggester } from "./suggester.js";

/** An edit from an editor that knows blocks. It may leave the text as it is. */
export interface EditorEdit extends Pick<EditOptions, "group" | "undo"> {
  patch: Patch;
  /** Adds the blocks and embeds of the patch's result. `unseen` leads from the editor's text to that. */
  addBlocks?(edit: RichEdit, unseen: Patch | undefined): void;
  /** Sets marks and properties once that edit is made. */
  format?(unseen: Patch | undefined): void;
}

export interface Editor {
  readonly text: Pick<ShownText, "exact">;
  /** Whether it must be left alone for now. It calls `flush` once that is over. */
  isBusy(): boolean;
  /** What the user has done since the last call, taken into `text`. */
  takeEdits(): Patch | EditorEdit | undefined;
  /** Formats what those edits inserted, as part of the same change. Undefined while there is nothing to format. */
  readonly formatTyped?: ((applied: Patch) => void) | undefined;
  /** Takes the document's edits into `text` and the view. */
  show(patch: Patch, land?: Landing): void;
  /** The texts are equal again, and these ranges may look different. True if showing that ran others' listeners. */
  settle(formatted: TextRange[]): boolean | void;
  /** Whether the application has yet to apply what the editor was last given. */
  readonly isWaiting?: boolean;
}

export interface Controls {
  /** While it is, an edit in the editor is taken back, whoever made it. */
  isReadOnly(): boolean;
  /** Makes the editor read-only, and returns what makes it as it was. */
  lock(): () => void;
  /** In the document, which has yet to take the edit that is being sent. */
  selections(): Selection[];
  /** Why it must be locked for now, if it must. */
  obstacle?(): Error | undefined;
}

export class Sync {
  readonly stop: () => void;
  readonly suggester: Suggester;
  readonly #doc: Document;
  readonly #editor: Editor;
  readonly #options: BindingOptions;
  readonly #controls: Controls;
  #heardSerial: number;
  /** The document's edits that the editor has yet to show. */
  #unseen: Patch | undefined;
  /** For the carets, if `#unseen` puts back what the user has struck. */
  #landing: Landing | undefined;
  /** In the text at `#heardSerial`. */
  #formatted: TextRange[] = [];
  #isFlushing = false;
  #isStopped = false;
  /** Set when events will not account for how the texts differ, so that they have to be compared. */
  #mustCompare = false;
  /** Set while the editor cannot follow the document. */
  #unlock: (() => void) | undefined;
  #compared: { serial: number; patch: Patch } | undefined;

  constructor(doc: Document, editor: Editor, options: BindingOptions, controls: Controls) {
    this.#doc = doc;
    this.#editor = editor;
    this.#options = options;
    this.#controls = controls;
    this.#heardSerial = doc.serial;
    this.suggester = new Suggester(doc, options, controls.selections);
    const unsubscribe = doc.subscribe((event) => this.#hear(event));
    const stopFollowing = options.connection?.access && options.connection.on("access", () => this.flush());
    this.stop = () => {
      this.#isStopped = true;
      this.#unlock = undefined;
      unsubscribe();
      stopFollowing?.();
    };
  }

  /** Whether an offset in the editor's text is one in the document's. */
  get isInStep(): boolean {
    return this.#canFlush && !this.#unseen && !this.#mustCompare;
  }

  /** What leads from the editor's text to the document's, unless they are equal. */
  get lag(): Patch | undefined {
    const { serial } = this.#doc;
    if (this.#heardSerial === serial && !this.#mustCompare) return this.#unseen;
    // A listener that comes before this one is asking, so only the texts can tell.
    if (this.#compared?.serial !== serial || this.#mustCompare)
      this.#compared = { serial, patch: this.#difference() };
    return this.#compared.patch;
  }

  /** Exchanges what each side has that the other lacks. `alone` makes the user's edits their own undo step. */
  flush({ alone = false } = {}): void {
    if (this.#isFlushing) return;
    this.#isFlushing = true;
    const fault = this.#tryExchange(alone);
    // What threw may be just a listener of the application's, so the editor gets a second chance.
    const isStuck = fault && this.#tryExchange(alone, { compares: true });
    this.#isFlushing = false;
    const failure = this.failure;
    if (failure && !this.#isStopped) {
      // The editor keeps its text, since it may hold the only copy of what was just typed.
      this.stop();
      this.lock(failure);
    } else if (isStuck) this.lock(fault.error);
    else if (fault) report(fault.error, this.#options);
    else if (this.#canFlush && this.#mustBeLocked) this.lock(this.#controls.obstacle?.());
    else if (this.#unlock) this.#reviewLock();
  }

  /** For an editor that cannot follow the document, where typing would be lost. It lasts until the editor can. */
  lock(reason: unknown): void {
    if (this.#unlock) return this.#keepLocked();
    // Locking may make the editor call back.
    this.#unlock = () => {};
    this.#unlock = this.#controls.lock();
    if (reason !== undefined) report(reason, this.#options);
  }

  /** For an editor that starts with another text than the document's. `patch` leads from that one to this. */
  expect(patch: Patch): void {
    if (!patch.isEmpty) this.#unseen = patch;
  }

  /** Why the document is of no more use: a fatal error, or that it has been freed. */
  get failure(): unknown {
    try {
      return void this.#doc.serial;
    } catch (error) {
      return error;
    }
  }

  get #canFlush(): boolean {
    if (this.#isStopped || this.failure) return false;
    return this.#heardSerial === this.#doc.serial && !this.#editor.isBusy();
  }

  get #mustBeLocked(): boolean {
    const access = this.#options.connection?.access;
    return access === "read" || access === "comment" || this.#controls.obstacle?.() !== undefined;
  }

  /** Returns what was thrown, if anything. */
  #tryExchange(alone: boolean, { compares = false } = {}): { error: unknown } | undefined {
    try {
      if (compares) this.#compare();
      // Either side's listeners may answer an edit with another.
      while (this.#canFlush) {
        const typed = this.#editor.takeEdits();
        const edit = typed instanceof Patch ? { patch: typed } : typed;
        if (edit && ("format" in edit || !edit.patch.isEmpty)) this.#send(edit, alone);
        else if (this.#unseen) this.#show(this.#takeUnseen()!);
        else if (!this.isInStep || !this.#editor.settle(this.#formatted.splice(0))) break;
      }
      return undefined;
    } catch (error) {
      [this.#mustCompare, this.#unseen] = [true, undefined];
      return { error };
    }
  }

  #reviewLock(): void {
    if (!this.isInStep || this.#editor.isWaiting) return this.#keepLocked();
    const unlock = this.#unlock!;
    this.#unlock = undefined;
    unlock();
  }

  /** The application may have made the editor editable again. */
  #keepLocked(): void {
    if (!this.#controls.isReadOnly()) this.#unlock = this.#controls.lock();
  }

  #hear({ patch, serial, origin, formatted }: DocumentEvent): void {
    this.#heardSerial = serial;
    if (this.#mustCompare) return this.#realign();
    if (origin !== this && !patch.isEmpty) this.#unseen = this.#unseen?.compose(patch) ?? patch;
    this.#formatted = this.#formatted
      .map(({ start, end }) => ({ start: patch.mapOffset(start, "before"), end: patch.mapOffset(end) }))
      .concat(formatted);
    this.flush();
  }

  #send(edit: EditorEdit, alone: boolean): void {
    const { patch: typed, group = isKeystroke(typed), undo } = edit;
    const unseen = this.#takeUnseen();
    const rebased = unseen ? typed.transform(unseen, { first: true }) : typed;
    this.#unseen = unseen?.transform(typed);
    const { serial, length } = this.#doc;
    try {
      if (!this.#unlock && !this.#controls.isReadOnly()) {
        this.#apply(rebased, edit, { origin: this, group: group && !alone, undo });
        // Striking what is already struck makes no change, and the editor gets all of it back.
        if (this.suggester.isOn && this.#doc.length === length && isDeletion(rebased)) return;
      }
    } catch (error) {
      if (!this.#doc.failure) report(error, this.#options);
    }
    // No change was made: it was refused, or is part of the app's own transaction, which may yet roll back.
    if (!this.#doc.failure && this.#doc.serial === serial) {
      this.#mustCompare = true;
      this.#unseen = undefined;
      queueMicrotask(() => this.#mustCompare && !this.#isStopped && this.#realign());
    }
  }

  #apply(patch: Patch, { addBlocks, format }: EditorEdit, options: EditOptions): void {
    const [doc, editor] = [this.#doc, this.#editor];
    if (!format && !editor.formatTyped && !this.suggester.isOn) return void doc.apply(patch, options);
    const body = () => {
      const edit = new RichEdit(patch, { knowsBlocks: format !== undefined });
      addBlocks?.(edit, this.#unseen);
      const applied = doc.edit(edit);
      if (format) format(this.#unseen);
      else editor.formatTyped?.(applied);
    };
    this.suggester.change(body, options, (struck, land) => {
      if (!struck.isEmpty) [this.#unseen, this.#landing] = [this.#unseen?.compose(struck) ?? struck, land];
    });
  }

  #show(patch: Patch): void {
    const land = this.#landing;
    this.#landing = undefined;
    this.#editor.show(patch, land);
  }

  #realign(): void {
    this.#compare();
    this.flush();
  }

  #compare(): void {
    if (this.#heardSerial !== this.#doc.serial) return;
    this.#mustCompare = false;
    this.#unseen = this.#difference();
    this.#formatted = [{ start: 0, end: this.#doc.length }];
  }

  #difference(): Patch {
    return Patch.diff(this.#editor.text.exact, this.#doc.text);
  }

  #takeUnseen(): Patch | undefined {
    const unseen = this.#unseen;
    this.#unseen = undefined;
    return unseen;
  }
}

/** A character, a pair of brackets or an indented new line; not a paste or a completion. */
function isKeystroke(patch: Patch): boolean {
  return patch.edits().every(({ text }) => text.trim().length <= 2);
}

function isDeletion(patch: Patch): boolean {
  return !patch.isEmpty && patch.edits().every(({ text }) => text === "");
}
