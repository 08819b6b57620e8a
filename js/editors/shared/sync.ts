// Keeping an editor and a document in step, when either may change while the other cannot listen: the
// editor during IME composition, the document while its listeners are being called.

import { type Document, type DocumentEvent, type EditOptions, Patch, type TextRange } from "../../api.js";
import { Edit } from "../../document/edit.js";
import { type BindingOptions, report } from "./binding.js";
import type { ShownText } from "./shown-text.js";

/** An edit from an editor that knows blocks. It may leave the text as it is. */
export interface RichEdit extends Pick<EditOptions, "group" | "undo"> {
  patch: Patch;
  /** Adds the blocks and embeds of the patch's result. `unseen` leads from the editor's text to that. */
  addBlocks?(edit: Edit, unseen: Patch | undefined): void;
  /** Sets marks once that edit is made. */
  format?(unseen: Patch | undefined): void;
}

export interface Editor {
  readonly text: Pick<ShownText, "exact">;
  /** Whether it must be left alone for now. It calls `flush` once that is over. */
  isBusy(): boolean;
  /** What the user has done since the last call, taken into `text`. */
  takeEdits(): Patch | RichEdit | undefined;
  /** Formats what those edits inserted, as part of the same change. Undefined while there is nothing to format. */
  readonly formatTyped?: ((applied: Patch) => void) | undefined;
  /** Takes the document's edits into `text` and the view. */
  show(patch: Patch): void;
  /** The texts are equal again, and these ranges may look different. True if showing that ran others' listeners. */
  settle(formatted: TextRange[]): boolean | void;
}

export class Sync {
  readonly stop: () => void;
  readonly #doc: Document;
  readonly #editor: Editor;
  readonly #options: BindingOptions;
  readonly #isReadOnly: () => boolean;
  #heardSerial: number;
  /** The document's edits that the editor has yet to show. */
  #unseen: Patch | undefined;
  /** In the text at `#heardSerial`. */
  #formatted: TextRange[] = [];
  #isFlushing = false;
  #isStopped = false;
  /** Set when events will not account for how the texts differ, so that they have to be compared. */
  #isAdrift = false;

  /** While `isReadOnly`, an edit in the editor is taken back, whoever made it. */
  constructor(doc: Document, editor: Editor, options: BindingOptions, isReadOnly: () => boolean) {
    this.#doc = doc;
    this.#editor = editor;
    this.#options = options;
    this.#isReadOnly = isReadOnly;
    this.#heardSerial = doc.serial;
    const unsubscribe = doc.subscribe((event) => this.#hear(event));
    this.stop = () => {
      this.#isStopped = true;
      unsubscribe();
    };
  }

  /** Whether an offset in the editor's text is one in the document's. */
  get isInStep(): boolean {
    return this.#canFlush && !this.#unseen && !this.#isAdrift;
  }

  /** Exchanges what each side has that the other lacks. `alone` makes the user's edits their own undo step. */
  flush({ alone = false } = {}): void {
    if (this.#isFlushing) return;
    this.#isFlushing = true;
    try {
      // Either side's listeners may answer an edit with another.
      while (this.#canFlush) {
        const typed = this.#editor.takeEdits();
        const edit = typed instanceof Patch ? { patch: typed } : typed;
        if (edit && ("format" in edit || !edit.patch.isEmpty)) this.#send(edit, alone);
        else if (this.#unseen) this.#editor.show(this.#takeUnseen()!);
        else if (!this.isInStep || !this.#editor.settle(this.#formatted.splice(0))) break;
      }
    } finally {
      this.#isFlushing = false;
    }
    const { failure } = this.#doc;
    if (!failure || this.#isStopped) return;
    // The editor is left as it is, since it may hold the only copy of what was just typed.
    this.stop();
    report(failure, this.#options);
  }

  /** For an editor that starts with another text than the document's. `patch` leads from that one to this. */
  expect(patch: Patch): void {
    if (!patch.isEmpty) this.#unseen = patch;
  }

  get #canFlush(): boolean {
    if (this.#isStopped || this.#doc.failure) return false;
    return this.#heardSerial === this.#doc.serial && !this.#editor.isBusy();
  }

  #hear({ patch, serial, origin, formatted }: DocumentEvent): void {
    this.#heardSerial = serial;
    if (this.#isAdrift) return this.#realign();
    if (origin !== this && !patch.isEmpty) this.#unseen = this.#unseen?.compose(patch) ?? patch;
    this.#formatted = this.#formatted
      .map(({ start, end }) => ({ start: patch.mapOffset(start, "before"), end: patch.mapOffset(end) }))
      .concat(formatted);
    this.flush();
  }

  #send(edit: RichEdit, alone: boolean): void {
    const { patch: typed, group = isKeystroke(typed), undo } = edit;
    const unseen = this.#takeUnseen();
    const rebased = unseen ? typed.transform(unseen, { first: true }) : typed;
    this.#unseen = unseen?.transform(typed);
    const { serial } = this.#doc;
    try {
      if (!this.#isReadOnly()) this.#apply(rebased, edit, { origin: this, group: group && !alone, undo });
    } catch (error) {
      if (!this.#doc.failure) report(error, this.#options);
    }
    // No change was made: it was refused, or is part of the app's own transaction, which may yet roll back.
    if (!this.#doc.failure && this.#doc.serial === serial) {
      this.#isAdrift = true;
      this.#unseen = undefined;
      queueMicrotask(() => this.#isAdrift && !this.#isStopped && this.#realign());
    }
  }

  #apply(patch: Patch, { addBlocks, format }: RichEdit, options: EditOptions): void {
    const [doc, editor] = [this.#doc, this.#editor];
    if (format) {
      const edit = new Edit(patch, { knowsBlocks: true });
      addBlocks?.(edit, this.#unseen);
      doc.transact(() => {
        doc.edit(edit);
        format(this.#unseen);
      }, options);
    } else if (editor.formatTyped) doc.transact(() => editor.formatTyped?.(doc.apply(patch)), options);
    else doc.apply(patch, options);
  }

  #realign(): void {
    if (this.#heardSerial !== this.#doc.serial) return;
    this.#isAdrift = false;
    this.#unseen = Patch.diff(this.#editor.text.exact, this.#doc.text);
    this.#formatted = [{ start: 0, end: this.#doc.length }];
    this.flush();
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
