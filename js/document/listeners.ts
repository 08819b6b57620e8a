// Telling subscribers what happened, in order, once the call into wasm has returned.

import type { CoreDocument } from "../../pkg/varve.js";
import { reportUncaught } from "../values/errors.js";
import type { Handle } from "../wasm/handle.js";
import { Patch, type PatchData } from "../patch/patch.js";
import type { TextRange } from "../values/types.js";

export interface DocumentEvent {
  /** From the text of the event before. It is empty if only formatting or hidden text changed. */
  patch: Patch;
  serial: number;
  local: boolean;
  cause: "edit" | "undo" | "redo" | "remote";
  /** What `transact`, `receive` or `merge` was given. */
  origin?: unknown;
  /** In the new text: where marks or spans changed, and where inserted text is not plain. */
  formatted: TextRange[];
  /** Names the undo step of a local change. The edits of one step, its undo and its redo share it. */
  step?: number;
}

export type ChangeListener = (change: Uint8Array, source: { local: boolean; origin?: unknown }) => void;

type EventSubscription = { listener: (event: DocumentEvent) => void };
type ChangeSubscription = { listener: ChangeListener; remote: boolean };

/** An event as the core writes it. */
type EventData = [
  patch: PatchData,
  serial: number,
  cause: 0 | 1 | 2 | 3,
  formatted: [number, number][],
  step: number | null,
];
const CAUSES = ["edit", "undo", "redo", "remote"] as const;

/** @internal */
export class Listeners {
  readonly #handle: Handle<CoreDocument>;
  readonly #onError: (error: unknown) => void;
  readonly #forEvents = new Set<EventSubscription>();
  readonly #forChanges = new Set<ChangeSubscription>();
  #isEmpty = true;
  /** Calls to make. A listener's own edits queue behind what is already here. */
  readonly #calls: (() => void)[] = [];

  constructor(handle: Handle<CoreDocument>, onError: (error: unknown) => void = reportUncaught) {
    this.#handle = handle;
    this.#onError = onError;
  }

  subscribe(listener: (event: DocumentEvent) => void): () => void {
    return this.#add(this.#forEvents, { listener });
  }

  subscribeChanges(subscription: ChangeSubscription): () => void {
    return this.#add(this.#forChanges, subscription);
  }

  announceLocal(origin?: unknown): void {
    if (!this.#isEmpty) this.#announce(true, origin);
  }

  announceRemote(origin?: unknown): void {
    if (!this.#isEmpty) this.#announce(false, origin);
  }

  #add<Subscription>(set: Set<Subscription>, subscription: Subscription): () => void {
    set.add(subscription);
    this.#tellCore();
    return () => {
      if (set.delete(subscription) && !this.#handle.isFreed) this.#tellCore();
    };
  }

  #tellCore(): void {
    const wantsRemote = [...this.#forChanges].some(({ remote }) => remote);
    this.#handle.core.observe(this.#forEvents.size > 0, this.#forChanges.size > 0, wantsRemote);
    this.#isEmpty = this.#forEvents.size + this.#forChanges.size === 0;
  }

  #announce(local: boolean, origin: unknown): void {
    const { core } = this.#handle;
    const isDelivering = this.#calls.length > 0;
    for (let next; this.#forChanges.size > 0 && (next = core.takeChange());) {
      const change = next;
      this.#queue(
        this.#forChanges,
        ({ listener, remote }) => (local || remote) && listener(change, { local, origin }),
      );
    }
    const events = this.#forEvents.size > 0 ? core.takeEvents() : undefined;
    for (const data of events ? (JSON.parse(events) as EventData[]) : []) {
      const event = toEvent(data);
      if (origin !== undefined) event.origin = origin;
      this.#queue(this.#forEvents, ({ listener }) => listener(event));
    }
    if (!isDelivering) this.#deliver();
  }

  /** For those subscribed now, unless they leave first. */
  #queue<Subscription>(set: Set<Subscription>, call: (subscription: Subscription) => unknown): void {
    for (const subscription of set) this.#calls.push(() => set.has(subscription) && call(subscription));
  }

  #deliver(): void {
    for (const call of this.#calls) {
      try {
        call();
      } catch (error) {
        this.#report(error);
      }
    }
    this.#calls.length = 0;
  }

  #report(error: unknown): void {
    try {
      this.#onError(error);
    } catch (handlerError) {
      reportUncaught(handlerError);
    }
  }
}

function toEvent([patch, serial, cause, formatted, step]: EventData): DocumentEvent {
  const event: DocumentEvent = {
    patch: Patch.from(patch),
    serial,
    local: CAUSES[cause] !== "remote",
    cause: CAUSES[cause],
    formatted: formatted.map(([start, end]) => ({ start, end })),
  };
  if (step !== null) event.step = step;
  return event;
}
