import type { CoreDocument } from "../../pkg/varve.js";
import type { Handle } from "../wasm/handle.js";
import { attributeEntries } from "../values/json.js";
import type { Listeners } from "./listeners.js";
import type { Attributes } from "../values/types.js";

/** A stored, replicated range with attributes, such as a comment. Reads follow the document. */
export interface Span {
  /** The same on every replica. */
  readonly id: string;
  readonly start: number;
  readonly end: number;
  readonly attributes: Attributes;
  /** It covered text, and all of that is hidden. An undo can bring it back. */
  readonly deleted: boolean;
  /** Someone called `remove`, or undid adding it. */
  readonly removed: boolean;
  /** Sets these attributes and leaves the others, so that concurrent updates of different keys both hold. */
  update(attributes: Attributes): void;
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
    return JSON.parse(this.#handle.core.spanAttributes(this.id)) as Attributes;
  }

  update(attributes: Attributes): void {
    this.#handle.core.updateSpan(this.id, attributeEntries(attributes), Date.now());
    this.#listeners.announceLocal();
  }

  remove(): void {
    this.#handle.core.removeSpan(this.id, Date.now());
    this.#listeners.announceLocal();
  }

  toJSON(): object {
    return { id: this.id, ...this.#state(), attributes: this.attributes };
  }

  #state(): SpanState {
    return JSON.parse(this.#handle.core.span(this.id)) as SpanState;
  }
}
