// All the work on a document. A job may run on another thread, so it takes and gives plain values. None but `edit` and
// `pack` changes the document.

import type { Document, SaveOptions } from "varve";
import { toJson } from "../json/writing.js";
import { Refusal } from "../refusal.js";
import { checkOnlyAdded } from "./content.js";
import { type Copy, findDamagedRows } from "./copy.js";
import { edit } from "./edits.js";
import type { Format } from "./formats.js";
import { pack } from "./packing.js";
import { render, type Showing, withShown } from "./views.js";

/** These give the body of an HTTP reply, since writing that takes as long as working it out. */
export const VIEWS = {
  present: (doc: Document, format: Format, showing: Showing) =>
    toJson({ ...render(doc, format, showing), revision: doc.serial }),
  version: (doc: Document, format: Format, showing: Showing, serial: number) =>
    toJson({ serial, ...render(doc, format, showing, serial) }),
  threads: (doc: Document, showing: Showing) =>
    withShown(doc, showing, (shown) => toJson({ threads: shown.threads(), revision: doc.serial })),
  suggestions: (doc: Document) => toJson({ suggestions: doc.suggestions(), revision: doc.serial }),
  versions: (doc: Document) => toJson(doc.history.versions()),
  landmarks: (doc: Document) => toJson(doc.history.landmarks()),
  compare: (doc: Document, from: number, to: number | undefined) =>
    toJson(doc.history.compare(from, to ?? doc.serial)),
  findDeleted: (doc: Document, query: string | undefined) => toJson(doc.history.findDeleted(query)),
};

const JOBS = {
  ...VIEWS,
  edit,
  pack,
  findDamagedRows,
  checkOnlyAdded,
  contains: (doc: Document, change: Uint8Array) => doc.contains(change, { forgetting: false }),
  save: (doc: Document, options: SaveOptions) => doc.save(options),
  pins: (doc: Document) =>
    doc.history
      .landmarks()
      .flatMap(({ serial, label }): [number, string][] => (label === undefined ? [] : [[serial, label]])),
};

export type JobName = keyof typeof JOBS;
export type JobArguments<Name extends JobName> =
  Parameters<(typeof JOBS)[Name]> extends [Document, ...infer Rest] ? Rest : never;
export type JobResult<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;
export type Job = { [Name in JobName]: [Name, ...JobArguments<Name>] }[JobName];

/** No edit may take a document past this share of the server's memory, so that none can fill it. */
const DOCUMENT_SHARE = 1 / 4;
/** Whatever the budget, it must stay within what the core saves and opens. */
const MAX_DOCUMENT_BYTES = 512 * 2 ** 20;
/** Deleting takes memory too, and is allowed this much of it. */
const DELETION_MEMORY = { base: 2 ** 20, perUnit: 1024 };

/**
 * If it throws and the copy's serial has moved, the copy holds an edit that was refused, and must be dropped. So must
 * one whose `pack` threw.
 */
export function runJob(copy: Copy, [name, ...args]: Job, maxMemoryBytes: number): unknown {
  const { doc } = copy;
  const [{ serial, length }, before] = [doc, copy.size.memory];
  const result = copy.measure(() =>
    (JOBS[name] as (doc: Document, ...args: unknown[]) => unknown)(doc, ...args),
  );
  const maxBytes = Math.min(Math.floor(DOCUMENT_SHARE * maxMemoryBytes), MAX_DOCUMENT_BYTES);
  if (name !== "edit" || doc.serial === serial || copy.size.memory <= maxBytes) return result;
  const removed = length - doc.length;
  if (removed > 0 && copy.size.memory - before < DELETION_MEMORY.base + DELETION_MEMORY.perUnit * removed)
    return result;
  throw new Refusal(
    "LIMIT_EXCEEDED",
    `the document would be over the limit of ${maxBytes} bytes in memory, a quarter of maxMemoryBytes at most`,
  );
}
