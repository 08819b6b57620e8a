// Giving text that is already in the document the blocks, embeds and marks that it has in the editor.

import type { Mark, MarkType, Node, Schema } from "prosemirror-model";
import type { Attributes, Document, Json, Patch, TextRange } from "../../../api.js";
import { changedValues } from "../../../blocks/properties.js";
import { sameJson } from "../../../blocks/same-json.js";
import type { Shape } from "../../../blocks/shapes.js";
import type { RichEdit } from "../../../document/rich-edit.js";
import { storedAttributes } from "../mapping/attributes.js";
import { expandOf, markTypeOfKey, readMark, storedMark } from "../mapping/marks.js";
import { nameOf } from "../mapping/names.js";

export type BlockChange = { start: number; block: Shape; isChanged: boolean; isNewLine: boolean };

/** Text whose marks have changed. New text has none `before`. */
export type MarkChange = TextRange & { before: readonly Mark[] | undefined; after: readonly Mark[] };

/** An embed that is new, or whose attributes have changed. */
export type EmbedChange = TextRange & { before: Node | undefined; after: Node };

/** Where ranges are after edits that the editor has yet to show. Those whose text is gone are left out. */
export function rebased<Range extends TextRange>(ranges: Range[], unseen: Patch | undefined): Range[] {
  if (!unseen) return ranges;
  return ranges
    .map((range) => ({
      ...range,
      start: unseen.mapOffset(range.start),
      end: unseen.mapOffset(range.end, "before"),
    }))
    .filter(({ start, end }) => start < end);
}

export function addRecords(
  edit: RichEdit,
  records: (BlockChange | EmbedChange)[],
  unseen: Patch | undefined,
): void {
  for (const record of records) {
    if ("block" in record) {
      edit.setBlock(
        unseen?.mapOffset(record.start, "before") ?? record.start,
        record.block,
        record.block.parents,
      );
      continue;
    }
    for (const { start, before, after } of rebased([record], unseen)) {
      const attributes = storedAttributes(after);
      if (before) edit.setEmbed(start, { attributes: changedValues(storedAttributes(before), attributes) });
      else edit.setEmbed(start, { type: nameOf(after.type), attributes });
    }
  }
}

/** Keys that the schema lacks are left alone, so text typed inside such a mark takes it too. */
export function writeMarks(doc: Document, schema: Schema, changes: MarkChange[]): void {
  /** For each key, the stretch that may yet grow. One long mark also covers what peers type between its lines. */
  const open = new Map<string, TextRange & { value: Json }>();
  const close = (key: string) => {
    const { start, end, value } = open.get(key)!;
    doc.mark(start, end, key, value, { expand: expandOf(markTypeOfKey(schema, key)!) });
  };
  for (const change of changes) {
    let { start } = change;
    for (const { insert, attributes = {} } of doc.toDelta(start, change.end)) {
      const end = start + insert.length;
      for (const [key, value] of Object.entries(differences(schema, attributes, change))) {
        const stretch = open.get(key);
        if (stretch && sameJson(stretch.value, value) && isLineEnd(doc, stretch.end, start))
          stretch.end = end;
        else {
          if (stretch) close(key);
          open.set(key, { start, end, value });
        }
      }
      start = end;
    }
  }
  for (const key of open.keys()) close(key);
}

/** The keys to set, or with null to remove, in text that has the `present` ones. */
function differences(schema: Schema, present: Attributes, { before, after }: MarkChange): Attributes {
  const isChanged = (type: MarkType) => {
    const ofType = (marks: readonly Mark[]) => marks.filter((mark) => mark.type === type);
    return (
      !before ||
      ofType(before).some((mark) => !mark.isInSet(after)) ||
      ofType(after).some((mark) => !mark.isInSet(before))
    );
  };
  const values: Attributes = {};
  const shown: Mark[] = [];
  for (const key of Object.keys(present)) {
    const [type, mark] = [markTypeOfKey(schema, key), readMark(schema, key, present)];
    if (mark?.isInSet(after)) shown.push(mark);
    else if (type && isChanged(type)) values[key] = null;
  }
  for (const mark of after)
    if (!mark.isInSet(shown) && isChanged(mark.type)) Object.assign(values, storedMark(mark));
  return values;
}

/** Whether at most a line end lies between two offsets. */
function isLineEnd(doc: Document, start: number, end: number): boolean {
  return start === end || (end - start <= 2 && /^\r?\n$/.test(doc.slice(start, end)));
}
