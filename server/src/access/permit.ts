// What a grant from `authorize` comes to, checked and with its defaults filled in.

import { GRANTED } from "../../../js/protocol/messages.js";
import { readOnlyRefusal, Refusal } from "../refusal.js";
import type { Grant } from "../types.js";

export type Right = "comment" | "suggest" | "write" | "history" | "list" | "delete" | "forget";

export interface Permit extends Record<Right, boolean> {
  access: Grant["access"];
  author: string | undefined;
  /** In milliseconds since 1970, or Infinity. */
  expires: number;
}

/** The core's limit on a name. */
const MAX_AUTHOR_BYTES = 1024;

export const STANDARD_PERMIT = toPermit({ access: "write" });
export const ADMIN_PERMIT = toPermit({ access: "write", list: true, delete: true, forget: true });

/** Throws a TypeError for a malformed grant, since a guess might allow too much. */
export function toPermit(grant: Grant): Permit {
  const { access, author, history = true, expires = Infinity } = grant;
  const isAuthor =
    author === undefined || (typeof author === "string" && Buffer.byteLength(author) <= MAX_AUTHOR_BYTES);
  if (!GRANTED.includes(access) || !isAuthor) {
    throw new TypeError(
      `a grant's access is "read", "comment", "suggest" or "write", and its author at most ${MAX_AUTHOR_BYTES} bytes`,
    );
  }
  const time: unknown = expires instanceof Date ? expires.getTime() : expires;
  if (typeof history !== "boolean" || typeof time !== "number" || Number.isNaN(time)) {
    throw new TypeError(
      "a grant's history is true or false, and it expires at a Date or in milliseconds since 1970",
    );
  }
  return {
    access,
    comment: access !== "read",
    suggest: access === "suggest" || access === "write",
    write: access === "write",
    history,
    list: grant.list === true,
    delete: grant.delete === true,
    forget: grant.forget === true,
    author,
    expires: time,
  };
}

export function demand(permit: Permit, ...rights: Right[]): void {
  const missing = rights.find((right) => !permit[right]);
  if (missing === "comment" || missing === "suggest" || missing === "write") {
    if (!permit.comment) throw readOnlyRefusal();
    const allowed = permit.suggest ? "comments and suggestions, as with suggest: true" : "comments";
    throw new Refusal("FORBIDDEN", `the grant allows only ${allowed}`);
  }
  if (missing === "history") throw new Refusal("FORBIDDEN", "this document's history may not be read");
  if (missing) throw new Refusal("FORBIDDEN", `this needs the admin token, or a grant with ${missing}: true`);
}

/** Whether a connection that was welcomed under one can go on under the other. */
export function isInterchangeable(a: Permit, b: Permit): boolean {
  return a.access === b.access && a.history === b.history && a.author === b.author;
}
