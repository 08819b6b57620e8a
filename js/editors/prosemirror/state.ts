// What the plugin keeps of an editor's states and transactions.

import type { Node } from "prosemirror-model";
import { PluginKey, type StateField, type Transaction } from "prosemirror-state";
import { ReplaceStep } from "prosemirror-transform";
import { DecorationSet } from "prosemirror-view";

/** The binding's own transactions carry the new decorations under this key. */
export const key = new PluginKey<DecorationSet>("varve");

/** For each document that is yet to be written, the transaction that made it. */
const makers = new WeakMap<Node, Transaction>();

export const field: StateField<DecorationSet> = {
  init: () => DecorationSet.empty,
  apply(tr, decorations) {
    if (isVarveTransaction(tr)) return tr.getMeta(key);
    if (!tr.docChanged) return decorations;
    makers.set(tr.doc, tr);
    return decorations.map(tr.mapping, tr.doc);
  },
};

/**
 * Whether the binding made a transaction, to show a peer's edit, an undo, or new carets and spans. A plugin's
 * `filterTransaction` must let these through.
 */
export function isVarveTransaction(tr: Transaction): boolean {
  return tr.getMeta(key) !== undefined;
}

/** The transactions that lead from one document to another. Undefined if a state was set by other means. */
export function takeTransactions(from: Node, to: Node): Transaction[] | undefined {
  const transactions: Transaction[] = [];
  while (to !== from) {
    const tr = makers.get(to);
    if (!tr) return undefined;
    makers.delete(to);
    transactions.push(tr);
    to = tr.before;
  }
  return transactions.reverse();
}

/** The empty textblock that a transaction adds at the very end, if it does nothing else. */
export function addedTrailingBlock({ steps, doc, before }: Transaction): Node | undefined {
  const [step] = steps;
  const isAtEnd = steps.length === 1 && step instanceof ReplaceStep && step.from === before.content.size;
  return isAtEnd && step.slice.size === 2 && doc.lastChild?.isTextblock ? doc.lastChild : undefined;
}
