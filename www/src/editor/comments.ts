// Comments are spans. Each has a card in the margin, level with its text.

import type { Cursor, Document, Span } from "varve";
import type { ContentEditableBinding } from "varve/contenteditable";
import { create, find } from "../dom.js";
import { showError } from "../notice.js";
import { CommentCard, createForm, newMessage } from "./comment-card.js";

const GAP = 8;

type Draft = { card: HTMLElement; start: Cursor; end: Cursor };

export class Comments {
  readonly #doc: Document;
  readonly #binding: ContentEditableBinding;
  readonly #margin = find("#comments");
  /** By span id. */
  #cards = new Map<string, CommentCard>();
  /** A card that grows pushes those below it down. */
  readonly #sizes = new ResizeObserver(() => this.update());
  #draft: Draft | undefined;
  #isDrawQueued = false;

  constructor(doc: Document, binding: ContentEditableBinding, editor: HTMLElement) {
    this.#doc = doc;
    this.#binding = binding;
    this.#sizes.observe(editor);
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
    this.#cards = new Map(spans.map((span) => [span.id, this.#cards.get(span.id) ?? this.#createCard(span)]));
    for (const card of this.#cards.values()) card.update();
    const placed = spans.map((span) => {
      const card = this.#cards.get(span.id)!.element;
      card.classList.toggle("current", span.start <= head && head <= span.end);
      return { card, offset: span.start };
    });
    if (this.#draft) placed.push({ card: this.#draft.card, offset: this.#draft.start.index });
    placed.sort((a, b) => a.offset - b.offset);

    // A card that stays is never taken out of the page, since that would cost it the focus.
    const cards = new Set<Element>(placed.map(({ card }) => card));
    for (const card of Array.from(this.#margin.children).filter((card) => !cards.has(card))) {
      this.#sizes.unobserve(card);
      card.remove();
    }
    for (const [index, { card }] of placed.entries()) {
      if (card.isConnected) continue;
      this.#margin.insertBefore(card, this.#margin.children[index] ?? null);
      this.#sizes.observe(card);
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

  #createCard(span: Span): CommentCard {
    const leave = () => this.#binding.focus();
    const show = () => {
      this.#binding.select(span.start, span.end);
      leave();
    };
    return new CommentCard(this.#doc, span, { show, leave });
  }

  #createDraftCard(): HTMLElement {
    const add = (text: string) => {
      const [start, end] = [this.#draft!.start.index, this.#draft!.end.index];
      if (start >= end) throw new Error("That text has been deleted. Select other text, and press Comment.");
      this.#doc.addSpan(start, end, newMessage(this.#doc, text));
      this.#closeDraft();
    };
    const form = createForm("Comment", () => this.#closeDraft(), add);
    return create("div", { className: "comment current" }, create("blockquote"), form);
  }

  #closeDraft(): void {
    this.#draft = undefined;
    this.#binding.focus();
    this.#draw();
  }
}
