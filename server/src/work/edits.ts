// The ways to change a document. One that throws has changed nothing.

import { Document, Patch, type Properties, type RestoreOptions } from "varve";
import { withProperties } from "varve/metering";
import type { Batch } from "../../../js/protocol/messages.js";
import { parsed, type Unparsed } from "../json/fields.js";
import { invalid, Refusal } from "../refusal.js";
import type { Entry } from "../storage/store.js";
import { changeTo, type Rewrite, withDraft } from "./content.js";
import { readContent } from "./formats.js";
import { latestTime } from "./packing.js";

export type Timing = Pick<Batch, "landmark" | "age">;
/** A range becomes a patch only once the length of its base is known. */
export type TextEdit = { patch: unknown } | { start: number; end: number; text: string | Unparsed };
/** A saved document, or else a text or blocks, and the properties that came with those. */
export type Initial = { save: Uint8Array } | { content: unknown; properties?: Properties };

type Dating = Pick<Entry, "time" | "landmark">;
export interface Edited extends Dating {
  change: Uint8Array;
  /** The server added something to the change, which its sender then lacks. */
  isAmended: boolean;
  /** The JSON of all properties, if it changed any. */
  properties?: string;
}

/** Deleting must not be a cover for adding more than goes. */
const DELETION_BYTES = { base: 128 * 1024, perUnit: 64 };

export const EDITS = {
  receive,

  patch(doc: Document, _: number, edit: TextEdit, base: number, author: string): Dating {
    const patch = toPatch(doc, edit, base);
    doc.author = author;
    doc.apply(patch, { base });
    return { time: latestTime(doc), landmark: false };
  },

  write: (doc: Document, time: number, rewrite: Rewrite, base: number, author: string, maxParts: number) =>
    receive(doc, time, changeTo(doc, rewrite, base, author, maxParts), author),

  restore(
    doc: Document,
    time: number,
    serial: number,
    passage: Omit<RestoreOptions, "from">,
    author: string,
  ): Dating {
    const change = withDraft(doc, author, (draft) => {
      draft.doc.restore(serial, passage);
      return draft.takeChange();
    });
    return receive(doc, time, change, author, { landmark: true });
  },

  start(doc: Document, time: number, initial: Initial, maxParts: number): Dating {
    const source = openInitial(initial, doc.maxLength, maxParts);
    try {
      return receive(doc, time, source.changeFor(doc), undefined);
    } finally {
      source.free();
    }
  },

  /**
   * Text that was deleted, brought back and deleted again is in every save, since a merge might show it. Forgetting no
   * version at all lets a save without history leave the text out. An undo brings it along.
   */
  releaseHiddenText(doc: Document, time: number): Dating {
    const change = withDraft(doc, "", (draft) => {
      draft.doc.history.forget({ before: 0 });
      return draft.takeChange();
    });
    if (change) doc.receive(change, { time });
    return { time, landmark: false };
  },
};

export type EditName = keyof typeof EDITS;
export type EditArguments<Name extends EditName> =
  Parameters<(typeof EDITS)[Name]> extends [Document, number, ...infer Rest] ? Rest : never;
export type Edit = { [Name in EditName]: [Name, ...EditArguments<Name>] }[EditName];

/** Undefined if it brought nothing new. A document that has passed `fullAtBytes` of storage may only shrink. */
export function edit(
  doc: Document,
  [name, ...args]: Edit,
  time: number,
  fullAtBytes?: number,
): Edited | undefined {
  const body = (target: Document) =>
    (EDITS[name] as (doc: Document, ...args: unknown[]) => Dating)(target, time, ...args);
  if (fullAtBytes !== undefined && !wouldShrink(doc, body)) throw fullRefusal(fullAtBytes);
  let news: Omit<Edited, keyof Dating> | undefined;
  const stop = doc.subscribeChanges(
    (change, { amended = false }) => (news = { change, isAmended: amended }),
    {
      remote: true,
    },
  );
  try {
    const before = doc.properties;
    const dating = body(doc);
    const { properties } = doc;
    return (
      news && { ...news, ...dating, ...(properties !== before && { properties: JSON.stringify(properties) }) }
    );
  } finally {
    stop();
  }
}

export function fullRefusal(maxBytes: number): Refusal {
  return new Refusal(
    "LIMIT_EXCEEDED",
    `the document takes over ${maxBytes} bytes of storage; delete text, or unpin versions`,
  );
}

function receive(
  doc: Document,
  time: number,
  change: Uint8Array | undefined,
  author: string | undefined,
  { landmark = false, age }: Timing = {},
): Dating {
  // The empty document is no version to come back for.
  landmark &&= doc.serial > 0;
  const offline = age && { from: Math.max(0, time - age[0]), to: Math.max(0, time - age[1]) };
  if (change) doc.receive(change, { author, time, landmark, offline, wait: false, strict: true });
  return { time, landmark };
}

/** True also if it would do nothing. */
function wouldShrink(doc: Document, body: (doc: Document) => void): boolean {
  return withDraft(doc, "", (draft) => {
    body(draft.doc);
    const [change, removed] = [draft.takeChange(), doc.length - draft.doc.length];
    return !change || (removed > 0 && change.length < DELETION_BYTES.base + DELETION_BYTES.perUnit * removed);
  });
}

/** Made this way, the text has the same ids as in a client's own `new Document(initial)`. */
function openInitial(initial: Initial, maxLength: number, maxParts: number): Document {
  if ("save" in initial) return Document.load(initial.save);
  const value = parsed(initial.content);
  const content = readContent(
    { format: Array.isArray(value) ? "blocks" : "text", value },
    maxParts,
    maxLength,
  );
  return new Document(Array.isArray(content) ? withProperties(content, initial.properties) : content);
}

function toPatch(doc: Document, edit: TextEdit, base: number): Patch {
  const oldest = doc.serial - doc.recentChanges().length;
  if (base < oldest || base > doc.serial) {
    throw new Refusal(
      "OUTSIDE_WINDOW",
      `baseRevision must be ${oldest} to ${doc.serial}, not ${base}; read the text again`,
    );
  }
  if ("patch" in edit) return Patch.fromJSON(parsed(edit.patch));
  const text = parsed(edit.text);
  if (typeof text !== "string") throw invalid("text must be a string");
  return Patch.fromEdits((base === doc.serial ? doc : doc.history.textAt(base)).length, [{ ...edit, text }]);
}
