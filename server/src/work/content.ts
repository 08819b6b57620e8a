// Rewriting a document, or suggesting how to.

import {
  type Block,
  type BlockInput,
  combineChanges,
  type Document,
  Patch,
  type Properties,
  VarveError,
} from "varve";
import { changedValues, hasSuggestions, READ_LIMITS, suggestDifferences } from "varve/metering";
import { invalid, Refusal } from "../refusal.js";
import { type Base, type Draft, tooOld, withDraft, withDraftOf } from "./draft.js";
import { type Content, CONVERTERS, readContent } from "./formats.js";
import { type TextEdit, toPatch } from "./text-edits.js";

/** What a PUT or a POST asks for. It has at least one of the first three. */
export interface Rewrite {
  content?: Content;
  edit?: TextEdit;
  /** As for `setProperties`. */
  properties?: Properties;
  /** Set if all that is only to be proposed. */
  suggest?: { note: string | undefined };
}

type Outcome = { change: Uint8Array | undefined; suggestions: string[] | undefined };

/** The change that makes `base` into what is asked for, and leaves all that was done since. */
export function changeTo(
  doc: Document,
  wanted: Rewrite,
  base: Base,
  author: string,
  maxParts: number,
): Outcome {
  const { content } = wanted;
  if (base.showing === "inline" && isConverted(content?.format))
    throw invalid(`${content.format} with suggestions inline can be read, but not written`);
  // First, so that too much is refused before any work on the document.
  const value = content && readContent(content, maxParts, Math.max(doc.maxLength, doc.length));
  return withDraftOf(doc, base, author, (draft) => rewrite(doc, draft, wanted, value, base.revision));
}

/** For a writer who may not read the history. If text of its base were gone, the outcome would tell of that text. */
export function checkOnlyAdded(doc: Document, base: number): void {
  const isKept = ({ kind }: { kind: string }) => kind === "same" || kind === "inserted";
  try {
    if (doc.history.compare(base, doc.serial).every(isKept)) return;
  } catch (error) {
    if (!(error instanceof VarveError && error.code === "VERSION_UNAVAILABLE")) throw error;
  }
  throw new Refusal(
    "OUTSIDE_WINDOW",
    "without access to the history, a baseRevision serves only while text has just been added since; " +
      "read the document again",
  );
}

function rewrite(
  doc: Document,
  draft: Draft,
  { content, edit, properties = {}, suggest }: Rewrite,
  value: string | BlockInput[] | undefined,
  base: number,
): Outcome {
  // A script may send back the properties as it read them, beside front matter that it has changed.
  const changed = changedValues(draft.doc.properties, { ...draft.doc.properties, ...properties });
  const write = (target: Document): Patch => {
    let patch = edit
      ? toPatch(edit, target, { narrows: Boolean(suggest) })
      : Patch.fromEdits(target.length, []);
    if (value === undefined) target.apply(patch);
    else patch = typeof value === "string" ? target.update(value) : target.updateBlocks(value);
    target.setProperties(changed);
    return patch;
  };
  // What the format cannot express never reached the writer, so its absence is no edit.
  if (isConverted(content?.format)) draft.doc.updateBlocks(asSeenIn(content.format, draft.doc));
  const simplification = draft.takeChange();
  const suggestions = suggest
    ? withDraft(draft.doc, "", (copy) =>
        suggestDifferences(draft.doc, copy.doc, write(copy.doc), suggest.note),
      )
    : void write(draft.doc);

  const change = draft.takeChange();
  const isDraftExact = base === doc.serial && !simplification && !hasSuggestions(doc);
  if (!change || isDraftExact || fits(doc, change)) return { change, suggestions };
  const both = simplification && !suggest && combineChanges([simplification, change]);
  if (both && fits(doc, both)) return { change: both, suggestions };
  throw tooOld(base);
}

function isConverted(format: string | undefined): format is keyof typeof CONVERTERS {
  return format === "markdown" || format === "html";
}

function asSeenIn(format: "markdown" | "html", doc: Document): Block[] {
  const { read, write } = CONVERTERS[format];
  try {
    return read(write(doc.blocks()), READ_LIMITS);
  } catch (error) {
    if (!(error instanceof VarveError && error.code === "LIMIT_EXCEEDED")) throw error;
    throw new Refusal(
      error.code,
      `the present document is too large to compare as ${format}, so write it as text: ${error.message}`,
    );
  }
}

/** False if the change builds on text that only its draft has. */
function fits(doc: Document, change: Uint8Array): boolean {
  return withDraft(doc, "", (trial) => {
    trial.doc.receive(change);
    return trial.doc.waitingChanges === 0;
  });
}
