// Reading and rewriting a whole document.

import {
  type Block,
  type BlockInput,
  combineChanges,
  type Document,
  type Properties,
  VarveError,
} from "varve";
import { changedValues, READ_LIMITS, withProperties } from "varve/metering";
import { Refusal } from "../refusal.js";
import { type Content, CONVERTERS, type Format, readContent } from "./formats.js";

/** What a PUT asks for. It has at least one of the two. */
export interface Rewrite {
  content?: Content;
  /** As for `setProperties`. */
  properties?: Properties;
}

/** The fields of a reply with the present, or the version with this serial. */
export function render(doc: Document, format: Format, serial?: number): object {
  const { history } = doc;
  const properties = serial === undefined ? doc.properties : history.propertiesAt(serial);
  const reply = (content: unknown) => ({
    [format]: content,
    ...(Object.keys(properties).length > 0 && { properties }),
  });
  if (format === "text") return reply(serial === undefined ? doc.text : history.textAt(serial));
  const blocks = serial === undefined ? doc.blocks() : history.blocksAt(serial);
  return reply(format === "blocks" ? blocks : CONVERTERS[format].write(withProperties(blocks, properties)));
}

/** A copy of a document that collects what is done to it, for the original to receive as one change. */
export class Draft {
  readonly doc: Document;
  /** Whether the version before the change is to be kept, as before a restore. */
  landmark = false;
  readonly #changes: Uint8Array[] = [];

  constructor(fork: Document, author: string) {
    this.doc = fork;
    this.doc.author = author;
    this.doc.subscribeChanges(
      (change, { landmark = false }) => {
        this.#changes.push(change);
        this.landmark ||= landmark;
      },
      { remote: true },
    );
  }

  /** All since the last call. Undefined if nothing changed. */
  takeChange(): Uint8Array | undefined {
    const changes = this.#changes.splice(0);
    return changes.length > 1 ? combineChanges(changes) : changes[0];
  }
}

export function withDraft<T>(original: Document, author: string, use: (draft: Draft) => T, at?: number): T {
  const draft = new Draft(original.fork({ at }), author);
  try {
    return use(draft);
  } finally {
    draft.doc.free();
  }
}

/**
 * The change that makes the version `base` into what is asked for, and leaves all that was done since. It is made in a draft
 * of that version, so it merges as an offline edit would.
 */
export function changeTo(
  doc: Document,
  { content, properties }: Rewrite,
  base: number,
  author: string,
  maxParts: number,
): Uint8Array | undefined {
  const at = base === doc.serial ? undefined : base;
  // First, so that too much is refused before any work on the document.
  const value = content && readContent(content, maxParts, Math.max(doc.maxLength, doc.length));
  const wanted = { format: content?.format, value, properties };
  try {
    return withDraft(doc, author, (draft) => rewrite(doc, draft, wanted, base), at);
  } catch (error) {
    throw error instanceof VarveError && error.code === "VERSION_UNAVAILABLE" ? tooOld(base) : error;
  }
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
  {
    format,
    value,
    properties = {},
  }: { format?: Format; value?: string | BlockInput[]; properties?: Properties },
  base: number,
): Uint8Array | undefined {
  let simplification: Uint8Array | undefined;
  // A script may send back the properties as it read them, beside front matter that it has changed.
  const changed = changedValues(draft.doc.properties, { ...draft.doc.properties, ...properties });
  if (format === "text") draft.doc.update(value as string);
  else if (format === "blocks") draft.doc.updateBlocks(value as BlockInput[]);
  else if (format) {
    // What the format cannot express never reached the writer, so its absence is no edit.
    draft.doc.updateBlocks(asSeenIn(format, draft.doc));
    simplification = draft.takeChange();
    draft.doc.updateBlocks(value as BlockInput[]);
  }
  draft.doc.setProperties(changed);
  const change = draft.takeChange();
  if (!change || (base === doc.serial && !simplification) || fits(doc, change)) return change;
  const both = simplification && combineChanges([simplification, change]);
  if (both && fits(doc, both)) return both;
  throw tooOld(base);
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

function tooOld(base: number): Refusal {
  return new Refusal(
    "OUTSIDE_WINDOW",
    `baseRevision ${base} is no longer kept, or is yet to come; read the document again`,
  );
}
