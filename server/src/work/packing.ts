// Making a document's snapshot, with a change to its history first.

import { type Document, type ForgetOptions, VarveError } from "varve";
import { Refusal } from "../refusal.js";

/** A change to the history that is no edit, and so is stored as a new snapshot. */
export type Amendment =
  | { type: "pin"; revision: number; label: string }
  | { type: "unpin"; revision: number }
  | { type: "forget"; which: ForgetOptions };

export interface Packed {
  /** Undefined if the amendment changed nothing. The window is in it, so that late edits can be rebased. */
  save: Uint8Array | undefined;
  isThinned: boolean;
  /** Forgetting may take one more revision, in which replicas let go of hidden text. */
  forgetting?: { change: Uint8Array; time: number };
}

const MAX_PINS = 1000;
/** Thinning stops at this share of the limit, so that it is not needed again at once. */
const THINNED_SHARE = 0.75;

export function pack(doc: Document, maxBytes: number, amendment?: Amendment): Packed {
  let forgetting: Packed["forgetting"];
  if (amendment?.type === "forget") forgetting = forget(doc, amendment.which);
  else if (amendment && !setLabel(doc, amendment)) return { save: undefined, isThinned: false };

  const save = trySave(doc);
  if (save && save.length <= maxBytes) return { save, isThinned: false, forgetting };
  const serials = () =>
    `${doc.history.landmarks().length} ${doc.history.versions().length} ${doc.recentChanges().length}`;
  const before = serials();
  const thinned = thinToFit(doc, THINNED_SHARE * maxBytes);
  return { save: thinned, isThinned: serials() !== before, forgetting };
}

/** When the newest change was made. */
export function latestTime(doc: Document): number {
  return doc.recentChanges().at(-1)?.time ?? Date.now();
}

function forget(doc: Document, which: ForgetOptions): Packed["forgetting"] {
  let change: Uint8Array | undefined;
  const stop = doc.subscribeChanges((bytes) => (change = bytes));
  try {
    doc.history.forget(which);
  } finally {
    stop();
  }
  return change && { change, time: latestTime(doc) };
}

/** False if the version has that label, or none, already. */
function setLabel({ history }: Document, amendment: Exclude<Amendment, { type: "forget" }>): boolean {
  // Only the slower list holds serial 0.
  const listed = amendment.revision === 0 ? history.landmarks() : history.versions();
  const pins = listed.filter(({ label }) => label !== undefined);
  const label = pins.find(({ serial }) => serial === amendment.revision)?.label;
  if (amendment.type === "unpin") {
    history.unpin(amendment.revision);
    return label !== undefined;
  }
  if (label === undefined && pins.length >= MAX_PINS) {
    throw new Refusal("LIMIT_EXCEEDED", `a document has at most ${MAX_PINS} named versions`);
  }
  history.pin(amendment.label, amendment.revision);
  return label !== amendment.label;
}

/** A unit of deleted text takes up to three bytes, but usually far less, so the first try keeps the most. */
function thinToFit(doc: Document, bytes: number): Uint8Array {
  for (const share of [1 / 2, 1 / 8]) {
    doc.history.thin(Math.floor(share * bytes));
    const save = trySave(doc);
    if (save && save.length <= bytes) return save;
  }
  doc.history.thin(0);
  return doc.save({ window: true });
}

/** Undefined if it is too large to save at all. */
function trySave(doc: Document): Uint8Array | undefined {
  try {
    return doc.save({ window: true });
  } catch (error) {
    if (error instanceof VarveError && error.code === "LIMIT_EXCEEDED") return undefined;
    throw error;
  }
}
