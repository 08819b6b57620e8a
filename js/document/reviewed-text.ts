import { Patch } from "../patch/patch.js";
import { checkOptions, checkRange, checkString, invalid } from "../values/arguments.js";
import { groupingOf } from "./options.js";
import { randomId } from "./random-id.js";
import { RichText } from "./rich-text.js";
import { readSuggestions, type Suggestion, suggestionDetails, type SuggestOptions } from "./suggestion.js";
import { isThread, LiveThread, type Thread, threadAttributes, type ThreadHost } from "./thread.js";

/** The part of a `Document` that is about its text, and not yet of it: comments and suggestions. */
export abstract class ReviewedText extends RichText {
  /**
   * Starts a thread of comments on a range. Undoing typing never takes it back.
   *
   * @throws INVALID_ARGUMENT if `text` is empty, and LIMIT_EXCEEDED if it has over 10,000 units.
   * @example doc.addThread(4, 8, "Which one?").reply("The first.")
   */
  addThread(start: number, end: number, text: string): Thread;
  /**
   * Starts one that hangs on a suggestion.
   *
   * @throws INVALID_ARGUMENT if that is not pending.
   */
  addThread(suggestion: string, text: string): Thread;
  addThread(place: number | string, end: number | string, text?: string): Thread {
    if (typeof place !== "string") return this.#addThread(checkRange(place, end as number), text!);
    const suggestion = this.suggestions().find(({ id }) => id === place);
    if (suggestion) return this.#addThread([suggestion.start, suggestion.end], end as string, place);
    throw invalid("suggestion", "the id of one that is pending", place);
  }

  /** The threads that overlap the range, and those that touch it but have no text, by start. Resolved ones too. */
  threads(start = 0, end: number = this.length): Thread[] {
    const host = this.#threadHost();
    return this.spans(start, end).flatMap((span) => (isThread(span) ? new LiveThread(span, host) : []));
  }

  /**
   * Like `transact`, but what `body` does is proposed, not done. Returns the suggestion's id. Inside `body`, edits
   * have their usual effect on offsets. Afterwards the text holds both what it would add and what it would delete.
   *
   * @throws NOT_SUGGESTIBLE if `body` changes anything but text, marks, blocks and embeds, INVALID_ARGUMENT if the id
   * is somebody else's, and LIMIT_EXCEEDED past 10,000 pending.
   * @example doc.suggest(() => doc.splice(4, 4, "warm"), { note: "It is June." })
   */
  suggest(body: () => unknown, options?: SuggestOptions): string {
    return this.#suggest(body, checkOptions(options));
  }

  /**
   * @internal For a person's edit in an editor. It extends the suggestion of theirs that it touches, and withdraws a
   * format that it repeats. Before any listener is called, `onStruck` gets the patch that puts back what it deleted.
   */
  suggestTyped(body: () => unknown, options: SuggestOptions, onStruck: (patch: Patch) => void): string {
    return this.#suggest(body, options, onStruck);
  }

  /** The pending suggestions that overlap the range, or that touch it if it is empty, by start. */
  suggestions(start = 0, end: number = this.length): Suggestion[] {
    return readSuggestions(this.core, ...checkRange(start, end));
  }

  /**
   * Makes what these suggestions propose, as one change and one undo step. One that has been decided meanwhile is
   * left as it is. Of several that replace the same text, the first is accepted; the ids of the others, which are
   * rejected, are returned.
   *
   * @throws INVALID_ARGUMENT if the document has never had one of them.
   */
  accept(ids: string | readonly string[]): string[] {
    return this.announced(this.core.decide(checkIds(ids), true, Date.now())) as string[];
  }

  /**
   * Drops what these suggestions propose, as one change and one undo step.
   *
   * @throws INVALID_ARGUMENT if the document has never had one of them.
   */
  reject(ids: string | readonly string[]): void {
    this.announced(this.core.decide(checkIds(ids), false, Date.now()));
  }

  /** @internal */
  decideAll(verdict: "accepted" | "rejected"): void {
    if (verdict !== "accepted" && verdict !== "rejected")
      throw invalid("verdict", '"accepted" or "rejected"', verdict);
    // A verdict can show a line end that another suggestion is pending on.
    for (let pending; (pending = this.suggestions()).length > 0;)
      this[verdict === "accepted" ? "accept" : "reject"](pending.map(({ id }) => id));
  }

  /** @internal Whether there are suggestions, or ever were. */
  get hasSuggestions(): boolean {
    return this.core.hasSuggestions();
  }

  #suggest(body: () => unknown, options: SuggestOptions, onStruck?: (patch: Patch) => void): string {
    const [grouping, details] = [groupingOf(options, false), suggestionDetails(options)];
    this.runOpened(() => this.core.beginSuggestion(), body);
    const { core } = this;
    const id = core.endSuggestion(options.id, randomId(), details, Boolean(onStruck), grouping, Date.now());
    const struck = core.takeStruck();
    onStruck?.(Patch.read(struck));
    this.listeners.announceLocal(options.origin);
    return id;
  }

  #addThread([start, end]: [number, number], text: string, suggestion?: string): Thread {
    const attributes = threadAttributes(this.author, this.slice(start, end), text);
    const add = () => this.addSpan(start, end, suggestion ? { ...attributes, suggestion } : attributes);
    return new LiveThread(this.transact(add, { undo: false }), this.#threadHost());
  }

  #threadHost(): ThreadHost {
    return {
      author: () => this.author,
      slice: (start, end) => this.slice(start, end),
      change: (body) => this.transact(body, { undo: false }),
      sign: (id) => this.core.sign(id, Date.now()),
      signer: (id) => this.core.spanAuthor(id),
    };
  }
}

function checkIds(ids: string | readonly string[]): string[] {
  if (typeof ids === "string") return [ids];
  if (!Array.isArray(ids)) throw invalid("ids", "a suggestion's id, or an array of them", ids);
  return Array.from(ids, (id) => checkString("an id", id));
}
