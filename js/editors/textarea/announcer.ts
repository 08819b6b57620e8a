/**
 * Tells the page of the binding's changes to a textarea, with an `input` event. A framework that controls the field
 * would otherwise write its old value back at every render.
 */
export class Announcer {
  readonly #element: HTMLTextAreaElement;
  readonly #catchUp: () => void;
  #event: Event | undefined;

  /** `catchUp` makes the element show the document. */
  constructor(element: HTMLTextAreaElement, catchUp: () => void) {
    this.#element = element;
    this.#catchUp = catchUp;
  }

  /** Once for a burst of changes, and outside the render or the listener that made them. */
  queue(): void {
    if (this.#event) return;
    const event = (this.#event = new InputEvent("input", { bubbles: true, composed: true }));
    announcements.add(event);
    queueMicrotask(() => {
      if (this.#event !== event) return;
      this.#catchUp();
      this.#event = undefined;
      this.#element.dispatchEvent(event);
      this.#catchUp();
    });
  }

  dispose(): void {
    this.#event = undefined;
  }
}

const announcements = new WeakSet<Event>();

export function isAnnouncement(event: Event): boolean {
  return announcements.has(event);
}
