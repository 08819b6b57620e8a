import { checkFunction, invalid } from "../values/arguments.js";
import { reportUncaught } from "../values/errors.js";

/** Named events. A listener that throws is reported, and stops nothing. */
export class Emitter<Events> {
  readonly #listeners: Map<keyof Events, Set<(value: never) => void>>;

  constructor(...events: (keyof Events)[]) {
    this.#listeners = new Map(events.map((event) => [event, new Set()]));
  }

  on<Event extends keyof Events>(event: Event, listener: (value: Events[Event]) => void): () => void {
    const listeners = this.#listeners.get(event);
    if (!listeners) throw invalid("event", `one of ${[...this.#listeners.keys()].join(", ")}`, event);
    checkFunction("listener", listener);
    const subscription = (value: Events[Event]) => listener(value);
    listeners.add(subscription);
    return () => void listeners.delete(subscription);
  }

  emit<Event extends keyof Events>(event: Event, value: Events[Event]): void {
    for (const listener of Array.from(this.#listeners.get(event) ?? [])) {
      try {
        listener(value as never);
      } catch (error) {
        reportUncaught(error);
      }
    }
  }
}
