// The ways in which a request names a part of the text, and what to put there.

import { type Document, Patch, type RestoreOptions, type TextRange } from "varve";
import { hasSuggestions, narrowed } from "varve/metering";
import { parsed, type Unparsed } from "../json/fields.js";
import { invalid, Refusal } from "../refusal.js";
import { type Showing, shownText } from "./views.js";

export type Passage = Omit<RestoreOptions, "from">;
export type Target = TextRange | { find: string };
/** A target becomes a patch only once the text of its base is known. */
export type TextEdit = { patch: unknown } | (Target & { text: string | Unparsed });

/** With `narrows`, and always for `find`, the characters that an edit only repeats stay, with their marks. */
export function toPatch(
  edit: TextEdit,
  base: { text: string; length: number },
  { narrows = false } = {},
): Patch {
  const patch =
    "patch" in edit
      ? Patch.fromJSON(parsed(edit.patch))
      : Patch.fromEdits(base.length, [{ ...rangeOf(edit, base), text: textOf(edit.text) }]);
  return narrows || "find" in edit ? Patch.fromEdits(patch.baseLength, narrowed(patch, base.text)) : patch;
}

export function rangeOf(target: Target, base: { text: string }): TextRange {
  if (!("find" in target)) return { start: target.start, end: target.end };
  const { text } = base;
  const start = text.indexOf(target.find);
  if (start >= 0 && !text.includes(target.find, start + 1)) return { start, end: start + target.find.length };
  const outcome =
    start < 0 ? "is not in the text" : "is in the text more than once; give more words around it";
  throw new Refusal("NO_SINGLE_MATCH", `find ${outcome}`);
}

/**
 * A passage of a version, for offsets into that as it was shown. Versions and deleted passages are by default read in
 * different ways, so where it matters the request must say which it means.
 */
export function inRealText(
  doc: Document,
  serial: number,
  passage: Passage,
  showing: Showing | undefined,
): Passage {
  if (!hasSuggestions(doc) || (passage.start ?? passage.end ?? passage.parts) === undefined) return passage;
  const { back } = shownText(doc, showing ?? "rejected", serial);
  const [start, end] = [(at: number) => back.mapOffset(at), (at: number) => back.mapOffset(at, "before")];
  if (showing === undefined && !back.isEmpty) {
    throw invalid(
      "that version has pending suggestions, so say which text the offsets are in: " +
        "?suggestions=rejected as /versions gives it, or ?suggestions=inline as /deleted and /compare do",
    );
  }
  return back.isEmpty
    ? passage
    : {
        ...passage,
        start: passage.start && start(passage.start),
        end: passage.end && end(passage.end),
        parts: passage.parts?.map((part) => ({ start: start(part.start), end: end(part.end) })),
      };
}

export function textOf(field: string | Unparsed): string {
  const text = parsed(field);
  if (typeof text !== "string") throw invalid("text must be a string");
  return text;
}
