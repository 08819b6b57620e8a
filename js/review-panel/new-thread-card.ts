// The card in which a thread's first comment is written. Its range follows the text meanwhile.

import type { Cursor, Thread } from "../api.js";
import { inColorOf } from "../panels/context.js";
import { create, excerpt } from "../panels/dom.js";
import { checkMayComment, type Host, QUOTED_UNITS } from "./card.js";
import { createForm } from "./form.js";

export class NewThreadCard {
  readonly element: HTMLElement;
  readonly #host: Host;
  readonly #quote = create("blockquote", { dir: "auto" });
  #ends: [Cursor, Cursor] | undefined;

  /** `close` gets the thread, unless the user has cancelled. */
  constructor(host: Host, close: (thread?: Thread) => void) {
    const { context, doc, act } = (this.#host = host);
    const add = (text: string) =>
      doc.addThread(this.offset, Math.max(this.offset, this.#ends![1].index), text);
    const form = createForm(context.strings, {
      label: context.strings.comment,
      send: (text) => act(() => (checkMayComment(host), close(add(text)))),
      cancel: () => act(close),
    });
    this.element = inColorOf(
      context,
      doc.author,
      create("div", { className: "card", part: "card" }, this.#quote, form),
    );
  }

  get offset(): number {
    return this.#ends![0].index;
  }

  moveTo(start: number, end: number): void {
    const { doc } = this.#host;
    this.#quote.textContent = excerpt(doc.slice(start, end), QUOTED_UNITS);
    this.#ends = [doc.getCursor(start), doc.getCursor(end, "before")];
  }
}
