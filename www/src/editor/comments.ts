// Comments are spans. Each has a card in the margin, level with its text.

import type { Cursor, Document, Span } from "varve";
import type { ContentEditableBinding } from "varve/contenteditable";
import { create, find } from "./dom.js";
import { showError } from "./notice.js";
import { moment } from "./words.js";

const GAP = 8;

type Draft = { card: HTMLElement; start: Cursor; end: Cursor };

export class Comments {
  readonly #doc: Document;
  readonly #binding: ContentEditableBinding;
  readonly #margin = find("#comments");
  /** By span id. */
  readonly #cards = new Map<string, HTMLElement>();
  #draft: Draft | undefined;
  #isDrawQueued = false;

  constructor(doc: Document, binding: ContentEditableBinding, editor: HTMLElement) {
    this.#doc = doc;
    this.#binding = binding;
    new ResizeObserver(() => this.update()).observe(editor);
  }

  update(): void {
    if (this.#isDrawQueued) return;
    this.#isDrawQueued = true;
    requestAnimationFrame(() => {
      this.#isDrawQueued = false;
      this.#draw();
    });
  }

  startDraft(): void {
    const { anchor, head } = this.#binding.selection;
    if (anchor === head) return showError("Select the text to comment on first.");
    const start = this.#doc.getCursor(Math.min(anchor, head));
    const end = this.#doc.getCursor(Math.max(anchor, head), "before");
    // A second press moves the draft, and keeps what is written in it.
    this.#draft = { card: this.#draft?.card ?? this.#createDraftCard(), start, end };
    find("blockquote", this.#draft.card).textContent = this.#doc.slice(start.index, end.index).slice(0, 200);
    this.#draw();
    find("textarea", this.#draft.card).focus();
  }

  #draw(): void {
    const spans = this.#doc
      .spans()
      .filter((span) => !span.deleted && typeof span.attributes.comment === "string");
    const { head } = this.#binding.selection;
    const placed = spans.map((span) => {
      const card = this.#cards.get(span.id) ?? this.#createCard(span);
      card.classList.toggle("current", span.start <= head && head <= span.end);
      return { card, offset: span.start };
    });
    this.#cards.clear();
    for (const [index, { id }] of spans.entries()) this.#cards.set(id, placed[index]!.card);
    if (this.#draft) placed.push({ card: this.#draft.card, offset: this.#draft.start.index });
    placed.sort((a, b) => a.offset - b.offset);

    // A card that stays is never taken out of the page, since that would cost it the focus.
    const cards = new Set<Element>(placed.map(({ card }) => card));
    for (const card of Array.from(this.#margin.children)) if (!cards.has(card)) card.remove();
    for (const [index, { card }] of placed.entries()) {
      if (!card.isConnected) this.#margin.insertBefore(card, this.#margin.children[index] ?? null);
    }

    const { top: origin } = this.#margin.getBoundingClientRect();
    let free = 0;
    const tops = placed.map(({ card, offset }) => {
      const top = Math.max(free, this.#binding.rectAt(offset).top - origin - GAP);
      free = top + card.offsetHeight + GAP;
      return top;
    });
    for (const [index, { card }] of placed.entries()) card.style.top = `${tops[index]}px`;
  }

  #createCard(span: Span): HTMLElement {
    const { comment, author, time } = span.attributes;
    const show = () => {
      this.#binding.select(span.start, span.end);
      this.#binding.focus();
    };
    const resolve = () => {
      this.#binding.focus();
      span.remove();
    };
    return create(
      "article",
      { className: "comment" },
      create("button", { className: "text", title: "Select the text", onclick: show }, String(comment)),
      create(
        "footer",
        {},
        create("span", { title: typeof time === "number" ? moment(time) : "" }, String(author ?? "")),
        create("button", { onclick: resolve }, "Resolve"),
      ),
    );
  }

  #createDraftCard(): HTMLElement {
    const text = create("textarea", { ariaLabel: "Comment", required: true, rows: 3, maxLength: 2000 });
    const cancel = create("button", { type: "button", onclick: () => this.#closeDraft() }, "Cancel");
    const footer = create("footer", {}, cancel, create("button", { className: "primary" }, "Add"));
    const form = create("form", { className: "comment current" }, create("blockquote"), text, footer);
    form.onsubmit = (event) => {
      event.preventDefault();
      const [start, end] = [this.#draft!.start.index, this.#draft!.end.index];
      if (start >= end) return showError("That text has been deleted. Select other text, and press Comment.");
      this.#doc.addSpan(start, end, { comment: text.value, author: this.#doc.author, time: Date.now() });
      this.#closeDraft();
    };
    text.onkeydown = (event) => {
      if (event.isComposing) return;
      if (event.key === "Escape") this.#closeDraft();
      if (event.key !== "Enter" || event.shiftKey) return;
      event.preventDefault();
      form.requestSubmit();
    };
    return form;
  }

  #closeDraft(): void {
    this.#draft = undefined;
    this.#binding.focus();
    this.#draw();
  }
}
