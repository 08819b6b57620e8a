// A thread is a span. Its first comment is among its attributes, and each reply is an attribute of its own, so that
// two made at once both stay. `src/document/state/access.rs` knows the same keys.

import { isRecord } from "../values/arguments.js";
import { VarveError } from "../values/errors.js";
import type { Attributes } from "../values/types.js";
import { randomId } from "./random-id.js";
import type { Span } from "./span.js";
import { checkRemark } from "./suggestion.js";

/** One message of a thread. `time` is in milliseconds since 1970, and `author` is empty if they had no name. */
export type Comment = { id: string; author: string; time: number; text: string };

/**
 * Comments on a range of the text. Reads follow the document. Nothing that is done to a thread is an undo step, and
 * all but `remove` throw INVALID_ARGUMENT once it has been removed.
 */
export interface Thread {
  /** The same on every replica, and that of its span. */
  readonly id: string;
  /** Where it starts now. */
  readonly start: number;
  /** Where it ends now. */
  readonly end: number;
  /** The text that it was made on, or the first 1,000 units of that. */
  readonly quote: string;
  /** All its text is gone. An undo can bring that back. */
  readonly deleted: boolean;
  /** Somebody has called `resolve`. It is still listed. */
  readonly resolved: boolean;
  /** The id of the suggestion that it hangs on, if it does. */
  readonly suggestion: string | undefined;
  /** Oldest first. */
  readonly comments: Comment[];
  /**
   * Adds a comment, and returns it.
   *
   * @throws LIMIT_EXCEEDED past 10,000 units, or 1,000 comments.
   */
  reply(text: string): Comment;
  /** Marks it as dealt with. */
  resolve(): void;
  /** Takes `resolve` back. */
  reopen(): void;
  /** Gives one comment another text. */
  editComment(id: string, text: string): void;
  /** Removes one comment. With the last, the thread goes too. */
  removeComment(id: string): void;
  /** Removes it with all its comments, for everybody. */
  remove(): void;
}

/** @internal What a thread needs of its document. */
export interface ThreadHost {
  author(): string;
  slice(start: number, end: number): string;
  /** Makes all that `body` does one change that is no undo step. */
  change(body: () => void): void;
  /** Says that the document's author wrote whatever goes by this id. A server puts its own word in place of that. */
  sign(id: string): void;
  signer(id: string): string;
}

const REPLY_PREFIX = "reply:";
const MAX_QUOTE_LENGTH = 1000;
const MAX_COMMENTS = 1000;
/** Replies that an earlier release stored have other ids, and no signature. */
const SIGNED_ID = /^1@[\da-f]{16}$/;

/** @internal Those of a new thread on `quote`. */
export function threadAttributes(author: string, quote: string, text: string): Attributes {
  const comment = checkRemark("a comment", text);
  return { comment, author, time: Date.now(), quote: quote.slice(0, MAX_QUOTE_LENGTH).toWellFormed() };
}

/** @internal */
export function isThread({ attributes }: Span): boolean {
  return typeof attributes.comment === "string" || repliesIn(attributes).length > 0;
}

/** @internal */
export class LiveThread implements Thread {
  readonly id: string;
  readonly #span: Span;
  readonly #host: ThreadHost;

  constructor(span: Span, host: ThreadHost) {
    this.id = span.id;
    this.#span = span;
    this.#host = host;
  }

  get start(): number {
    return this.#span.start;
  }

  get end(): number {
    return this.#span.end;
  }

  get deleted(): boolean {
    return this.#span.deleted;
  }

  get quote(): string {
    const { quote } = this.#span.attributes;
    return typeof quote === "string"
      ? quote
      : this.#host.slice(this.start, this.end).slice(0, MAX_QUOTE_LENGTH);
  }

  get resolved(): boolean {
    return this.#span.attributes.resolved === true;
  }

  get suggestion(): string | undefined {
    const { suggestion } = this.#span.attributes;
    return typeof suggestion === "string" ? suggestion : undefined;
  }

  get comments(): Comment[] {
    const { attributes, author } = this.#span;
    const first = typeof attributes.comment === "string" ? [readComment(this.id, attributes, author)] : [];
    const replies = repliesIn(attributes).map(([id, reply]) =>
      readComment(id, reply, SIGNED_ID.test(id) ? this.#host.signer(id) : ""),
    );
    return first.concat(replies);
  }

  reply(text: string): Comment {
    const [comment, replies] = [checkRemark("a comment", text), repliesIn(this.#span.attributes)];
    if (replies.length + 1 >= MAX_COMMENTS)
      throw new VarveError("LIMIT_EXCEEDED", `the thread has reached the limit of ${MAX_COMMENTS} comments`);
    // The last bits are never those of a suggestion's id.
    const id = `1@${((randomId() >> 1n) << 1n).toString(16).padStart(16, "0")}`;
    const [author, time] = [this.#host.author(), Date.now()];
    // A slow clock must not put an answer above its question.
    const order = Math.max(time, orderOf(replies.at(-1)?.[1] ?? {}) + 1);
    this.#host.change(() => {
      this.#host.sign(id);
      this.#span.update({ [REPLY_PREFIX + id]: { comment, author, time, order } });
    });
    return { id, author, time, text };
  }

  resolve(): void {
    this.#update({ resolved: true });
  }

  reopen(): void {
    this.#update({ resolved: false });
  }

  editComment(id: string, text: string): void {
    const [key, comment] = [this.#keyOf(id), checkRemark("a comment", text)];
    this.#update({
      [key]: id === this.id ? comment : { ...(this.#span.attributes[key] as Attributes), comment },
    });
  }

  removeComment(id: string): void {
    const key = this.#keyOf(id);
    // Only the thread's own author may remove it, and one without comments is not listed anyway.
    if (id === this.id && this.comments.length === 1) this.remove();
    else this.#host.change(() => this.#span.removeAttribute(key));
  }

  remove(): void {
    this.#host.change(() => this.#span.remove());
  }

  toJSON(): object {
    const { id, start, end, quote, deleted, resolved, suggestion, comments } = this;
    return { id, start, end, quote, deleted, resolved, ...(suggestion && { suggestion }), comments };
  }

  #update(attributes: Attributes): void {
    this.#host.change(() => this.#span.update(attributes));
  }

  #keyOf(id: string): string {
    if (this.comments.some((comment) => comment.id === id))
      return id === this.id ? "comment" : REPLY_PREFIX + id;
    throw new VarveError(
      "INVALID_ARGUMENT",
      `the thread has no comment ${JSON.stringify(String(id).slice(0, 60))}`,
    );
  }
}

/** In order, each with its id. A peer can write anything there. */
function repliesIn(attributes: Attributes): [id: string, reply: Attributes][] {
  const replies = Object.entries(attributes).flatMap(([key, value]): [string, Attributes][] =>
    key.startsWith(REPLY_PREFIX) && isRecord(value) && typeof value.comment === "string"
      ? [[key.slice(REPLY_PREFIX.length), value]]
      : [],
  );
  return replies.sort(([, a], [, b]) => orderOf(a) - orderOf(b));
}

function orderOf({ order, time }: Attributes): number {
  return [order, time].find((value) => typeof value === "number") ?? 0;
}

function readComment(id: string, { comment, author, time }: Attributes, signer: string): Comment {
  return {
    id,
    author: signer || (typeof author === "string" ? author : ""),
    time: typeof time === "number" ? time : 0,
    text: comment as string,
  };
}
