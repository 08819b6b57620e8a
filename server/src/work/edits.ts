// The ways to change a document. One that throws has changed nothing.

import { type Access, Document, type Properties } from "varve";
import { hasSuggestions, withProperties } from "varve/metering";
import type { Batch } from "../../../js/protocol/messages.js";
import { parsed } from "../json/fields.js";
import { Refusal } from "../refusal.js";
import type { Entry } from "../storage/store.js";
import { changeTo, type Rewrite } from "./content.js";
import { type Base, withDraft, withDraftOf } from "./draft.js";
import { readContent } from "./formats.js";
import { latestTime } from "./packing.js";
import { carryOut, type Review } from "./review.js";
import { inRealText, type Passage, type TextEdit, toPatch } from "./text-edits.js";
import { type Showing, shownText } from "./views.js";

/** Who makes an edit, and what they may do. */
export type Editor = { author: string; access: Access };
export type Timing = Pick<Batch, "landmark" | "age">;
/** A saved document, or else a text or blocks, and the properties that came with those. */
export type Initial = { save: Uint8Array } | { content: unknown; properties?: Properties };

/** `told` is for the reply, such as the id of a new thread. */
type Dating = Pick<Entry, "time" | "landmark"> & { told?: object };
export interface Edited extends Dating {
  change: Uint8Array;
  /** The server added something to the change, which its sender then lacks. */
  isAmended: boolean;
  /** The JSON of all properties, if it changed any. */
  properties?: string;
}

/** Deleting must not be a cover for adding more than goes. */
const DELETION_CHANGE_BYTES = { base: 128 * 1024, perUnit: 64 };

export const EDITS = {
  receive,

  patch(doc: Document, _: number, edit: TextEdit, base: Base, author: string): Dating {
    const { revision } = base;
    checkInWindow(doc, revision);
    const isPresent = revision === doc.serial;
    const mayHavePending = isPresent ? doc.suggestions().length > 0 : hasSuggestions(doc);
    const shown = mayHavePending ? shownText(doc, base.showing, revision) : undefined;
    const text = shown?.text ?? (isPresent || "patch" in edit ? undefined : doc.history.textAt(revision));
    const given = toPatch(edit, text === undefined ? doc : { text, length: text.length });
    const patch = shown ? given.transform(shown.back) : given;
    doc.author = author;
    doc.apply(patch, { base: revision });
    return { time: latestTime(doc), landmark: false };
  },

  write(doc: Document, time: number, rewrite: Rewrite, base: Base, by: Editor, maxParts: number): Dating {
    const { change, suggestions } = changeTo(doc, rewrite, base, by.author, maxParts);
    return { ...receive(doc, time, change, by.author, by), told: suggestions && { suggestions } };
  },

  review(doc: Document, time: number, review: Review, by: Editor, base?: Base): Dating {
    return withDraftOf(doc, base ?? { revision: doc.serial, showing: "inline" }, by.author, (draft) => {
      const told = carryOut(draft.doc, review);
      return { ...receive(doc, time, draft.takeChange(), by.author, by), told };
    });
  },

  restore(
    doc: Document,
    time: number,
    serial: number,
    passage: Passage,
    showing: Showing | undefined,
    author: string,
  ): Dating {
    const change = withDraft(doc, author, (draft) => {
      draft.doc.restore(serial, inRealText(doc, serial, passage, showing));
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
  { landmark = false, age, access = "write" }: Timing & { access?: Access } = {},
): Dating {
  // The empty document is no version to come back for, and only a writer's edit is a reason to keep one.
  landmark &&= doc.serial > 0 && access === "write";
  const offline = age && { from: Math.max(0, time - age[0]), to: Math.max(0, time - age[1]) };
  if (change) doc.receive(change, { author, time, landmark, offline, access, wait: false, strict: true });
  return { time, landmark };
}

/** True also if it would do nothing. */
function wouldShrink(doc: Document, body: (doc: Document) => void): boolean {
  return withDraft(doc, "", (draft) => {
    body(draft.doc);
    const [change, removed] = [draft.takeChange(), doc.length - draft.doc.length];
    return (
      !change ||
      (removed > 0 && change.length < DELETION_CHANGE_BYTES.base + DELETION_CHANGE_BYTES.perUnit * removed)
    );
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

function checkInWindow(doc: Document, base: number): void {
  const oldest = doc.serial - doc.recentChanges().length;
  if (base >= oldest && base <= doc.serial) return;
  throw new Refusal(
    "OUTSIDE_WINDOW",
    `baseRevision must be ${oldest} to ${doc.serial}, not ${base}; read the text again`,
  );
}
