// What the plugin keeps of an editor's states and transactions.

import type { Node } from "prosemirror-model";
import type { Plugin, StateField, Transaction } from "prosemirror-state";
import { ReplaceStep } from "prosemirror-transform";
import { DecorationSet } from "prosemirror-view";

/**
 * The binding's own transactions carry the new decorations under this key. It is a string, so that the copy of this
 * code in `varve/tiptap` has the same.
 */
export const DECORATIONS = "varve$decorations";

/** For each document that is yet to be written, the transaction that made it. */
const makers = new WeakMap<Node, Transaction>();

export const field: StateField<DecorationSet> = {
  init: () => DecorationSet.empty,
  apply(tr, decorations) {
    if (isVarveTransaction(tr)) return tr.getMeta(DECORATIONS);
    if (!tr.docChanged) return decorations;
    makers.set(tr.doc, tr);
    return decorations.map(tr.mapping, tr.doc);
  },
};

/** Whether the binding made a transaction, to show a peer's edit, an undo, or new carets and spans. */
export function isVarveTransaction(tr: Transaction): boolean {
  return tr.getMeta(DECORATIONS) !== undefined;
}

const passing = new WeakSet<object>();

/**
 * Makes the plugins' filters pass the binding's own transactions. A filter is there to stop the user, and refusing what
 * the document already has would only hide it. ProseMirror has no way to go round one.
 */
export function passFilters(plugins: readonly Plugin[]): void {
  for (const { spec } of plugins) {
    const filter = spec.filterTransaction;
    if (!filter || passing.has(filter)) continue;
    const wrapped: typeof filter = function (this: Plugin, tr, state) {
      return isVarveTransaction(tr) || filter.call(this, tr, state);
    };
    passing.add(wrapped);
    Reflect.set(spec, "filterTransaction", wrapped);
  }
}

/** The transactions that lead from one document to another. Undefined if a state was set by other means. */
export function transactionsBetween(from: Node, to: Node): Transaction[] | undefined {
  const transactions: Transaction[] = [];
  while (to !== from) {
    const tr = makers.get(to);
    if (!tr) return undefined;
    transactions.push(tr);
    to = tr.before;
  }
  return transactions.reverse();
}

/** The same, and forgets them. Otherwise each document would keep all earlier ones alive. */
export function takeTransactions(from: Node, to: Node): Transaction[] | undefined {
  const transactions = transactionsBetween(from, to);
  for (const tr of transactions ?? []) makers.delete(tr.doc);
  if (!transactions) makers.delete(to);
  return transactions;
}

/** Whether a plugin has appended a transaction that only sets attributes, such as an id, of an empty block at the end. */
export function setsUpEmptyEnd(tr: Transaction): boolean {
  const [last, old] = [tr.doc.lastChild, tr.before.lastChild];
  if (
    !tr.getMeta("appendedTransaction") ||
    last?.nodeSize !== 2 ||
    old?.nodeSize !== 2 ||
    old.type !== last.type
  )
    return false;
  return tr.before.content.replaceChild(tr.before.childCount - 1, last).eq(tr.doc.content);
}

/** The empty textblock that a transaction adds at the very end, if it does nothing else. */
export function addedTrailingBlock({ steps, doc, before }: Transaction): Node | undefined {
  const [step] = steps;
  const isAtEnd = steps.length === 1 && step instanceof ReplaceStep && step.from === before.content.size;
  return isAtEnd && step.slice.size === 2 && doc.lastChild?.isTextblock ? doc.lastChild : undefined;
}
