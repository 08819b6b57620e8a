// Telling subscribers what happened, in order, once the call into wasm has returned.

import type { CoreDocument } from "../../pkg/varve.js";
import { reportUncaught } from "../values/errors.js";
import type { Handle } from "../wasm/handle.js";
import { Patch } from "../patch/patch.js";
import type { Properties, TextRange } from "../values/types.js";
import { bytesAt, numberAt, openTransfer, takeRow, takeText, wideNumberAt } from "../wasm/transfer.js";
import { readProperties } from "./properties.js";

/** What `subscribe` tells of one change. */
export interface DocumentEvent {
  /** From the text of the event before. It is empty if only formatting, properties or hidden text changed. */
  patch: Patch;
  /** The document's serial just after this change. */
  serial: number;
  /** Whether this replica made it. */
  local: boolean;
  /** A restore or a revert is an "edit". */
  cause: "edit" | "undo" | "redo" | "remote";
  /** The `origin` option of the call that made it. */
  origin?: unknown;
  /** In the new text: where marks, spans, blocks, embeds or suggestions changed, and where inserted text is not plain. */
  formatted: TextRange[];
  /** The properties that it set, with null for those that it removed. */
  properties?: Properties;
  /** Names the undo step of a local change. The edits of one step, its undo and its redo share it. See `revertStep`. */
  step?: number;
}

/**
 * Gets a change as bytes, which `receive` takes on another replica. `landmark` says that it is a restore or a
 * merge, before which the version was kept: pass that on to `receive` to keep the same history.
 * `amended` says that this replica added something to a change that it received, so everybody needs it, its sender too.
 * That happens when an undo meets forgetting, and a listener gets it even without `remote`.
 */
export type ChangeListener = (
  change: Uint8Array,
  source: { local: boolean; origin?: unknown; landmark?: true; amended?: true },
) => void;

type ChangeSource = Parameters<ChangeListener>[1];
type EventSubscription = { listener: (event: DocumentEvent) => void; isActive: boolean };
type ChangeSubscription = { listener: ChangeListener; remote: boolean; isActive: boolean };

/** Something to tell to those who were subscribed when it happened. A list of them takes less to make than an array. */
type Notice = { next: Notice | undefined } & (
  | { to: readonly EventSubscription[]; event: DocumentEvent; change: undefined }
  | { to: readonly ChangeSubscription[]; event: ChangeSource; change: Uint8Array }
);

const CAUSES = ["edit", "undo", "redo", "remote"] as const;

/** @internal */
export class Listeners {
  readonly #handle: Handle<CoreDocument>;
  readonly #onError: (error: unknown) => void;
  // Replaced, never changed, so that a notice can hold on to one.
  #forEvents: readonly EventSubscription[] = [];
  #forChanges: readonly ChangeSubscription[] = [];
  #isEmpty = true;
  #isDelivering = false;
  /** The notices of each edit that a listener has made meanwhile. They are told next. */
  readonly #queued: Notice[] = [];

  constructor(handle: Handle<CoreDocument>, onError: (error: unknown) => void = reportUncaught) {
    this.#handle = handle;
    this.#onError = onError;
  }

  subscribe(listener: (event: DocumentEvent) => void): () => void {
    const subscription = { listener, isActive: true };
    this.#forEvents = [...this.#forEvents, subscription];
    return this.#started(subscription);
  }

  subscribeChanges(listener: ChangeListener, remote: boolean): () => void {
    const subscription = { listener, remote, isActive: true };
    this.#forChanges = [...this.#forChanges, subscription];
    return this.#started(subscription);
  }

  announceLocal(origin?: unknown): void {
    if (!this.#isEmpty) this.#announce(true, origin);
  }

  announceRemote(origin?: unknown): void {
    if (!this.#isEmpty) this.#announce(false, origin);
  }

  /** Returns the function that ends the subscription. */
  #started(subscription: { isActive: boolean }): () => void {
    this.#tellCore();
    return () => {
      subscription.isActive = false;
      this.#forEvents = this.#forEvents.filter(({ isActive }) => isActive);
      this.#forChanges = this.#forChanges.filter(({ isActive }) => isActive);
      if (this.#handle.isUsable) this.#tellCore();
    };
  }

  #tellCore(): void {
    const wantsRemote = this.#forChanges.some(({ remote }) => remote);
    this.#handle.core.observe(this.#forEvents.length > 0, this.#forChanges.length > 0, wantsRemote);
    this.#isEmpty = this.#forEvents.length + this.#forChanges.length === 0;
  }

  #announce(local: boolean, origin: unknown): void {
    const first = this.#takeNotices(local, origin);
    if (!first) return;
    if (this.#isDelivering) return void this.#queued.push(first);
    this.#isDelivering = true;
    for (let notice: Notice | undefined = first; notice; notice = notice.next ?? this.#queued.shift()) {
      if (notice.change) this.#tellChange(notice.to, notice.change, notice.event);
      else this.#tellEvent(notice.to, notice.event);
    }
    this.#isDelivering = false;
  }

  /** Reads them all before any is told, since a listener's next call would overwrite them. */
  #takeNotices(local: boolean, origin: unknown): Notice | undefined {
    const counts = openTransfer(this.#handle.core.emptyOutbox());
    const changes = numberAt(counts, 1);
    const events = numberAt(counts, 2);
    let first: Notice | undefined;
    for (let index = 0, last = first; index < changes + events; index++) {
      const row = takeRow();
      const notice: Notice =
        index < changes
          ? {
              to: this.#forChanges,
              event: sourceAt(row, local, origin),
              change: bytesAt(row),
              next: undefined,
            }
          : { to: this.#forEvents, event: takeEvent(row, origin), change: undefined, next: undefined };
      if (last) last.next = notice;
      else first = notice;
      last = notice;
    }
    return first;
  }

  // Both methods use index loops: `for…of` around a `try` makes a keystroke about 5% slower.

  #tellChange(to: readonly ChangeSubscription[], change: Uint8Array, source: ChangeSource): void {
    for (let index = 0; index < to.length; index++) {
      const { listener, remote, isActive } = to[index] as ChangeSubscription;
      if (!isActive || !(source.local || remote || source.amended)) continue;
      try {
        listener(change, to.length > 1 ? { ...source } : source);
      } catch (error) {
        this.#report(error);
      }
    }
  }

  #tellEvent(to: readonly EventSubscription[], event: DocumentEvent): void {
    for (let index = 0; index < to.length; index++) {
      const { listener, isActive } = to[index] as EventSubscription;
      try {
        if (isActive) listener(event);
      } catch (error) {
        this.#report(error);
      }
    }
  }

  #report(error: unknown): void {
    try {
      this.#onError(error);
    } catch (handlerError) {
      reportUncaught(handlerError);
    }
  }
}

function sourceAt(row: number, local: boolean, origin: unknown): ChangeSource {
  const source: ChangeSource = { local, origin };
  if (numberAt(row, 2) > 0) source.landmark = true;
  if (numberAt(row, 3) > 0) source.amended = true;
  return source;
}

/** `row` is its first. */
function takeEvent(row: number, origin: unknown): DocumentEvent {
  const serial = wideNumberAt(row, 0);
  const step = wideNumberAt(row, 2);
  const patch = Patch.take();
  const rest = takeRow();
  const cause = CAUSES[numberAt(rest, 0)] as DocumentEvent["cause"];
  const formatted: TextRange[] = [];
  for (let count = numberAt(rest, 2); count > 0; count--) {
    const range = takeRow();
    formatted.push({ start: numberAt(range, 0), end: numberAt(range, 1) });
  }
  const local = cause !== "remote";
  const event: DocumentEvent =
    step > 0 ? { patch, serial, local, cause, formatted, step } : { patch, serial, local, cause, formatted };
  const propertiesLength = numberAt(rest, 1);
  if (propertiesLength > 0) event.properties = readProperties(takeText(propertiesLength));
  if (origin !== undefined) event.origin = origin;
  return event;
}
