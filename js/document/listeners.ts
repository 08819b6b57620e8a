// Telling subscribers what happened, in order, once the call into wasm has returned.

import type { CoreDocument } from "../../pkg/varve.js";
import { reportUncaught } from "../values/errors.js";
import type { Handle } from "../wasm/handle.js";
import { Patch } from "../patch/patch.js";
import type { Properties, TextRange } from "../values/types.js";
import { openTransfer, takeBytes, takeNumber, takeSize, takeText } from "../wasm/transfer.js";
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

type Source = Parameters<ChangeListener>[1];
type Subscription<Listener> = { listener: Listener; remote: boolean; isActive: boolean };
type EventSubscription = Subscription<(event: DocumentEvent) => void>;

/** Something to tell to those who were subscribed when it happened. */
type Notice =
  | { to: readonly EventSubscription[]; event: DocumentEvent; change: undefined }
  | { to: readonly Subscription<ChangeListener>[]; event: Source; change: Uint8Array };

const CAUSES = ["edit", "undo", "redo", "remote"] as const;

/** @internal */
export class Listeners {
  readonly #handle: Handle<CoreDocument>;
  readonly #onError: (error: unknown) => void;
  // Replaced, never changed, so that a notice can hold on to one.
  #forEvents: readonly EventSubscription[] = [];
  #forChanges: readonly Subscription<ChangeListener>[] = [];
  #isEmpty = true;
  /** The first `#noticeCount` are being told. A listener's own edits queue behind them. */
  readonly #notices: (Notice | undefined)[] = [];
  #noticeCount = 0;

  constructor(handle: Handle<CoreDocument>, onError: (error: unknown) => void = reportUncaught) {
    this.#handle = handle;
    this.#onError = onError;
  }

  subscribe(listener: (event: DocumentEvent) => void): () => void {
    const subscription = { listener, remote: true, isActive: true };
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
  #started(subscription: Subscription<unknown>): () => void {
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
    const isDelivering = this.#noticeCount > 0;
    openTransfer(this.#handle.core.emptyOutbox());
    for (let count = takeSize(), isLandmark = takeSize() > 0; count > 0; count--, isLandmark = false) {
      const source: Source = isLandmark ? { local, origin, landmark: true } : { local, origin };
      if (takeSize() > 0) source.amended = true;
      this.#notices[this.#noticeCount++] = { to: this.#forChanges, event: source, change: takeBytes() };
    }
    for (let count = takeSize(); count > 0; count--) {
      const event = takeEvent(origin);
      this.#notices[this.#noticeCount++] = { to: this.#forEvents, event, change: undefined };
    }
    if (isDelivering) return;
    for (let index = 0; index < this.#noticeCount; index++) {
      this.#deliver(this.#notices[index] as Notice);
      this.#notices[index] = undefined;
    }
    this.#noticeCount = 0;
  }

  #deliver({ to, event, change }: Notice): void {
    for (const { listener, remote, isActive } of to) {
      if (!isActive || !(event.local || remote || (change && event.amended))) continue;
      try {
        if (change) (listener as ChangeListener)(change, to.length > 1 ? { ...event } : event);
        else (listener as EventSubscription["listener"])(event);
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

function takeEvent(origin: unknown): DocumentEvent {
  const serial = takeNumber();
  const cause = CAUSES[takeSize()] as DocumentEvent["cause"];
  const step = takeNumber();
  const formatted: TextRange[] = [];
  for (let count = takeSize(); count > 0; count--) formatted.push({ start: takeSize(), end: takeSize() });
  const patch = Patch.take();
  const local = cause !== "remote";
  const event: DocumentEvent =
    step > 0 ? { patch, serial, local, cause, formatted, step } : { patch, serial, local, cause, formatted };
  const propertiesLength = takeSize();
  if (propertiesLength > 0) event.properties = readProperties(takeText(propertiesLength));
  if (origin !== undefined) event.origin = origin;
  return event;
}
