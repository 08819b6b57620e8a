// The plain values of the public API. Offsets count UTF-16 units, and ranges are half-open.

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
export type Attributes = Record<string, Json>;
/** What a document holds beside its text, such as a title, tags or settings. */
export type Properties = Readonly<Record<string, Json>>;

/** The neighbour to stick to: the character before an offset, or the one at it. */
export type Side = "before" | "after";

/** Which edges of a mark or span take in text typed there. */
export type Expand = "after" | "before" | "both" | "none";

export type TextRange = { start: number; end: number };

/** Replaces a range of the old text. */
export type Edit = { start: number; end: number; text: string };

/** A step of a patch's JSON, as in textdiff-create: keep, delete or insert. */
export type PatchStep = [0 | -1, number] | [1, string];

export type Version = { serial: number; time: number; authors: string[]; label?: string };

/** The serials in one stack of a history, oldest first. Those in the bomb bay await squashing. */
export type Stack = { edits: number[]; bombBay: number[] };

export type RecentChange = { serial: number; author: string; time: number; local: boolean };

export type Mark = { start: number; end: number; key: string; value: Json };

export type Authorship = { start: number; end: number; author: string };

/** Formatted text, as Quill writes it. Equal neighbours are joined. */
export type Delta = { insert: string; attributes?: Attributes }[];

/** One step of a Quill delta. Embeds, which Quill gives as objects, are refused. */
export type DeltaStep = {
  insert?: string | object;
  retain?: number | object;
  delete?: number;
  attributes?: Record<string, unknown>;
};

/** How much somebody may change: only threads, those and suggestions of their own, or everything. */
export type Access = "comment" | "suggest" | "write";
