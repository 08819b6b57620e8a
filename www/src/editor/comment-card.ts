// One comment with its replies. Each reply is an attribute of its own, so that two made at once both hold.

import type { Document, Json, Span } from "varve";
import { create } from "../dom.js";
import { showError } from "../notice.js";
import { moment } from "../words.js";

const REPLY_PREFIX = "reply:";
const MAX_LENGTH = 2000;

type Message = { comment: string; author?: Json; time?: Json };
type Actions = { show(): void; leave(): void };

export function newMessage(doc: Document, comment: string) {
  return { comment, author: doc.author, time: Date.now() };
}

export class CommentCard {
  readonly element: HTMLElement;
  readonly #span: Span;
  readonly #messages = create("div");
  readonly #show: () => void;
  #drawn = "";

  constructor(doc: Document, span: Span, { show, leave }: Actions) {
    this.#span = span;
    this.#show = show;
    const resolve = () => {
      leave();
      span.remove();
    };
    const closeForm = () => {
      form.replaceWith(footer);
      reply.focus();
    };
    const form = createForm("Reply", closeForm, (text) => {
      span.update({ [REPLY_PREFIX + crypto.randomUUID()]: newMessage(doc, text) });
      closeForm();
    });
    const openForm = () => {
      footer.replaceWith(form);
      form.querySelector("textarea")!.focus();
    };
    const reply = create("button", { onclick: openForm }, "Reply");
    const footer = create("footer", {}, reply, create("button", { onclick: resolve }, "Resolve"));
    this.element = create("article", { className: "comment" }, this.#messages, footer);
  }

  update(): void {
    const { attributes } = this.#span;
    const replies = Object.keys(attributes)
      .filter((key) => key.startsWith(REPLY_PREFIX))
      .sort()
      .map((key) => attributes[key] as Message | null)
      // A peer can write anything there.
      .filter((reply): reply is Message => typeof reply?.comment === "string")
      .sort((a, b) => Number(a.time) - Number(b.time));
    const state = JSON.stringify([attributes.comment, replies]);
    if (state === this.#drawn) return;
    this.#drawn = state;
    const opening = create("button", { title: "Select the text", onclick: this.#show });
    this.#messages.replaceChildren(
      createMessage(attributes as Message, opening),
      ...replies.map((reply) => createMessage(reply, create("p"))),
    );
  }
}

/** Enter sends, Shift+Enter starts a line, and Escape cancels. */
export function createForm(label: string, cancel: () => void, send: (text: string) => void): HTMLFormElement {
  const text = create("textarea", {
    ariaLabel: label,
    dir: "auto",
    required: true,
    rows: 3,
    maxLength: MAX_LENGTH,
  });
  const buttons = [
    create("button", { type: "button", onclick: cancel }, "Cancel"),
    create("button", { className: "primary" }, "Add"),
  ];
  const form = create("form", {}, text, create("footer", {}, ...buttons));
  form.onsubmit = (event) => {
    event.preventDefault();
    try {
      if (text.value.trim()) send(text.value.trim());
      form.reset();
    } catch (error) {
      showError(error);
    }
  };
  text.onkeydown = (event) => {
    if (event.isComposing) return;
    if (event.key === "Escape") cancel();
    if (event.key !== "Enter" || event.shiftKey) return;
    event.preventDefault();
    form.requestSubmit();
  };
  return form;
}

function createMessage({ comment, author, time }: Message, body: HTMLElement): HTMLElement {
  const when = create("time", {}, typeof time === "number" ? moment(time) : "");
  Object.assign(body, { className: "text", dir: "auto", textContent: comment });
  const name = create("bdi", {}, typeof author === "string" ? author : "");
  return create("div", { className: "message" }, create("header", {}, name, when), body);
}
