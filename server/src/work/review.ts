// What a request can do with threads and suggestions. Each is done in a draft, and gives the id of what it made.

import type { Document, Thread } from "varve";
import type { Unparsed } from "../json/fields.js";
import { Refusal } from "../refusal.js";
import { type Target, rangeOf, textOf } from "./text-edits.js";

type TextField = string | Unparsed;

export const REVIEWS = {
  addThread(doc: Document, target: Target | { suggestion: string }, text: TextField) {
    if ("suggestion" in target) return { id: doc.addThread(target.suggestion, textOf(text)).id };
    const { start, end } = rangeOf(target, doc);
    return { id: doc.addThread(start, end, textOf(text)).id };
  },
  setResolved: (doc: Document, id: string, isResolved: boolean) =>
    threadOf(doc, id)[isResolved ? "resolve" : "reopen"](),
  removeThread: (doc: Document, id: string) => threadOf(doc, id).remove(),
  reply: (doc: Document, id: string, text: TextField) => ({ id: threadOf(doc, id).reply(textOf(text)).id }),
  editComment: (doc: Document, id: string, comment: string, text: TextField) =>
    threadOf(doc, id, comment).editComment(comment, textOf(text)),
  removeComment: (doc: Document, id: string, comment: string) =>
    threadOf(doc, id, comment).removeComment(comment),
  accept(doc: Document, ids: string[]) {
    const rejected = doc.accept(ids);
    return rejected.length > 0 ? { rejected } : undefined;
  },
  reject: (doc: Document, ids: string[]) => doc.reject(ids),
};

type Name = keyof typeof REVIEWS;
export type Review = {
  [Each in Name]: Parameters<(typeof REVIEWS)[Each]> extends [Document, ...infer Rest]
    ? [Each, ...Rest]
    : never;
}[Name];

export function carryOut(doc: Document, [name, ...args]: Review): object | undefined {
  return (REVIEWS[name] as (doc: Document, ...args: unknown[]) => object | undefined)(doc, ...args);
}

function threadOf(doc: Document, id: string, comment?: string): Thread {
  const thread = doc.threads().find((each) => each.id === id);
  if (!thread) throw new Refusal("NOT_FOUND", "the document has no such thread");
  if (comment === undefined || thread.comments.some((each) => each.id === comment)) return thread;
  throw new Refusal("NOT_FOUND", "the thread has no such comment");
}
