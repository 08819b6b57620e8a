// Which changes to an element are edits. Frameworks, extensions, translators and the browser's form restoring all
// write to editors too, so a change counts only if an event has announced it.

import type { Cleanup } from "./cleanup.js";

export class UserInput {
  isComposing = false;
  #expected: Event | undefined;
  #announced: Event | undefined;

  /** Whether the browser is carrying out an event given to `expect`, so that a change now is that event's. */
  get isUnderWay(): boolean {
    const event = this.#expected;
    return event !== undefined && event.eventPhase === event.NONE && !event.defaultPrevented;
  }

  /** Takes an event that comes before its change, such as `beforeinput`. The change may never come. */
  expect(event: Event): void {
    this.#expected = event;
    setTimeout(() => this.#expected === event && this.stopExpecting());
  }

  stopExpecting(): void {
    this.#expected = undefined;
  }

  /** Takes an event that comes after its change, such as `input`. */
  announce(event: Event): void {
    this.#announced = event;
    this.stopExpecting();
  }

  /** The event that accounts for the element's changes since the last call. With none, they are not edits. */
  take(): Event | undefined {
    const event = this.#announced ?? (this.isUnderWay ? this.#expected : undefined);
    this.#announced = undefined;
    return event;
  }
}

/** Hears each of an element's `input` events once, before the page's listeners can answer it with changes. */
export function onInput(element: HTMLElement, listener: (event: Event) => void, cleanup: Cleanup): void {
  let last: Event | undefined;
  const hear = (event: Event) => {
    if (event === last || !event.composedPath().includes(element)) return;
    last = event;
    listener(event);
  };
  // The window cannot see into a closed shadow root, or hear an element that is not on the page.
  for (const target of [element.ownerDocument.defaultView ?? element, element])
    cleanup.listen(target, "input", hear, { capture: true });
}
