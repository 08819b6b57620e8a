import { button, create } from "../panels/dom.js";
import type { ReviewStrings } from "./strings.js";

const MAX_LENGTH = 10_000;

export interface FormOptions {
  label: string;
  /** The comment that is being edited. */
  text?: string;
  send(text: string): void;
  cancel(): void;
}

/** Enter sends, Shift+Enter starts a line, and Escape cancels. */
export function createForm(
  strings: ReviewStrings,
  { label, text, send, cancel }: FormOptions,
): HTMLFormElement {
  const field = create("textarea", {
    ariaLabel: label,
    dir: "auto",
    rows: 3,
    maxLength: MAX_LENGTH,
    value: text ?? "",
  });
  const submit = () => field.value.trim() && send(field.value.trim());
  const buttons = [
    button(strings.cancel, cancel),
    button(text === undefined ? strings.send : strings.save, submit, { className: "primary" }),
  ];
  field.onkeydown = (event) => {
    // Safari tells of the Enter that ends a composition after it has ended, by this code alone.
    if (event.isComposing || event.keyCode === 229) return;
    if (event.key === "Escape") cancel();
    else if (event.key === "Enter" && !event.shiftKey) submit();
    else return;
    event.preventDefault();
  };
  return create("form", {}, field, create("div", { className: "actions" }, ...buttons));
}
