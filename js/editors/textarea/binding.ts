import { type Document, VarveError } from "../../api.js";
import { setDefaultAttributes } from "../shared/attributes.js";
import type { BindingOptions } from "../shared/binding.js";
import { FieldBinding } from "../shared/field-binding.js";
import type { Selection } from "../shared/selection.js";
import { Announcer, isAnnouncement } from "./announcer.js";
import { TextareaEditor } from "./editor.js";
import { revealCaret } from "./reveal.js";

export interface TextareaOptions extends BindingOptions {
  /**
   * Keeps the document's text when the textarea's form is reset, as React does after a form's action. By default
   * a reset is an edit, which gives the document the field's default value.
   */
  ignoreReset?: boolean;
}

/** @internal */
export class TextareaBinding extends FieldBinding<TextareaEditor> {
  readonly #element: HTMLTextAreaElement;

  constructor(doc: Document, element: HTMLTextAreaElement, options: TextareaOptions) {
    const flush = () => this.sync.flush();
    const announcer = new Announcer(element, flush);
    const host = {
      onIdle: flush,
      onWrite: () => announcer.queue(),
      onSettle: (selection: Selection) => this.memory.record([selection]),
    };
    super(doc, element, options, () => new TextareaEditor(element, doc.text, host));
    this.#element = element;

    const { cleanup } = this;
    cleanup.add(this.editor);
    cleanup.add(announcer);
    // Browsers do not restore such a field's old value after Back or a reload.
    cleanup.add(setDefaultAttributes(element, { autocomplete: "off" }, ["readonly"]));
    this.readOnly = options.readOnly ?? element.readOnly;

    // No event says that a script has set the value, so it is checked whenever the user comes to the field.
    // Not at once, since a script may set the value, focus the field, and only then announce its edit.
    for (const type of ["selectionchange", "focus", "pointerdown"] as const)
      cleanup.listen(element, type, () => queueMicrotask(flush));
    cleanup.listen(element.form ?? element.ownerDocument, "reset", (event) => {
      if (event.target !== element.form) return;
      // A form says that it will reset, and never that it has.
      setTimeout(flush);
      if (!options.ignoreReset) this.editor.input.expect(event);
    });
    flush();
  }

  get readOnly(): boolean {
    return this.#element.readOnly || this.#element.disabled;
  }

  set readOnly(readOnly: boolean) {
    this.#element.readOnly = readOnly;
  }

  protected override takeInput(event: Event): void {
    if (isAnnouncement(event) || isFormRestore(event, this.#element)) this.sync.flush();
    else super.takeInput(event);
  }

  protected override obstacle(doc: Document): Error | undefined {
    if (!this.suggesting && doc.suggestions().length === 0) return undefined;
    const until = this.suggesting
      ? "while the user may only suggest"
      : "until those that are pending are decided";
    return new VarveError(
      "SUGGESTIONS_PENDING",
      `a textarea cannot show suggestions, so it is locked ${until}`,
    );
  }

  protected arriveAt(selection: Selection | undefined): void {
    if (selection) this.editor.select(selection);
    this.history.enableMenus();
    this.sync.flush();
    if (selection) revealCaret(this.#element);
  }
}

/** Chromium restores a form after Back with a real `input` event. Unlike the user's, it has no input type. */
function isFormRestore(event: Event, element: Element): boolean {
  return event.isTrusted && !("inputType" in event) && !element.matches(":autofill");
}
