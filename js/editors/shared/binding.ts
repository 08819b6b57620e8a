// What the bindings have in common, seen from outside.

import { Document, type Span, VarveError } from "../../api.js";
import type { Connection } from "../../client/types.js";
import type { Selection } from "./selection.js";

export interface BindingOptions {
  /** Shares the user's selection with peers and, where the editor can draw them, shows theirs. The editor follows its `access`. */
  connection?: Pick<Connection, "peers" | "setPresence" | "on"> & Partial<Pick<Connection, "access">>;
  /** Default: as the editor is. */
  readOnly?: boolean;
  /** Makes the user's edits suggestions. Default: only if the connection's access is "suggest". */
  suggesting?: boolean;
  /**
   * Gets a refused edit's error, what `spanClass` throws, and why the editor was locked if it cannot follow the
   * document. Default: `reportError`.
   */
  onError?: (error: unknown) => void;
}

export interface SpanOptions extends Pick<BindingOptions, "onError"> {
  /** The CSS classes for a span's text, or undefined to leave it plain. Default: a highlight, unless it is resolved. */
  spanClass?: (span: Span) => string | undefined;
  /** The CSS colour of an author's suggestions. Default: that of their caret. */
  authorColor?: (author: string) => string | undefined;
}

export interface Binding {
  /** Stops the user's edits, undo included. The document's changes still show. */
  readOnly: boolean;
  /** Whether the user's edits become suggestions. It stays true while the connection allows no more. */
  suggesting: boolean;
  /** In the document's offsets. It is remembered while the focus is elsewhere. Of several, it is the main one. */
  readonly selection: Selection;
  /** The document's undo, which also puts the selection back and scrolls to it. */
  undo(): void;
  /** Makes the step that was last undone again. */
  redo(): void;
  /** Lets go of the editor, which keeps its text. Safe to call twice. */
  destroy(): void;
}

/** @internal */
export function checkArguments(doc: unknown, isEditor: boolean, expectedEditor: string): void {
  checkDocument(doc);
  if (!isEditor) throw invalidArgument(`the second argument must be ${expectedEditor}`);
}

/** @internal */
export function checkDocument(doc: unknown, name = "the first argument"): asserts doc is Document {
  if (!(doc instanceof Document)) throw invalidArgument(`${name} must be a Varve Document`);
  // A freed document throws here, before the editor is touched.
  void doc.length;
}

/** @internal */
export function warnOfOwnHistory(remedy: string): void {
  console.warn(
    `Varve: the editor's own undo history is on, and would disagree with the document's. ${remedy}`,
  );
}

/** @internal */
export function report(error: unknown, { onError }: Pick<BindingOptions, "onError">): void {
  if (onError) onError(error);
  else reportError(error);
}

/** @internal Makes something read-only, and returns what makes it as it was. */
export function lock(target: { readOnly: boolean }): () => void {
  const { readOnly } = target;
  target.readOnly = true;
  return () => (target.readOnly = readOnly);
}

/** @internal */
export function notApplied(): VarveError {
  return new VarveError(
    "EDITOR_BLOCKED",
    "the editor did not apply a transaction that shows the document, so it is locked until it does; " +
      "the application's dispatch function must pass those on",
  );
}

const boundEditors = new WeakSet<object>();

/** @internal Two bindings on one editor would each take the other's edits for the user's. Returns the release. */
export function claim(editor: object): () => void {
  if (boundEditors.has(editor))
    throw invalidArgument("this editor is already bound; destroy that binding first");
  boundEditors.add(editor);
  return () => boundEditors.delete(editor);
}

/** @internal */
export function invalidArgument(message: string): VarveError {
  return new VarveError("INVALID_ARGUMENT", message);
}
