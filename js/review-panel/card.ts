// One card. It is drawn again when its item changes, without disturbing a reply that is being written.

import { type Comment, type Document, type Suggestion, type Thread, VarveError } from "../api.js";
import type { Connection } from "../client/types.js";
import { authorTag, inColorOf, momentOf, type PanelContext } from "../panels/context.js";
import { button, create, excerpt } from "../panels/dom.js";
import type { Status } from "../panels/status.js";
import { createForm, type FormOptions } from "./form.js";
import type { Item } from "./items.js";
import type { ReviewStrings } from "./strings.js";
import { describe } from "./words.js";

export const QUOTED_UNITS = 120;

export interface Host {
  readonly context: PanelContext<ReviewStrings>;
  readonly doc: Document;
  readonly access: Connection["access"];
  readonly status: Status;
  /** Does something to the document, and shows the outcome at once. */
  act(work: () => void): void;
  decide(ids: string[], isAccepted: boolean): void;
}

export class Card {
  readonly element: HTMLElement;
  item: Item;
  readonly #host: Host;
  readonly #body = create("div");
  #form: HTMLFormElement | undefined;
  /** All that the body was drawn from. */
  #drawn = "";

  constructor(host: Host, item: Item) {
    this.#host = host;
    this.item = item;
    this.element = create("article", { className: "card", part: "card", tabIndex: -1 }, this.#body);
  }

  get isBeingWrittenIn(): boolean {
    return Boolean(this.#form?.querySelector("textarea")!.value);
  }

  update(item: Item): void {
    this.item = item;
    const { context, doc, access } = this.#host;
    const { suggestion, threads } = item;
    const words = suggestion && describe(context, doc, suggestion);
    const comments = threads.map((thread) => [thread.comments, thread.resolved, thread.deleted]);
    const author = suggestion?.author ?? threads[0]!.comments[0]!.author;
    const state = [
      words,
      suggestion?.note,
      suggestion?.rivals,
      comments,
      access,
      doc.author,
      context.colorOf(author),
    ];
    if (!this.#isNews(state)) return;
    const { suggestionBy, commentBy, somebody } = context.strings;
    inColorOf(context, author, this.element).ariaLabel = (suggestion ? suggestionBy : commentBy)(
      author || somebody,
    );
    this.#replaceBody([
      ...(suggestion ? [this.#drawSuggestion(suggestion, words!)] : this.#drawQuote(threads[0]!)),
      ...threads.flatMap((thread) => thread.comments.map((comment) => this.#drawComment(thread, comment))),
      create("div", { className: "actions" }, ...this.#actions()),
    ]);
  }

  /** For a card that stays only so that what is written in it is not lost. */
  showGone(): void {
    if (this.#isNews("gone")) this.#replaceBody([remark(this.#host.context.strings.gone)]);
  }

  #isNews(state: unknown): boolean {
    const before = this.#drawn;
    this.#drawn = JSON.stringify(state);
    return this.#drawn !== before;
  }

  /** A button that had the focus has it again, if it is still there. */
  #replaceBody(parts: Node[]): void {
    const focused = this.#body.querySelector<HTMLButtonElement>(":focus");
    this.#body.replaceChildren(...parts);
    if (focused) this.#focus(focused.name);
  }

  #focus(name: string): void {
    const buttons = Array.from(this.#body.querySelectorAll("button"));
    this.element.focus({ preventScroll: true });
    buttons.find((each) => each.name === name)?.focus({ preventScroll: true });
  }

  #drawSuggestion({ author, time, note, rivals }: Suggestion, words: string[]): HTMLElement {
    return this.#message(author, time, [
      ...words.map((sentence) => create("p", { part: "change" }, sentence)),
      ...(note ? [create("p", { className: "text remark", dir: "auto" }, note)] : []),
      ...(rivals ? [remark(this.#host.context.strings.hasRivals)] : []),
    ]);
  }

  #drawQuote({ quote, deleted }: Thread): HTMLElement[] {
    const quoted = create("blockquote", { dir: "auto" }, excerpt(quote, QUOTED_UNITS));
    return deleted ? [remark(this.#host.context.strings.textDeleted), quoted] : [quoted];
  }

  #drawComment(thread: Thread, { id, author, time, text }: Comment): HTMLElement {
    const { context, doc, access, act } = this.#host;
    const { edit, remove } = context.strings;
    const startEditing = () =>
      this.#openForm(`edit ${id}`, { label: edit, text, send: (edited) => thread.editComment(id, edited) });
    const buttons = [
      button(edit, startEditing, { name: `edit ${id}` }),
      button(remove, () => act(() => thread.removeComment(id)), { name: `remove ${id}` }),
    ];
    return this.#message(author, time, [
      create("p", { className: "text", part: "comment", dir: "auto" }, text),
      create("div", { className: "actions" }, ...(access !== "read" && author === doc.author ? buttons : [])),
    ]);
  }

  #message(author: string, time: number, content: Node[]): HTMLElement {
    const { context } = this.#host;
    const name = authorTag(context, author, author || context.strings.somebody);
    const byline = create(
      "div",
      { className: "byline" },
      name,
      create("time", {}, time > 0 ? momentOf(context, time) : ""),
    );
    return create("div", { className: "message" }, byline, ...content);
  }

  /** Only those that the server would allow. */
  #actions(): HTMLElement[] {
    const { context, doc, access, status, act, decide } = this.#host;
    const { strings } = context;
    const [{ suggestion, threads, isResolved }, isWriter] = [this.item, access === "write"];
    if (access === "read") return [];
    const send = (text: string) => {
      const [thread] = this.item.threads;
      return thread ? thread.reply(text) : this.#startThread(text);
    };
    const reply = button(strings.reply, () => this.#openForm("reply", { label: strings.reply, send }), {
      name: "reply",
    });
    if (suggestion) {
      const verdict = (name: "accept" | "reject" | "withdraw") =>
        button(strings[name], () => decide([suggestion.id], name === "accept"), { name });
      if (isWriter) return [reply, verdict("reject"), verdict("accept")];
      return access === "suggest" && suggestion.author === doc.author
        ? [reply, verdict("withdraw")]
        : [reply];
    }
    const thread = threads[0]!;
    const isOwn = thread.comments.some(({ id, author }) => id === thread.id && author === doc.author);
    const toggle = () => (isResolved ? thread.reopen() : (thread.resolve(), status.say(strings.resolved)));
    const resolve = button(isResolved ? strings.reopen : strings.resolve, () => act(toggle), {
      name: "resolve",
    });
    return isWriter || isOwn ? [reply, resolve] : [reply];
  }

  /** On the suggestion or, if that has been decided meanwhile, where it was. */
  #startThread(text: string): Thread {
    const [{ doc }, { suggestion, start }] = [this.#host, this.item];
    if (doc.suggestions().some(({ id }) => id === suggestion!.id)) return doc.addThread(suggestion!.id, text);
    const { index } = doc.getCursor(Math.min(start, doc.length));
    return doc.addThread(index, index, text);
  }

  /** If `send` throws, the form stays, with its text. `opener` names the button that gets the focus back. */
  #openForm(opener: string, { send, ...options }: Omit<FormOptions, "cancel">): void {
    const { context, act } = this.#host;
    const close = () => {
      this.#form = void this.#form?.remove();
      this.#focus(opener);
    };
    if (!this.isBeingWrittenIn) {
      this.#form?.remove();
      this.#form = createForm(context.strings, {
        ...options,
        send: (text) => act(() => (checkMayComment(this.#host), send(text), close())),
        cancel: () => act(close),
      });
      this.element.append(this.#form);
    }
    this.#form!.querySelector("textarea")!.focus();
  }
}

/** A form may have been open since before the access was lost. */
export function checkMayComment({ access, context }: Host): void {
  if (access === "read") throw new VarveError("READ_ONLY", context.strings.mayOnlyRead);
}

function remark(text: string): HTMLElement {
  return create("p", { className: "remark" }, text);
}
