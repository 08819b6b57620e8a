// Turning the browser's Undo and Redo, from keys and from menus, into the document's.

import type { Document } from "../../api.js";
import { Cleanup } from "./cleanup.js";
import { directionOf } from "./keys.js";
import type { Direction } from "./selection-memory.js";

export interface Field {
  /** Only in the browser, until `discardEdits`. */
  collapseSelection(): void;
  /** Takes back whatever the browser has just done to the element and its selection. */
  discardEdits(): void;
}

export class NativeHistory {
  readonly #doc: Document;
  readonly #element: HTMLElement;
  readonly #field: Field;

  constructor(
    doc: Document,
    element: HTMLElement,
    field: Field,
    travel: (direction: Direction) => void,
    cleanup: Cleanup,
  ) {
    this.#doc = doc;
    this.#element = element;
    this.#field = field;
    const intercept = (event: KeyboardEvent | InputEvent) => {
      const direction = directionOf(event);
      if (!direction || event.defaultPrevented || !event.cancelable) return;
      event.preventDefault();
      travel(direction);
    };
    cleanup.listen(element, "keydown", intercept);
    cleanup.listen(element, "beforeinput", intercept);
    // `execCommand("undo")` gives no warning, so it is heard of only once done.
    cleanup.listen(element, "input", (event) => {
      const direction = "inputType" in event && directionOf(event);
      if (!direction) return;
      field.discardEdits();
      travel(direction);
    });
  }

  /**
   * Browsers grey out Undo and Redo unless their own stacks have something, and no API says otherwise. So
   * where the document has a step and they have none, this makes two scratch edits and undoes one.
   */
  enableMenus(): void {
    const page = this.#element.ownerDocument;
    const lacksUndo = this.#doc.canUndo && !page.queryCommandEnabled("undo");
    const lacksRedo = this.#doc.canRedo && !page.queryCommandEnabled("redo");
    if (!(lacksUndo || lacksRedo) || !hasFocus(this.#element)) return;
    const silence = new Cleanup();
    for (const type of ["beforeinput", "input"] as const) {
      silence.listen(page.defaultView!, type, (event) => event.stopImmediatePropagation(), { capture: true });
    }
    try {
      // Chromium takes minutes to type over thousands of lines.
      this.#field.collapseSelection();
      if (!page.execCommand("insertText", false, " ")) return;
      page.execCommand("insertHTML", false, "-");
      page.execCommand("undo");
    } finally {
      this.#field.discardEdits();
      silence.run();
    }
  }
}

export function hasFocus(element: Element): boolean {
  return (element.getRootNode() as Partial<DocumentOrShadowRoot>).activeElement === element;
}
