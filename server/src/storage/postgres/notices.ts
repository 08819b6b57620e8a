// Notices as the payloads of NOTIFY, which must be short, and text that the database's encoding can hold.

import { isPeerUpdate } from "../../../../js/protocol/messages.js";
import { type Check, count, isRecord, object, optional, string } from "../../../../js/protocol/checks.js";
import type { Notice } from "../store.js";

/** PostgreSQL takes under 8,000 bytes. */
const PIECE_LENGTH = 7900;

const NOTICES = new Map<unknown, Check>([
  ["revision", object({ document: string, revision: count })],
  ["edition", object({ document: string })],
  ["peer", object({ document: string, peer: isPeerUpdate })],
  ["roll-call", object({ document: string })],
  ["reauthorize", object({ document: optional(string) })],
]);

/** Each payload is the sender, how many more follow, and a piece of the notices' JSON in base64. */
export function encodeNotices(node: string, notices: Notice[]): string[] {
  const text = notices.length > 0 ? Buffer.from(JSON.stringify(notices)).toString("base64") : "";
  const pieces = Math.ceil(text.length / PIECE_LENGTH);
  return Array.from({ length: pieces }, (_, index) => {
    return `${node} ${pieces - index - 1} ${text.slice(index * PIECE_LENGTH, (index + 1) * PIECE_LENGTH)}`;
  });
}

/** Joins the payloads of one transaction, which PostgreSQL delivers together and in order. */
export class NoticeReader {
  readonly #node: string;
  #text = "";

  constructor(node: string) {
    this.#node = node;
  }

  /** The notices of other servers that this payload completes. Undefined if it is malformed. */
  read(payload: string): Notice[] | undefined {
    const [, node, remaining, piece] = /^(\S+) (\d+) (\S+)$/.exec(payload) ?? [];
    if (node === this.#node) return [];
    const text = this.#text + piece;
    const isPartial = Number(remaining) > 0;
    this.#text = isPartial ? text : "";
    if (isPartial) return [];
    try {
      const notices: unknown = JSON.parse(Buffer.from(text, "base64").toString());
      return Array.isArray(notices) && notices.every(isNotice) ? notices : undefined;
    } catch {
      return undefined;
    }
  }
}

function isNotice(value: unknown): value is Notice {
  return isRecord(value) && (NOTICES.get(value.type)?.(value) ?? false);
}
