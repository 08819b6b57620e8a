import type { Document } from "../../api.js";
import type { BindingOptions } from "../shared/binding.js";
import { FieldBinding } from "../shared/field-binding.js";
import type { Selection } from "../shared/selection.js";
import { TextareaEditor } from "./editor.js";
import { revealCaret } from "./reveal.js";

export class TextareaBinding extends FieldBinding<TextareaEditor> {
  readonly #element: HTMLTextAreaElement;

  constructor(doc: Document, element: HTMLTextAreaElement, options: BindingOptions) {
    const onSettle = (selection: Selection) => this.memory.record([selection]);
    super(doc, element, options, () => new TextareaEditor(element, doc.text, onSettle));
    this.#element = element;

    const wasReadOnly = element.readOnly;
    this.cleanup.add(() => (element.readOnly = wasReadOnly));
    this.readOnly = options.readOnly ?? wasReadOnly;

    const flush = () => this.sync.flush();
    for (const type of ["beforeinput", "selectionchange", "focus"] as const)
      this.cleanup.listen(element, type, flush);
    // A form says that it will reset, and never that it has.
    if (element.form) this.cleanup.listen(element.form, "reset", () => setTimeout(flush));
  }

  get readOnly(): boolean {
    return this.#element.readOnly || this.#element.disabled;
  }

  set readOnly(readOnly: boolean) {
    this.#element.readOnly = readOnly;
  }

  protected arriveAt(selection: Selection | undefined): void {
    if (selection) this.editor.select(selection);
    this.history.enableMenus();
    this.sync.flush();
    if (selection) revealCaret(this.#element);
  }
}
