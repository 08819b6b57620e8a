// A list under headings, of which one item is chosen, by pointer or with the arrow keys.

import { create, fragment, scrollWithin } from "../panels/dom.js";

export type Row<Item> = { item: Item; heading: string; content: (Node | string)[] };

/** An item is chosen by moving to it, and opened by a click or by Enter. */
type Listeners<Item> = { onChoose(item: Item): void; onOpen(): void };

const PAGE = 10;
const STEPS = new Map(
  Object.entries({
    ArrowUp: -1,
    ArrowDown: 1,
    PageUp: -PAGE,
    PageDown: PAGE,
    Home: -Infinity,
    End: Infinity,
  }),
);
/** Leaves room for the heading that sticks to the top. */
const SCROLL_MARGIN = 36;

export class Listbox<Item> {
  readonly element: HTMLElement;
  readonly #listeners: Listeners<Item>;
  #rows: Row<Item>[] = [];
  #options: HTMLElement[] = [];
  #chosen = -1;

  constructor(id: string, label: string, listeners: Listeners<Item>) {
    this.#listeners = listeners;
    this.element = create("div", { id, role: "listbox", part: "list", tabIndex: 0, ariaLabel: label });
    this.element.onkeydown = (event) => {
      if (event.key === "Enter") return listeners.onOpen();
      const step = STEPS.get(event.key);
      if (step === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      this.#pick(Math.max(0, Math.min(this.#chosen + step, this.#rows.length - 1)));
    };
  }

  show(rows: Row<Item>[], chosen: Item | undefined): void {
    const groups: HTMLElement[] = [];
    this.#rows = rows;
    this.#options = rows.map(({ heading, content }, index) => {
      if (heading !== rows[index - 1]?.heading) {
        const title = create("div", { className: "heading", part: "day", ariaHidden: "true" }, heading);
        groups.push(create("div", { role: "group", ariaLabel: heading }, title));
      }
      const properties = {
        id: `${this.element.id}-${index}`,
        role: "option",
        part: "item",
        ariaSelected: "false",
      };
      const option = create("div", { ...properties, onclick: () => this.#open(index) }, ...content);
      return groups.at(-1)!.appendChild(option);
    });
    this.element.replaceChildren(fragment(groups));
    this.element.hidden = rows.length === 0;
    this.#mark(rows.findIndex(({ item }) => item === chosen));
  }

  scrollToChosen(): void {
    const option = this.#options[this.#chosen];
    if (option) scrollWithin(this.element, option, SCROLL_MARGIN);
  }

  #open(index: number): void {
    this.#listeners.onOpen();
    this.#pick(index);
  }

  #pick(index: number): void {
    if (index === this.#chosen) return;
    this.#mark(index);
    this.scrollToChosen();
    this.#listeners.onChoose(this.#rows[index]!.item);
  }

  #mark(index: number): void {
    const [before, option] = [this.#options[this.#chosen], this.#options[index]];
    this.#chosen = index;
    if (before) Object.assign(before, { ariaSelected: "false", part: "item" });
    if (!option) return this.element.removeAttribute("aria-activedescendant");
    Object.assign(option, { ariaSelected: "true", part: "item selected" });
    this.element.setAttribute("aria-activedescendant", option.id);
  }
}
