// Calling the application's `onLoad` and `onStored`, so that neither can lose an edit by throwing or hanging.

import { partConversions, propertiesOf } from "varve/metering";
import type { Metrics } from "../metrics.js";
import { describeFault, Refusal } from "../refusal.js";
import type { Settings } from "../settings.js";
import { withinTime } from "../timers.js";
import type { Initial } from "../work/edits.js";

/** Steady typing delays `onStored` by at most this many times `storedDelayMs`. */
const MAX_DELAYS = 5;
const RETRY_MS = { least: 100, most: 60_000 };

/** A document with a revision that `onStored` has yet to hear of. */
interface Unreported {
  revision: number;
  /** When the first and the last of such revisions were stored. */
  first: number;
  last: number;
  failures: number;
  timer?: NodeJS.Timeout;
  call?: Promise<void>;
}

export class Hooks {
  readonly #settings: Settings;
  readonly #metrics: Metrics;
  readonly #unreported = new Map<string, Unreported>();
  #isClosing = false;

  constructor(settings: Settings, metrics: Metrics) {
    this.#settings = settings;
    this.#metrics = metrics;
  }

  get givesContent(): boolean {
    return this.#settings.onLoad !== undefined;
  }

  /** Rejects with a refusal. */
  async firstContent(documentId: string): Promise<Initial | undefined> {
    const { onLoad, hookTimeoutMs } = this.#settings;
    try {
      const content = await withinTime(hookTimeoutMs, onLoad?.({ documentId }));
      if (content instanceof Uint8Array) return { save: content };
      if (Array.isArray(content))
        return { content: partConversions(content), properties: propertiesOf(content) };
      return content ? { content } : undefined;
    } catch (error) {
      throw this.blameOnLoad(documentId, error);
    }
  }

  /** Logs why a document did not get its first content, and returns what to tell those who wait for it. */
  blameOnLoad(documentId: string, error: unknown): Refusal {
    if (error instanceof Refusal && error.isPassing) return error;
    this.#report("onLoad", documentId, error);
    return new Refusal("INTERNAL", "the server could not load the document; its log has the cause");
  }

  noteStored(documentId: string, revision: number): void {
    if (!this.#settings.onStored) return;
    const now = performance.now();
    const known = this.#unreported.get(documentId);
    if (known) return void Object.assign(known, { revision, last: now });
    const state = { revision, first: now, last: now, failures: 0 };
    this.#unreported.set(documentId, state);
    this.#callWhenDue(documentId, state);
  }

  noteDeleted(documentId: string): void {
    clearTimeout(this.#unreported.get(documentId)?.timer);
    this.#unreported.delete(documentId);
  }

  /** Makes the last call for each document. */
  async close(): Promise<void> {
    this.#isClosing = true;
    const calls = Array.from(this.#unreported, async ([documentId, state]) => {
      clearTimeout(state.timer);
      await state.call;
      if (this.#unreported.has(documentId)) await this.#call(documentId, state);
    });
    await Promise.all(calls);
  }

  #callWhenDue(documentId: string, state: Unreported, leastWait = 0): void {
    if (this.#isClosing) return;
    const { storedDelayMs } = this.#settings;
    const due = () => Math.min(state.last + storedDelayMs, state.first + MAX_DELAYS * storedDelayMs);
    const wake = () => {
      if (due() > performance.now()) this.#callWhenDue(documentId, state);
      else state.call = this.#call(documentId, state);
    };
    state.timer = setTimeout(wake, Math.max(leastWait, due() - performance.now()));
  }

  /** A call that fails is made again, later each time. */
  async #call(documentId: string, state: Unreported): Promise<void> {
    const { onStored, hookTimeoutMs } = this.#settings;
    const { revision } = state;
    state.first = performance.now();
    try {
      await withinTime(hookTimeoutMs, onStored?.({ documentId, revision }));
      state.failures = 0;
    } catch (error) {
      this.#report("onStored", documentId, error);
      // Another server may have deleted it, and then reading it will never work.
      if (error instanceof Refusal && error.code === "DELETED") this.noteDeleted(documentId);
      state.failures++;
    }
    if (this.#unreported.get(documentId) !== state) return;
    if (state.failures === 0 && state.revision === revision) this.#unreported.delete(documentId);
    else
      this.#callWhenDue(
        documentId,
        state,
        state.failures && Math.min(RETRY_MS.most, RETRY_MS.least * 2 ** state.failures),
      );
  }

  #report(hook: "onLoad" | "onStored", document: string, error: unknown): void {
    this.#metrics.countHookFailure(hook);
    this.#settings.log.error({ document, error: describeFault(error) }, `${hook} failed`);
  }
}
