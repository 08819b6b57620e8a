// The routes of threads and suggestions.

import { arrayOf, string } from "../../../js/protocol/checks.js";
import { invalid } from "../refusal.js";
import type { Review } from "../work/review.js";
import { type Call, change, changeFromBase } from "./call.js";
import { checkFlag, checkString, checkText, readPlace } from "./input.js";

export function addThread(call: Call): Promise<unknown> {
  return changeFromBase(call, ({ fields }, by) => {
    const text = checkText("text", fields.text);
    if (fields.suggestion !== undefined) {
      const place = { suggestion: checkString("suggestion", fields.suggestion) };
      return () => ["review", ["addThread", place, text], by];
    }
    const place = readPlace(fields);
    return (base) => ["review", ["addThread", place, text], by, base];
  });
}

export const updateThread = route(([id], { resolved }) => [
  "setResolved",
  id,
  checkFlag("resolved", resolved),
]);
export const removeThread = route(([id]) => ["removeThread", id]);
export const reply = route(([id], { text }) => ["reply", id, checkText("text", text)]);
export const editComment = route((ids, { text }) => ["editComment", ...ids, checkText("text", text)]);
export const removeComment = route((ids) => ["removeComment", ...ids]);
export const accept = route((_, { ids }) => ["accept", checkIds(ids)]);
export const reject = route((_, { ids }) => ["reject", checkIds(ids)]);

function route(plan: (ids: [thread: string, comment: string], fields: Record<string, unknown>) => Review) {
  return (call: Call): Promise<unknown> =>
    change(call, ({ fields }, by) => {
      const review = plan([call.thread, call.comment], fields);
      return () => ["review", review, by];
    });
}

function checkIds(ids: unknown): string[] {
  if (!arrayOf(string)(ids)) throw invalid("ids must be a list of suggestions' ids");
  return ids as string[];
}
