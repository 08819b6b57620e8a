// Suggestions as users get them.

import type { CoreDocument } from "../../pkg/varve.js";
import { PLAIN_TYPE } from "../blocks/shapes.js";
import { checkString } from "../values/arguments.js";
import type { BlockFields } from "../values/blocks.js";
import { VarveError } from "../values/errors.js";
import type { Attributes, TextRange } from "../values/types.js";
import { readBlockFields } from "./blocks/read.js";
import type { EditOptions } from "./options.js";

/** An edit that has been proposed, and is neither accepted nor rejected. It is a plain value, and does not follow the document. */
export type Suggestion = {
  /** The same on every replica. */
  id: string;
  /** Empty if they had no name. */
  author: string;
  /** When it was begun, in milliseconds since 1970. */
  time: number;
  note?: string;
  /** From the first thing that it would change to the last. */
  start: number;
  end: number;
  /** All the text that it would add, and all that it would delete. */
  inserted: string;
  deleted: string;
  /** Where those two are, in order. */
  parts: SuggestedText[];
  /** What formatting it would change, apart from that of its own new text. */
  formats: SuggestedFormat[];
  /** The ids of others that replace some of the same text. Accepting one of them all rejects the rest. */
  rivals?: string[];
};

/** A stretch that a suggestion would add or delete. */
export type SuggestedText = TextRange & { kind: "inserted" | "deleted" };

/** What some text, a line or an embed would be given. It has one of the three, with just what differs. Null takes a key off. */
export type SuggestedFormat = TextRange & {
  marks?: Attributes;
  block?: BlockFields;
  embed?: { type?: string; attributes?: Attributes };
};

/** Which suggestion some edits are, and why. */
export interface SuggestOptions extends EditOptions {
  /** An id of your own, unlike anybody else's. The same one again extends that suggestion, in the same undo step. */
  id?: string;
  /** Why, for whoever decides. */
  note?: string;
}

// As `src/wasm/document/suggestions.rs` writes them.
type CoreProposal = TextRange & { target: 0 | 1 | 2; values: Attributes };
type CoreSuggestion = {
  name: string;
  span: string;
  rivals: string[];
  inserted: TextRange[];
  deleted: TextRange[];
  proposals: CoreProposal[];
};

const MAX_ID_LENGTH = 200;
const MAX_REMARK_LENGTH = 10_000;

/** @internal Those in a range, by start. */
export function readSuggestions(core: CoreDocument, start: number, end: number): Suggestion[] {
  const all = (core.suggestions(start, end) as CoreSuggestion[]).map((each): Suggestion => {
    const { name: id, span, rivals, inserted, deleted, proposals } = each;
    const textOf = (ranges: TextRange[]) => ranges.map(({ start, end }) => core.slice(start, end)).join("");
    const partsOf = (kind: SuggestedText["kind"], ranges: TextRange[]) =>
      ranges.map((range) => ({ kind, ...range }));
    const parts = partsOf("deleted", deleted).concat(partsOf("inserted", inserted)).sort(byPlace);
    const formats = proposals.map(readFormat).sort(byPlace);
    const places: TextRange[] = [...parts, ...formats];
    // A peer can write anything there.
    const { time, note } = core.spanAttributes(span) as Attributes;
    return {
      id,
      author: core.spanAuthor(span),
      time: typeof time === "number" ? time : 0,
      ...(typeof note === "string" && { note }),
      start: places.reduce((first, { start }) => Math.min(first, start), Infinity),
      end: places.reduce((last, { end }) => Math.max(last, end), 0),
      inserted: textOf(inserted),
      deleted: textOf(deleted),
      parts,
      formats,
      ...(rivals.length > 0 && { rivals }),
    };
  });
  return all.sort((a, b) => byPlace(a, b) || a.time - b.time);
}

/** @internal Keys alternating with the JSON of their values. */
export function suggestionDetails({ id, note }: SuggestOptions): string[] {
  const details = ["time", String(Date.now())];
  if (id !== undefined) details.push("id", JSON.stringify(checkText("id", id, MAX_ID_LENGTH).toWellFormed()));
  if (note !== undefined && note !== "") details.push("note", JSON.stringify(checkRemark("note", note)));
  return details;
}

/** @internal A comment or a note. */
export function checkRemark(name: string, text: unknown): string {
  return checkText(name, text, MAX_REMARK_LENGTH);
}

function checkText(name: string, text: unknown, limit: number): string {
  const { length } = checkString(name, text);
  if (length === 0) throw new VarveError("INVALID_ARGUMENT", `${name} must not be empty`);
  if (length <= limit) return text as string;
  throw new VarveError("LIMIT_EXCEEDED", `${name} has ${length} units, over the limit of ${limit}`);
}

function readFormat({ start, end, target, values }: CoreProposal): SuggestedFormat {
  if (target === 0) return { start, end, marks: values };
  const { type, attributes, parents, continues = false } = readBlockFields(values);
  const fields = {
    ...("type" in values && { type: target === 1 || type !== PLAIN_TYPE ? type : "" }),
    ...(Object.keys(attributes).length > 0 && { attributes }),
  };
  if (target === 2) return { start, end, embed: fields };
  const structure = { ...("parents" in values && { parents }), ...("continues" in values && { continues }) };
  return { start, end, block: { ...fields, ...structure } };
}

function byPlace(a: TextRange, b: TextRange): number {
  return a.start - b.start || a.end - b.end;
}
