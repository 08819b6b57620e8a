// What `toOffset` and `toPosition` share in the editors that have positions of their own.

import { checkCount } from "../../values/arguments.js";
import { mapBack } from "./selection.js";
import type { Patch } from "../../api.js";

/** What it takes to convert between the positions of one state of an editor and the document's offsets. */
export interface PositionMap {
  /** The state's last position. */
  size: number;
  /** Between positions and offsets in the text that the editor was last known to show. */
  text: { length: number; offsetAt(position: number): number; positionAt(offset: number): number };
  /** The user's edits since then, which the document has yet to take, as during a composition. */
  typed?: { back(position: number): number; forth(position: number): number } | undefined;
  /** The document's edits since then. */
  lag?: Patch | undefined;
}

export function offsetIn({ size, text, typed, lag }: PositionMap, position: number): number {
  checkCount("position", position, size);
  const offset = text.offsetAt(typed ? typed.back(position) : position);
  return lag ? lag.mapOffset(offset) : offset;
}

export function positionIn({ text, typed, lag }: PositionMap, offset: number): number {
  const growth = lag?.edits().reduce((sum, edit) => sum + edit.text.length - (edit.end - edit.start), 0);
  checkCount("offset", offset, text.length + (growth ?? 0));
  const position = text.positionAt(lag ? mapBack(lag, offset) : offset);
  return typed ? typed.forth(position) : position;
}
