// The ways in which a request names a part of the text, and what to put there.

import { Patch, type TextRange } from "varve";
import { narrowed } from "varve/metering";
import { parsed, type Unparsed } from "../json/fields.js";
import { invalid, Refusal } from "../refusal.js";

export type Place = TextRange | { find: string };
/** A place becomes a patch only once the text of its base is known. */
export type TextEdit = { patch: unknown } | (Place & { text: string | Unparsed });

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

export function rangeOf(place: Place, base: { text: string }): TextRange {
  if (!("find" in place)) return { start: place.start, end: place.end };
  const { text } = base;
  const start = text.indexOf(place.find);
  if (start >= 0 && !text.includes(place.find, start + 1)) return { start, end: start + place.find.length };
  const outcome =
    start < 0 ? "is not in the text" : "is in the text more than once; give more words around it";
  throw new Refusal("NO_SINGLE_MATCH", `find ${outcome}`);
}

export function textOf(field: string | Unparsed): string {
  const text = parsed(field);
  if (typeof text !== "string") throw invalid("text must be a string");
  return text;
}
