// What a history lists.

import type { Block, Embed } from "../values/blocks.js";
import type { Attributes, Properties, TextRange } from "../values/types.js";

/**
 * Why a version is a landmark. It is the last before a `"pause"`, before a large `"deletion"`, or before a
 * `"restore"` or merge; one in an `"interval"` of unbroken work; a `"pin"`; or the `"latest"`.
 */
export type LandmarkReason = "pause" | "deletion" | "restore" | "interval" | "pin" | "latest";

/** A version that people come back for. All after `label` tells of the changes since the landmark before. */
export type Landmark = {
  serial: number;
  /** When it was made, in milliseconds since 1970. */
  time: number;
  reason: LandmarkReason;
  /** Its name, if it is pinned. */
  label?: string;
  /** Everybody who made a change. */
  authors: string[];
  /** How many units it has that the landmark before lacks. */
  inserted: number;
  /** How many units of the landmark before it lacks. */
  deleted: number;
  /**
   * Set if the text is the same, and only marks, blocks or embeds changed, or only properties, only suggestions,
   * or only spans such as comments.
   */
  only?: "formatting" | "properties" | "suggestions" | "spans";
  /** Set if somebody restored text. `from` is the time of the version that it came from, or 0 for the initial one. */
  restored?: { author?: string; from: number };
  /** Set if edits came in that had been made offline, between these two times. */
  offline?: { author?: string; from: number; to: number };
  /** Set if suggestions were decided: who decided, and how many of them they accepted and rejected. */
  decided?: { author?: string; accepted: number; rejected: number }[];
};

/** How formatted text looks on one side of a comparison. It has just what differs. */
export type Look = {
  /** All its marks. */
  attributes?: Attributes;
  /** The block of its line. */
  block?: Pick<Block, "type" | "attributes" | "parents" | "continues">;
  embed?: Embed;
  /** On a piece without text: the one property that it tells of, unless this side lacks that. */
  properties?: Properties;
};

/** One piece of a comparison. Those not inserted spell the first version, and those not deleted the second. */
export type Difference = {
  /** `"formatted"` is the same text with other marks, or in another block. Without text, it is a changed property. */
  kind: "same" | "inserted" | "deleted" | "formatted";
  text: string;
  /** Who inserted, deleted or formatted it, if they have a name. */
  author?: string;
  /** Its marks: in the second version, unless it is deleted. */
  attributes?: Attributes;
  /** Set on both ends of a move: where the text was deleted, and where it was inserted. */
  moved?: true;
  /**
   * Set if `author` brought it back after it was deleted. `writer` first typed it. `from` is the time of the version
   * that it was restored from, 0 for the initial one, and is left out for an undo.
   */
  restored?: { writer?: string; from?: number };
  /** For formatted text, how it looked in the first version, and how it looks in the second. */
  from?: Look;
  to?: Look;
};

/** Text that a version has and the present lacks. `doc.restore(passage.serial, passage)` puts it back. */
export type DeletedPassage = {
  text: string;
  /** The last kept version that has all of it. */
  serial: number;
  /** Its offsets in that version. */
  start: number;
  end: number;
  /** For a table's column: where each cell is, from `start` to `end`. The text is then theirs alone. */
  parts?: TextRange[];
  /** The embeds that were deleted with it, each with the index of its U+FFFC in `text`. */
  embeds?: (Embed & { index: number })[];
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
