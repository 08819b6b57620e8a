// A browser remembers things about a selection that no script can read: the column that the up and down keys keep
// to, and that a drag goes by words. Any change to a textarea's value makes it forget them.

import type { Patch } from "../../api.js";
import { Cleanup } from "../shared/cleanup.js";
import { isSameSelection, mapSelection, type Selection } from "../shared/selection.js";

/** Longer runs are begun anew, since each retracing costs all of the run. */
const MAX_MOVES = 200;
const DIRECTIONS = new Map([
  ["ArrowUp", "backward"],
  ["ArrowDown", "forward"],
]);

interface Field {
  readSelection(): Selection;
  select(selection: Selection): void;
  keepingScroll(change: () => void): void;
}

/** Up and down keys in a row, and the selection that they began at. */
type KeyRun = { origin: Selection; moves: [alter: string, direction: string][]; isForgotten?: boolean };

export class Gestures {
  /** While this is so, the value must be left alone. */
  isDraggingByWords = false;
  readonly #element: HTMLTextAreaElement;
  readonly #field: Field;
  readonly #cleanup = new Cleanup();
  #run: KeyRun | undefined;

  constructor(element: HTMLTextAreaElement, field: Field, onDragEnd: () => void) {
    this.#element = element;
    this.#field = field;
    const endDrag = () => {
      if (!this.isDraggingByWords) return;
      this.isDraggingByWords = false;
      onDragEnd();
    };
    for (const type of ["mouseup", "dragstart", "contextmenu", "keydown", "beforeinput", "blur"] as const)
      this.#cleanup.listen(element.ownerDocument, type, endDrag, { capture: true });
    this.#cleanup.listen(element, "mousedown", ({ detail, button }) => {
      this.isDraggingByWords = detail > 1 && button === 0;
      this.#run = undefined;
    });
    this.#cleanup.listen(element, "keydown", (event) => this.#press(event));
  }

  /** Call it when the value has been changed by `patch`. */
  follow(patch: Patch): void {
    if (this.#run)
      this.#run = { ...this.#run, origin: mapSelection(this.#run.origin, patch), isForgotten: true };
  }

  dispose(): void {
    this.#cleanup.run();
  }

  #press({ key, shiftKey, ctrlKey, altKey, metaKey, isComposing }: KeyboardEvent): void {
    const direction = ctrlKey || altKey || metaKey || isComposing ? undefined : DIRECTIONS.get(key);
    if (!direction) {
      if (key !== "Shift") this.#run = undefined;
      return;
    }
    if (
      this.#run &&
      (this.#run.moves.length > MAX_MOVES || (this.#run.isForgotten && !this.#retrace(this.#run)))
    )
      this.#run = undefined;
    this.#run ??= { origin: this.#field.readSelection(), moves: [] };
    this.#run.isForgotten = false;
    this.#run.moves.push([shiftKey ? "extend" : "move", direction]);
  }

  /** Makes the run's moves again, which teaches the browser the column. False if they now lead elsewhere. */
  #retrace({ origin, moves }: KeyRun): boolean {
    const present = this.#field.readSelection();
    const selection = this.#element.ownerDocument.getSelection();
    this.#field.keepingScroll(() => {
      this.#field.select(origin);
      for (const [alter, direction] of moves) selection?.modify(alter, direction, "line");
    });
    const hasArrived = isSameSelection(present, this.#field.readSelection());
    if (!hasArrived) this.#field.select(present);
    return hasArrived;
  }
}
