// Which request goes where, and what its grant must allow.

import type { Right } from "../access/permit.js";
import { type Call, view } from "./call.js";
import { deleteDocument, editDocument, listDocuments, readDocument, writeDocument } from "./documents.js";
import { compare, findDeleted, forget, pin, readVersion, restore, unpin } from "./history.js";
import { readShowing } from "./input.js";
import * as review from "./review.js";

export interface Route {
  method: string;
  /** Its groups are the document's id, and a serial or the ids of a thread and a comment. */
  pattern: RegExp;
  rights: Right[];
  answer(call: Call): Promise<unknown>;
}

export const ROUTES = [
  route("GET /docs", ["list"], listDocuments),
  route("GET /docs/ID", [], readDocument),
  route("PUT /docs/ID", ["suggest"], writeDocument),
  route("DELETE /docs/ID", ["write", "delete"], deleteDocument),
  route("POST /docs/ID/changes", ["suggest"], editDocument),
  route("GET /docs/ID/threads", [], (call) => view(call, "threads", readShowing(call.query))),
  route("POST /docs/ID/threads", ["comment"], review.addThread),
  route("PUT /docs/ID/threads/THREAD", ["comment"], review.updateThread),
  route("DELETE /docs/ID/threads/THREAD", ["comment"], review.removeThread),
  route("POST /docs/ID/threads/THREAD/comments", ["comment"], review.reply),
  route("PUT /docs/ID/threads/THREAD/comments/COMMENT", ["comment"], review.editComment),
  route("DELETE /docs/ID/threads/THREAD/comments/COMMENT", ["comment"], review.removeComment),
  route("GET /docs/ID/suggestions", [], (call) => view(call, "suggestions")),
  route("POST /docs/ID/suggestions/accept", ["write"], review.accept),
  route("POST /docs/ID/suggestions/reject", ["suggest"], review.reject),
  route("GET /docs/ID/landmarks", ["history"], (call) => view(call, "landmarks")),
  route("GET /docs/ID/versions", ["history"], (call) => view(call, "versions")),
  route("GET /docs/ID/versions/SERIAL", ["history"], readVersion),
  route("PUT /docs/ID/versions/SERIAL/pin", ["history", "write"], pin),
  route("DELETE /docs/ID/versions/SERIAL/pin", ["history", "write"], unpin),
  route("POST /docs/ID/versions/SERIAL/restore", ["history", "write"], restore),
  route("GET /docs/ID/compare", ["history"], compare),
  route("GET /docs/ID/deleted", ["history"], findDeleted),
  route("POST /docs/ID/forget", ["history", "write", "forget"], forget),
];

function route(name: string, rights: Right[], answer: Route["answer"]): Route {
  const [method = "", path = ""] = name.split(" ");
  const groupFor = (part: string) => `(?<${part.toLowerCase()}>${part === "SERIAL" ? "\\d{1,15}" : "[^/]*"})`;
  const pattern = new RegExp(`^${path.replace(/[A-Z]+/g, groupFor)}$`);
  return { method, pattern, rights, answer };
}
