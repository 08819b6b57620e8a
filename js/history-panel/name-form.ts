// The button that names a version, and the form that it opens.

import { button, create } from "../panels/dom.js";
import type { Context } from "./context.js";

const MAX_NAME_LENGTH = 200;

export class NameForm {
  readonly opener: HTMLButtonElement;
  readonly element: HTMLFormElement;
  readonly #context: Context;
  readonly #input: HTMLInputElement;
  readonly #remove: HTMLElement;
  #label: string | undefined;

  /** `onName` gets "" when the name is taken away. */
  constructor(context: Context, onName: (label: string) => void) {
    const { strings } = context;
    const finish = (label?: string) => {
      this.close();
      this.opener.focus();
      if (label !== undefined) onName(label);
    };
    this.#context = context;
    this.opener = button("", () => (this.element.hidden ? this.#open() : this.close()));
    this.#input = create("input", {
      part: "input",
      dir: "auto",
      ariaLabel: strings.nameLabel,
      placeholder: strings.nameLabel,
      maxLength: MAX_NAME_LENGTH,
      autocomplete: "off",
      required: true,
      pattern: ".*\\S.*",
    });
    this.#remove = button(strings.removeName, () => finish(""));
    const save = create("button", { className: "primary", part: "button primary" }, strings.save);
    const cancel = button(strings.cancel, () => finish());
    this.element = create("form", {}, this.#input, save, this.#remove, cancel);
    this.element.onsubmit = (event) => {
      event.preventDefault();
      finish(this.#input.value.trim());
    };
    this.element.onkeydown = (event) => {
      if (event.key !== "Escape" || event.isComposing) return;
      // Or else a dialog around the panel would close too.
      event.preventDefault();
      event.stopPropagation();
      finish();
    };
    this.close();
  }

  /** The name that the version has now. */
  set label(label: string | undefined) {
    const { strings } = this.#context;
    this.#label = label;
    this.opener.textContent = label === undefined ? strings.name : strings.rename;
    this.#remove.hidden = label === undefined;
  }

  close(): void {
    this.element.hidden = true;
    this.opener.ariaExpanded = "false";
  }

  #open(): void {
    this.element.hidden = false;
    this.opener.ariaExpanded = "true";
    this.#input.value = this.#label ?? "";
    this.#input.focus();
    this.#input.select();
  }
}
