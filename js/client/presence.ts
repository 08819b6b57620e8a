// This user's presence on its way out, and the peers' on its way in.

import { Cursor, type Document, VarveError } from "../api.js";
import { checkOptionalString, invalid, isRecord } from "../values/arguments.js";
import { MAX_NAME_LENGTH, type PeerUpdate, presenceBytes, type WirePresence } from "../protocol/messages.js";
import { pickColor } from "./colors.js";
import type { Peer, Presence, Selection } from "./types.js";

/** `current` with the fields that `update` has. */
export function mergePresence(current: WirePresence, update: Presence): WirePresence {
  if (!isRecord(update as unknown)) throw invalid("presence", "an object", update);
  const { name, color, selections = [] } = update;
  if (!Array.isArray(selections)) throw invalid("selections", "an array", selections);
  if (!selections.every(isSelection)) {
    throw new VarveError(
      "INVALID_ARGUMENT",
      "a selection must be { anchor, head }, two cursors from getCursor",
    );
  }
  const merged = { ...current };
  if ("name" in update) merged.name = checkOptionalString("name", name) ?? "";
  if ("color" in update) merged.color = normalizeColor(checkOptionalString("color", color) ?? "") ?? "";
  if ("selections" in update)
    merged.selections = selections.map(({ anchor, head }) => [`${anchor}`, `${head}`]);
  return merged;
}

/** Shortens the name, and leaves out the last selections if they are too many. */
export function fitPresence({ name, color, selections }: WirePresence, maxBytes: number): WirePresence {
  const fitted: WirePresence = { name: name.slice(0, MAX_NAME_LENGTH).toWellFormed(), color, selections: [] };
  let bytes = presenceBytes(fitted);
  for (const selection of selections) {
    bytes += JSON.stringify(selection).length + ",".length;
    if (bytes > maxBytes) break;
    fitted.selections.push(selection);
  }
  return fitted;
}

export class Peers {
  readonly #doc: Document;
  readonly #peers = new Map<string, Peer>();
  /** The presence of each peer with a selection on text that has yet to arrive. */
  readonly #early = new Map<string, WirePresence>();

  constructor(doc: Document) {
    this.#doc = doc;
  }

  get list(): Peer[] {
    return [...this.#peers.values()];
  }

  update({ id, presence }: PeerUpdate): void {
    this.#early.delete(id);
    if (!presence) return void this.#peers.delete(id);
    const selections = presence.selections.flatMap((pair) => this.#parse(pair) ?? []);
    if (selections.length < presence.selections.length) this.#early.set(id, presence);
    const color = normalizeColor(presence.color) ?? pickColor(presence.name || id);
    this.#peers.set(id, { id, name: presence.name || "Anonymous", color, selections });
  }

  /** Looks again at the selections that were held back. True if any can now be shown. */
  retryEarly(): boolean {
    const shown = (id: string) => this.#peers.get(id)?.selections.length;
    let hasChanged = false;
    for (const [id, presence] of Array.from(this.#early)) {
      const before = shown(id);
      this.update({ id, presence });
      hasChanged ||= shown(id) !== before;
    }
    return hasChanged;
  }

  /** True if there were any. */
  clear(): boolean {
    const hadPeers = this.#peers.size > 0;
    this.#peers.clear();
    this.#early.clear();
    return hadPeers;
  }

  #parse([anchor, head]: [string, string]): Selection | undefined {
    try {
      return { anchor: this.#doc.parseCursor(anchor), head: this.#doc.parseCursor(head) };
    } catch (error) {
      // A peer's malformed cursor is no reason to end this connection.
      if (error instanceof VarveError && !error.isFatal) return undefined;
      throw error;
    }
  }
}

function isSelection(value: unknown): boolean {
  return isRecord(value) && value.anchor instanceof Cursor && value.head instanceof Cursor;
}

/** Colours end up in style sheets, so nothing but hexadecimal gets through. */
function normalizeColor(color: string): string | undefined {
  const full = /^#[\da-f]{3}$/i.test(color) ? color.replace(/\w/g, "$&$&") : color;
  return /^#[\da-f]{6}$/i.test(full) ? full.toLowerCase() : undefined;
}
