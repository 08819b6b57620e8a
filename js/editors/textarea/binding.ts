import type { Document } from "../../api.js";
import { type Binding, type BindingOptions, claim } from "../shared/binding.js";
import { Cleanup } from "../shared/cleanup.js";
import { hasFocus, NativeHistory } from "../shared/native-history.js";
import { type Direction, SelectionMemory } from "../shared/selection-memory.js";
import { Sync } from "../shared/sync.js";
import { TextareaEditor } from "./editor.js";
import { revealCaret } from "./reveal.js";

export class TextareaBinding implements Binding {
  readonly #element: HTMLTextAreaElement;
  readonly #cleanup = new Cleanup();
  readonly #memory: SelectionMemory;
  readonly #editor: TextareaEditor;
  readonly #sync: Sync;
  readonly #history: NativeHistory;

  constructor(doc: Document, element: HTMLTextAreaElement, options: BindingOptions) {
    const cleanup = this.#cleanup;

    cleanup.add(claim(element));
    this.#element = element;
    this.#memory = new SelectionMemory(doc, options.connection, () => hasFocus(element));
    this.#editor = new TextareaEditor(element, doc.text, (selection) => this.#memory.record([selection]));
    this.#sync = new Sync(doc, this.#editor, options);

    this.#history = new NativeHistory(
      doc,
      element,
      this.#editor,
      (direction) => this.#travel(direction),
      cleanup,
    );
    cleanup.add(this.#memory);
    cleanup.add(this.#sync.stop);

    const wasReadOnly = element.readOnly;
    cleanup.add(() => (element.readOnly = wasReadOnly));
    this.readOnly = options.readOnly ?? wasReadOnly;

    for (const type of ["beforeinput", "input", "selectionchange", "focus"] as const) {
      cleanup.listen(element, type, () => this.#sync.flush());
    }
    cleanup.listen(element, "compositionstart", () => {
      this.#sync.flush();
      this.#editor.isComposing = true;
    });
    cleanup.listen(element, "compositionend", () => this.#endComposition());
    // A form says that it will reset, and never that it has.
    if (element.form) cleanup.listen(element.form, "reset", () => setTimeout(() => this.#sync.flush()));
  }

  get readOnly(): boolean {
    return this.#element.readOnly;
  }

  set readOnly(readOnly: boolean) {
    this.#element.readOnly = readOnly;
  }

  undo(): void {
    this.#travel("undo");
  }

  redo(): void {
    this.#travel("redo");
  }

  destroy(): void {
    if (this.#editor.isComposing) this.#endComposition();
    this.#cleanup.run();
  }

  #endComposition(): void {
    this.#editor.isComposing = false;
    this.#sync.flush({ alone: true });
  }

  #travel(direction: Direction): void {
    this.#sync.flush();
    if (this.readOnly || this.#element.disabled || !this.#sync.isInStep) return;
    const [selection] = this.#memory.travel(direction) ?? [];
    if (selection) this.#editor.select(selection);
    this.#history.enableMenus();
    this.#sync.flush();
    if (selection) revealCaret(this.#element);
  }
}
