// What a history lists.

import type { Attributes } from "../values/types.js";

/**
 * Why a version is a landmark. It is the last before a `"pause"`, before a large `"deletion"`, or before a
 * `"restore"` or merge; one in an `"interval"` of unbroken work; a `"pin"`; or the `"latest"`.
 */
export type LandmarkReason = "pause" | "deletion" | "restore" | "interval" | "pin" | "latest";

/** A version that people come back for. */
export type Landmark = {
  serial: number;
  /** When it was made, in milliseconds since 1970. */
  time: number;
  reason: LandmarkReason;
  /** Its name, if it is pinned. */
  label?: string;
  /** Everybody who made a change since the landmark before. */
  authors: string[];
  /** How many units it has that the landmark before lacks. */
  inserted: number;
  /** How many units of the landmark before it lacks. */
  deleted: number;
};

/** One piece of a comparison. Those not inserted spell the first version, and those not deleted the second. */
export type Difference = {
  /** `"formatted"` is the same text with other marks, or in another block. */
  kind: "same" | "inserted" | "deleted" | "formatted";
  text: string;
  /** Who inserted or deleted it, if they have a name. */
  author?: string;
  /** Its marks: in the second version, unless it is deleted. */
  attributes?: Attributes;
};

/** Text that a version has and the present lacks. `doc.restore(serial, { start, end })` puts it back. */
export type DeletedPassage = {
  text: string;
  /** The last kept version that has all of it. */
  serial: number;
  /** Its offsets in that version. */
  start: number;
  end: number;
  /** When that version was made, in milliseconds since 1970. */
  time: number;
  /** Who deleted it, if they have a name. */
  author?: string;
};

/** Which versions to forget: all before a serial or a time, or one. */
export type ForgetOptions =
  { before: number | Date; serial?: undefined } | { serial: number; before?: undefined };

/** What `history.subscribe` tells: which member was called. */
export type HistoryEvent = { type: "pin" | "unpin" | "forget" | "thin" };
