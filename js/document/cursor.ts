import type { CoreDocument } from "../../pkg/varve.js";
import type { Handle } from "../wasm/handle.js";
import type { Side } from "../values/types.js";

/** A position that stays with its character. Reads follow the document, in O(log n). */
export class Cursor {
  readonly #handle: Handle<CoreDocument>;
  /** `v1.KIND.ID`, where the kind is a side, "start" or "end". */
  readonly #text: string;

  /** @internal */
  constructor(handle: Handle<CoreDocument>, text: string) {
    this.#handle = handle;
    this.#text = text;
  }

  /** The present offset. If the character is hidden, where it would be. */
  get index(): number {
    return this.#handle.core.cursorIndex(this.#text);
  }

  /** Whether the character is hidden. */
  get deleted(): boolean {
    return this.#handle.core.isCursorDeleted(this.#text);
  }

  /** The character's id, the same on every replica; or "start" or "end" for an end of the document. */
  get elemId(): string {
    const [, kind = "", id = ""] = this.#text.split(".");
    return kind === "start" || kind === "end" ? kind : id;
  }

  /** Whether it sticks to the character before its offset, or to the one after. */
  get side(): Side {
    return /^v\d+\.(before|start)/.test(this.#text) ? "before" : "after";
  }

  /** For `parseCursor`, on any replica that has the character, and after a reload. */
  toString(): string {
    return this.#text;
  }

  /** The same string, so that a cursor can be part of a JSON value. */
  toJSON(): string {
    return this.#text;
  }
}
