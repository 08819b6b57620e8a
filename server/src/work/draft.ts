// A copy of a document that collects what is done to it, for the original to receive as one change.

import { combineChanges, type Document, VarveError } from "varve";
import { Refusal } from "../refusal.js";
import { show, type Showing, withFork } from "./views.js";

/** The text that a write is against. */
export type Base = { revision: number; showing: Showing };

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
  return withFork(original, at, (fork) => use(new Draft(fork, author)));
}

/** A draft that has the text which was read. What is done to it merges as an offline edit would, and decides nothing. */
export function withDraftOf<T>(doc: Document, base: Base, author: string, use: (draft: Draft) => T): T {
  const showAndUse = (draft: Draft) => {
    show(draft.doc, base.showing);
    draft.takeChange();
    return use(draft);
  };
  try {
    return withDraft(doc, author, showAndUse, base.revision === doc.serial ? undefined : base.revision);
  } catch (error) {
    throw error instanceof VarveError && error.code === "VERSION_UNAVAILABLE" ? tooOld(base.revision) : error;
  }
}

export function tooOld(revision: number): Refusal {
  return new Refusal(
    "OUTSIDE_WINDOW",
    `baseRevision ${revision} is no longer kept, or is yet to come; read the document again`,
  );
}
