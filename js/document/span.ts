import type { CoreDocument } from "../../pkg/varve.js";
import type { Handle } from "../wasm/handle.js";
import { checkString } from "../values/arguments.js";
import { attributeEntries } from "../values/json.js";
import type { Listeners } from "./listeners.js";
import type { Attributes } from "../values/types.js";

/** A stored, replicated range with attributes, such as a comment. Reads follow the document. */
export interface Span {
  /** The same on every replica. */
  readonly id: string;
  /** Where it starts now. */
  readonly start: number;
  /** Where it ends now. */
  readonly end: number;
  /** A copy of its attributes. */
  readonly attributes: Attributes;
  /** Who added it. Empty if they had no name, or used a release that did not record one. */
  readonly author: string;
  /** It covered text, and all of that is hidden. An undo can bring it back. */
  readonly deleted: boolean;
  /** Someone called `remove`, or undid adding it. */
  readonly removed: boolean;
  /**
   * Sets these attributes and leaves the others, so that concurrent updates of different keys both hold.
   * `null` is a value like any other.
   *
   * @throws INVALID_ARGUMENT if the span has been removed, or a value is not JSON.
   * @example span.update({ resolved: true })
   */
  update(attributes: Attributes): void;
  /**
   * Takes one attribute off. A value that a peer sets at the same time stays.
   *
   * @throws INVALID_ARGUMENT if the span has been removed.
   */
  removeAttribute(key: string): void;
  /** Takes the span off the document, for everybody. It can be undone. */
  remove(): void;
}

type SpanState = Pick<Span, "start" | "end" | "deleted" | "removed">;

/** @internal */
export class LiveSpan implements Span {
  readonly id: string;
  readonly #handle: Handle<CoreDocument>;
  readonly #listeners: Listeners;

  constructor(handle: Handle<CoreDocument>, listeners: Listeners, id: string) {
    this.#handle = handle;
    this.#listeners = listeners;
    this.id = id;
  }

  get start(): number {
    return this.#state().start;
  }

  get end(): number {
    return this.#state().end;
  }

  get deleted(): boolean {
    return this.#state().deleted;
  }

  get removed(): boolean {
    return this.#state().removed;
  }

  get attributes(): Attributes {
    return this.#handle.core.spanAttributes(this.id) as Attributes;
  }

  get author(): string {
    return this.#handle.core.spanAuthor(this.id);
  }

  update(attributes: Attributes): void {
    this.#handle.core.updateSpan(this.id, attributeEntries(attributes), [], Date.now());
    this.#listeners.announceLocal();
  }

  removeAttribute(key: string): void {
    this.#handle.core.updateSpan(this.id, [], [checkString("key", key)], Date.now());
    this.#listeners.announceLocal();
  }

  remove(): void {
    this.#handle.core.removeSpan(this.id, Date.now());
    this.#listeners.announceLocal();
  }

  toJSON(): object {
    const { id, attributes, author } = this;
    return { id, ...this.#state(), attributes, ...(author && { author }) };
  }

  #state(): SpanState {
    return this.#handle.core.span(this.id) as SpanState;
  }
}
