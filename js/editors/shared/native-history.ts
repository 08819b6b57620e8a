// Turning the browser's Undo and Redo, from keys and from menus, into the document's.
//
// Chromium and WebKit keep one undo stack for a whole page, and send Undo to the field whose entry is on top,
// whichever field has the focus. A bound field's entries mean nothing, since the document has its own stack.

import type { Document } from "../../api.js";
import { Cleanup } from "./cleanup.js";
import { focusedField, hasFocus } from "./focus.js";
import { directionOf } from "./keys.js";
import type { Direction } from "./selection-memory.js";

export interface Field {
  /** Only in the browser, until `discardEdits`. */
  collapseSelection(): void;
  /** Takes back whatever the browser has just done to the element and its selection. */
  discardEdits(): void;
}

interface Host {
  undoOrRedo(direction: Direction): void;
  /** Makes the element show the document. */
  flush(): void;
}

/** Set while the page's stack is being run for the field `owner`, past the entries of bound fields. */
let skipping: { owner: HTMLElement; hasSkipped: boolean } | undefined;

export class NativeHistory {
  readonly #doc: Document;
  readonly #element: HTMLElement;
  readonly #field: Field;
  readonly #host: Host;
  #isScratching = false;

  constructor(doc: Document, element: HTMLElement, field: Field, host: Host, cleanup: Cleanup) {
    this.#doc = doc;
    this.#element = element;
    this.#field = field;
    this.#host = host;
    cleanup.listen(element, "keydown", (event) => this.#intercept(event));
    cleanup.listen(element, "beforeinput", (event) => this.#intercept(event));
  }

  /** Deals with an `input` event if it is not an edit. `execCommand("undo")` is heard of only this way. */
  handleInput(event: Event): boolean {
    if (this.#isScratching) return true;
    const direction = "inputType" in event && directionOf(event as InputEvent);
    if (!direction) return false;
    this.#field.discardEdits();
    this.#host.flush();
    if (skipping && skipping.owner !== this.#element) skipping.hasSkipped = true;
    else if (!this.#otherField()) this.#host.undoOrRedo(direction);
    return true;
  }

  /**
   * Browsers grey out Undo and Redo unless their own stacks have something, and no API says otherwise. So
   * where the document has a step and they have none, this makes two scratch edits and undoes one.
   */
  enableMenus(): void {
    const page = this.#element.ownerDocument;
    const lacksUndo = this.#doc.canUndo && !page.queryCommandEnabled("undo");
    const lacksRedo = this.#doc.canRedo && !page.queryCommandEnabled("redo");
    if (!(lacksUndo || lacksRedo) || this.#isScratching || !hasFocus(this.#element)) return;
    this.#silently((run) => {
      // Chromium takes minutes to type over thousands of lines.
      this.#field.collapseSelection();
      // The first undo and redo keep the second edit from joining the first.
      if (run("insertText")) for (const command of ["undo", "redo", "insertText", "undo"]) run(command);
    });
  }

  /** Runs editing commands, keeps their events from the page, and takes back what they did to the element. */
  #silently(edit: (run: (command: string) => boolean) => void): void {
    const page = this.#element.ownerDocument;
    const silence = new Cleanup();
    let [made, heard, isLate] = [0, 0, false];
    const swallow = (event: Event) => {
      event.stopImmediatePropagation();
      if (event.type === "input" && ++heard === made && isLate) silence.run();
    };
    for (const type of ["beforeinput", "input"] as const)
      silence.listen(page.defaultView!, type, swallow, { capture: true });
    this.#isScratching = true;
    silence.add(() => (this.#isScratching = false));
    try {
      edit((command) => page.execCommand(command, false, " ") && ++made > 0);
    } finally {
      this.#field.discardEdits();
      // While it commits an IME's text, Chromium holds events back until it has finished.
      isLate = made > 0 && heard === 0;
      if (isLate) setTimeout(() => silence.run());
      else silence.run();
    }
  }

  #intercept(event: KeyboardEvent | InputEvent): void {
    const direction = directionOf(event);
    if (!direction || event.defaultPrevented || !event.cancelable) return;
    // WebKit sends no `input` for an entry whose nodes have been redrawn.
    if (skipping) return void (skipping.hasSkipped = skipping.owner !== this.#element);
    event.preventDefault();
    const owner = this.#otherField();
    if (owner) passOn(direction, owner);
    else this.#host.undoOrRedo(direction);
  }

  /** The field that the user is in, unless it is this one. */
  #otherField(): HTMLElement | undefined {
    return hasFocus(this.#element) ? undefined : focusedField(this.#element.ownerDocument);
  }
}

/** Runs the page's stack until it reaches an entry that is not a bound field's, or is `owner`'s own. */
function passOn(direction: Direction, owner: HTMLElement): void {
  const page = owner.ownerDocument;
  const state = (skipping = { owner, hasSkipped: false });
  try {
    do {
      state.hasSkipped = false;
      page.execCommand(direction);
      // The browser takes the focus to each entry's field.
      if (state.hasSkipped) owner.focus({ preventScroll: true });
    } while (state.hasSkipped);
  } finally {
    skipping = undefined;
  }
}
