// The cards, and the bar above them that steps through them and decides them all.

import type { Document, Thread } from "../api.js";
import type { Connection } from "../client/types.js";
import type { PanelContext } from "../panels/context.js";
import { button, create } from "../panels/dom.js";
import type { PanelOptions } from "../panels/element.js";
import { Status } from "../panels/status.js";
import { Card, type Host } from "./card.js";
import { NewThreadCard } from "./new-thread-card.js";
import { type Item, itemAt, listItems, threadKey } from "./items.js";
import { arrange, level, type Placed, type RectAt } from "./layout.js";
import type { ReviewStrings } from "./strings.js";

/** While people type, drawing takes at most this share of the time. */
const DRAWING_SHARE = 1 / 10;

export class Panel implements Host {
  readonly element: HTMLElement;
  readonly context: PanelContext<ReviewStrings>;
  readonly doc: Document;
  readonly status: Status;
  readonly #options: PanelOptions & { rectAt(): RectAt | undefined };
  readonly #list = create("div", { className: "cards", part: "cards" });
  readonly #title = create("h2");
  readonly #steps: HTMLElement[];
  readonly #verdicts: HTMLElement[];
  readonly #resolved: HTMLElement;
  readonly #stops: ((() => void) | undefined)[];
  /** A card that grows pushes the others. */
  readonly #sizes = new ResizeObserver(() => this.queueDraw());
  #cards = new Map<string, Card>();
  /** Those that have a card, in order. */
  #items: Item[] = [];
  #newThread: NewThreadCard | undefined;
  #currentKey: string | undefined;
  #caret: number | undefined;
  #hasCaretMoved = false;
  #showsResolved = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #drawingMs = 0;

  constructor(
    context: PanelContext<ReviewStrings>,
    options: PanelOptions & { rectAt(): RectAt | undefined },
  ) {
    const [{ strings }, { doc, connection }] = [context, options];
    [this.context, this.doc, this.#options] = [context, doc, options];
    this.status = new Status(strings, options.emit);
    const step = (className: string, label: string, by: number) =>
      button("", () => this.#step(by), { className, ariaLabel: label, title: label });
    const all = () => this.#items.flatMap(({ suggestion }) => suggestion?.id ?? []);
    this.#steps = [step("up", strings.previous, -1), step("down", strings.next, 1)];
    this.#verdicts = [
      button(strings.rejectAll, () => this.decide(all(), false)),
      button(strings.acceptAll, () => this.decide(all(), true)),
    ];
    this.#resolved = button("", () => this.act(() => (this.#showsResolved = !this.#showsResolved)));
    const header = create(
      "header",
      { part: "header" },
      this.#title,
      ...this.#steps,
      ...this.#verdicts,
      this.#resolved,
    );
    const top = create("div", { className: "top" }, header, this.status.element);
    this.element = create(
      "section",
      { className: "panel", ariaLabel: strings.review, tabIndex: -1 },
      top,
      this.#list,
    );
    this.status.clearOnUseOf(this.element);
    this.#list.onclick = ({ target }) => this.#choose(target as Element);
    // A card that Tab reaches may have been pushed out of sight. One under a pointer must not move before the click.
    this.#list.addEventListener("focusin", ({ target }) => {
      const key = (target as Element).matches(":focus-visible") && this.#itemOf(target as Element)?.key;
      if (!key || key === this.#currentKey) return;
      this.#currentKey = key;
      this.queueDraw();
    });
    // The second click of two would land on whatever has moved up in the first one's place.
    const isRepeat = ({ detail, target }: MouseEvent) => detail > 1 && (target as Element).closest("button");
    this.#list.addEventListener("click", (event) => isRepeat(event) && event.stopPropagation(), true);
    this.element.onkeydown = (event) => this.#moveFocus(event);

    const queueDraw = () => this.queueDraw();
    this.#stops = [
      doc.subscribe(queueDraw),
      connection?.on("access", queueDraw),
      connection?.on("peers", queueDraw),
    ];
    // A picture that loads moves the text below it.
    for (const type of ["load", "resize"]) {
      const target = type === "load" ? document : window;
      target.addEventListener(type, queueDraw, true);
      this.#stops.push(() => target.removeEventListener(type, queueDraw, true));
    }
    this.#sizes.observe(this.element);
    this.queueDraw();
  }

  get access(): Connection["access"] {
    return this.#options.readOnly ? "read" : (this.#options.connection?.access ?? "write");
  }

  // The cards take these two apart from the panel.
  readonly act = (work: () => void): void => {
    this.status.attempt(work);
    this.redraw();
  };

  readonly decide = (ids: string[], isAccepted: boolean): void =>
    this.act(() => {
      const { strings, formats } = this.context;
      const beaten = isAccepted ? this.doc.accept(ids) : (this.doc.reject(ids), []);
      const accepted = isAccepted ? ids.filter((id) => !beaten.includes(id)) : [];
      const said = isAccepted
        ? [
            strings.accepted(formats.number(accepted.length)),
            beaten.length > 0 && strings.rivalsRejected(formats.number(beaten.length)),
          ]
        : [this.access === "write" ? strings.rejected(formats.number(ids.length)) : strings.withdrawn];
      this.status.say(said.filter(Boolean).join(" "));
      this.#options.emit("varve-decide", { accepted, rejected: isAccepted ? beaten : ids });
    });

  follow(caret: number | undefined): void {
    [this.#caret, this.#hasCaretMoved] = [caret, true];
    this.queueDraw();
  }

  startThread(start: number, end: number): void {
    if (this.access === "read") return;
    const newThread = this.#newThread ?? new NewThreadCard(this, (thread) => this.#closeNewThread(thread));
    newThread.moveTo(start, end);
    this.#newThread = newThread;
    this.redraw();
    newThread.element.querySelector("textarea")!.focus();
  }

  focus(options?: FocusOptions): void {
    this.redraw();
    (this.#cards.get(this.#currentKey!)?.element ?? this.element).focus(options);
  }

  queueDraw(): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      if (this.element.getClientRects().length > 0) this.redraw();
    }, this.#drawingMs / DRAWING_SHARE);
  }

  redraw(): void {
    const start = performance.now();
    this.status.attempt(() => this.#draw());
    this.#drawingMs = performance.now() - start;
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#stops.forEach((stop) => stop?.());
    this.#sizes.disconnect();
    this.element.remove();
  }

  #draw(): void {
    const all = listItems(this.doc);
    const focused = this.element.querySelector(":focus");
    const focusedIndex = [...this.#cards.values()].findIndex(({ element }) => element.contains(focused));
    const isShown = ({ key, isResolved }: Item) =>
      !isResolved || this.#showsResolved || this.#cards.get(key)?.isBeingWrittenIn;
    this.#items = all.filter(isShown);
    this.#updateCards();
    if (this.#hasCaretMoved && !focused)
      this.#currentKey = this.#caret === undefined ? undefined : itemAt(this.#items, this.#caret)?.key;
    this.#hasCaretMoved = false;
    // The focus moves on to the next card, so that a reader can decide one after another.
    const hasLostFocus =
      focusedIndex >= 0 && ![...this.#cards.values()].some(({ element }) => element.contains(focused));
    if (hasLostFocus) this.#currentKey = (this.#items[focusedIndex] ?? this.#items.at(-1))?.key;

    this.#drawHeader(all.filter(({ isResolved }) => isResolved).length);
    const placed = this.#placed();
    arrange(this.#list, placed);
    level(this.element, this.#list, placed, this.#options.rectAt());
    if (hasLostFocus || focused?.matches("[hidden]"))
      (this.#cards.get(this.#currentKey!)?.element ?? this.element).focus({ preventScroll: true });
  }

  #updateCards(): void {
    const old = this.#cards;
    this.#cards = new Map();
    for (const item of this.#items) {
      const card = old.get(item.key) ?? new Card(this, item);
      if (!old.delete(item.key)) this.#sizes.observe(card.element);
      this.#cards.set(item.key, card);
      card.update(item);
    }
    for (const [key, card] of old) {
      if (card.isBeingWrittenIn) {
        this.#cards.set(key, card);
        card.showGone();
      } else this.#sizes.unobserve(card.element);
    }
  }

  #placed(): Placed[] {
    const placed = Array.from(this.#cards, ([key, { element, item }]) => ({
      element,
      offset: Math.min(item.start, this.doc.length),
      isCurrent: !this.#newThread && key === this.#currentKey,
    }));
    if (this.#newThread)
      placed.push({ element: this.#newThread.element, offset: this.#newThread.offset, isCurrent: true });
    return placed.sort((a, b) => a.offset - b.offset);
  }

  #drawHeader(resolvedCount: number): void {
    const [{ strings, formats }, items] = [this.context, this.#items];
    const [index, open] = [this.#currentIndex, items.filter(({ isResolved }) => !isResolved).length];
    const summary = open > 0 ? strings.open(formats.number(open)) : strings.nothingOpen;
    this.#title.textContent =
      index < 0 ? summary : strings.position(formats.number(index + 1), formats.number(items.length));
    this.element.classList.toggle("empty", items.length === 0);
    const mayDecide = this.access === "write" && items.some(({ suggestion }) => suggestion);
    for (const step of this.#steps) step.hidden = items.length === 0;
    for (const verdict of this.#verdicts) verdict.hidden = !mayDecide;
    Object.assign(this.#resolved, {
      textContent: strings.showResolved(formats.number(resolvedCount)),
      ariaPressed: String(this.#showsResolved),
      hidden: resolvedCount === 0,
    });
  }

  get #currentIndex(): number {
    return this.#items.findIndex(({ key }) => key === this.#currentKey);
  }

  /** From the current card, or else from the caret. It goes round at the ends. */
  #step(by: number): void {
    this.redraw();
    const [items, index] = [this.#items, this.#currentIndex];
    const ahead = items.filter(({ start }) => start < (this.#caret ?? 0)).length;
    const item = items.at((index >= 0 ? index + by : ahead + Math.min(by, 0)) % items.length);
    if (!item) return;
    const { element } = this.#select(item);
    element.focus({ preventScroll: true });
    element.scrollIntoView({ block: "nearest" });
  }

  /** The arrows go from card to card, and Escape back to the text. */
  #moveFocus(event: KeyboardEvent): void {
    const [target, by] = [event.target as Element, { ArrowUp: -1, ArrowDown: 1 }[event.key]];
    if (target.closest("form") || event.defaultPrevented) return;
    if (event.key === "Escape") return this.#options.emit("varve-leave", {});
    if (by === undefined) return;
    event.preventDefault();
    this.#currentKey = this.#itemOf(target)?.key ?? this.#currentKey;
    this.#step(by);
  }

  #choose(target: Element): void {
    const item = this.#itemOf(target);
    // Somebody who selects a comment's words means to copy them.
    if (item && !target.closest("button, form") && !getSelection()?.toString()) this.#select(item);
  }

  #itemOf(target: Element): Item | undefined {
    return this.#items.find(({ key }) => this.#cards.get(key)!.element.contains(target));
  }

  #select({ key, start, end, suggestion, threads }: Item): Card {
    this.#options.emit("varve-select", { start, end, id: (suggestion ?? threads[0]!).id });
    [this.#currentKey, this.#hasCaretMoved] = [key, false];
    const card = this.#cards.get(key)!;
    this.redraw();
    return card;
  }

  #closeNewThread(thread: Thread | undefined): void {
    this.#newThread = undefined;
    if (thread) this.#currentKey = threadKey(thread.id);
    this.focus({ preventScroll: true });
    this.#options.emit("varve-leave", {});
  }
}
