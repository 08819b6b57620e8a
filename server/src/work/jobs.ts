// The work that takes time in proportion to a whole document. For a large one it runs on another thread, so each
// job takes and gives plain values. None but `pack` changes the document.

import { Document, type RestoreOptions, type SaveOptions } from "varve";
import type { Entry } from "../storage/store.js";
import type { Limits } from "../types.js";
import { changeTo, render, withDraft } from "./content.js";
import { pack } from "./packing.js";

export const JOBS = {
  pack,
  render,
  changeTo,
  save: (doc: Document, options: SaveOptions) => doc.save(options),
  versions: (doc: Document) => doc.history.versions(),
  landmarks: (doc: Document) => doc.history.landmarks(),
  pins: (doc: Document) =>
    doc.history
      .landmarks()
      .flatMap(({ serial, label }): [number, string][] => (label === undefined ? [] : [[serial, label]])),
  compare: (doc: Document, from: number, to: number | undefined) =>
    doc.history.compare(from, to ?? doc.serial),
  findDeleted: (doc: Document, query: string | undefined) => doc.history.findDeleted(query),
  restoring: (doc: Document, serial: number, passage: Omit<RestoreOptions, "from">, author: string) =>
    withDraft(doc, author, (draft) => {
      draft.doc.restore(serial, passage);
      return draft.takeChange();
    }),
};

export type JobName = keyof typeof JOBS;
export type JobArguments<Name extends JobName> =
  Parameters<(typeof JOBS)[Name]> extends [Document, ...infer Rest] ? Rest : never;
export type JobResult<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;

/** How much of its past a document keeps. */
export type Kept = Pick<Limits, "ringSize" | "keepLandmarks">;

/** All that it takes to build a document again. */
export interface Source {
  save: Uint8Array | undefined;
  entries: Entry[];
  kept: Kept;
  maxLength: number;
}

export function runJob<Name extends JobName>(
  doc: Document,
  name: Name,
  args: JobArguments<Name>,
): JobResult<Name> {
  return (JOBS[name] as (doc: Document, ...args: unknown[]) => JobResult<Name>)(doc, ...args);
}

export function openSave(save: Uint8Array | undefined, { ringSize, keepLandmarks }: Kept): Document {
  const options = { window: ringSize, landmarks: { keep: keepLandmarks }, undoDepth: 0 };
  return save ? Document.load(save, options) : new Document("", options);
}

export function replayEntry(doc: Document, { change, time, landmark }: Entry): void {
  doc.receive(change, { time, landmark, wait: false });
}
