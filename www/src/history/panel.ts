// The history of the rich text client: a timeline, a list of versions, and what can be done with one.

import type { Version } from "varve";
import type { StoredDocument } from "varve/indexeddb";
import { coalesce, create, find } from "../dom.js";
import { showError } from "../notice.js";
import { moment } from "../words.js";
import { drawPreview } from "./preview.js";
import { Sizes } from "./sizes.js";
import { drawStacks } from "./stacks.js";

const OPEN_KEY = "varve-history-open";

export class HistoryPanel {
  readonly #stored: StoredDocument;
  readonly #sizes: Sizes;
  readonly #panel = find("#history");
  readonly #timeline = find<HTMLInputElement>("#timeline");
  readonly #compare = find<HTMLSelectElement>("#compare");
  /** Oldest first, from the empty page at serial 0 to the present. */
  #versions: Version[] = [];
  /** Undefined follows the present. */
  #chosen: number | undefined;

  constructor(stored: StoredDocument) {
    const { doc } = stored;
    this.#stored = stored;
    this.#sizes = new Sizes(doc);
    doc.subscribe(coalesce(100, () => this.#draw()));
    doc.subscribe(coalesce(500, () => this.#panel.hidden || this.#sizes.draw()));

    find("#toggle-history").onclick = () => this.#setOpen(Boolean(this.#panel.hidden));
    this.#timeline.oninput = () => this.#choose(this.#versions[this.#timeline.valueAsNumber]!.serial);
    this.#compare.onchange = () => this.#draw();
    find("#restore").onclick = () => this.#restore();
    const form = find<HTMLFormElement>("#name-version");
    form.onsubmit = (event) => {
      event.preventDefault();
      const label = find<HTMLInputElement>("input", form).value.trim();
      if (label) this.#changePins(() => doc.history.pin(label, this.#chosen));
      form.reset();
    };
  }

  restoreOpenState(): void {
    this.#setOpen(sessionStorage.getItem(OPEN_KEY) === "true");
  }

  #setOpen(isOpen: boolean): void {
    sessionStorage.setItem(OPEN_KEY, String(isOpen));
    find("#toggle-history").ariaExpanded = String(isOpen);
    this.#panel.hidden = !isOpen;
    if (!isOpen) return;
    this.#draw();
    this.#sizes.draw();
    this.#panel.scrollIntoView({ block: "nearest" });
  }

  #choose(serial: number): void {
    this.#chosen = serial === this.#versions.at(-1)?.serial ? undefined : serial;
    this.#draw();
    const list = find("#version-list");
    const { offsetTop, offsetHeight } = find("[aria-current=true]", list);
    list.scrollTop = Math.min(
      offsetTop,
      Math.max(list.scrollTop, offsetTop + offsetHeight - list.clientHeight),
    );
  }

  #restore(): void {
    if (this.#chosen === undefined) return;
    this.#stored.doc.restore(this.#chosen);
    this.#chosen = undefined;
    this.#draw();
  }

  /** A pin is not a change, so storage hears of it only at a flush. */
  #changePins(change: () => void): void {
    change();
    this.#draw();
    this.#stored.flush().catch(showError);
  }

  #draw(): void {
    if (this.#panel.hidden) return;
    const { doc } = this.#stored;
    const versions = doc.history.versions();
    this.#versions =
      versions[0]?.serial === 0 ? versions : [{ serial: 0, time: 0, authors: [] }, ...versions];
    // The chosen version may have been squashed into a later one meanwhile.
    const index = this.#versions.findIndex(({ serial }) => serial >= (this.#chosen ?? doc.serial));
    const version = this.#versions[index]!;
    const isPresent = index === this.#versions.length - 1;
    this.#chosen = isPresent ? undefined : version.serial;

    const title = isPresent ? "The present text" : nameOf(version);
    Object.assign(this.#timeline, { max: this.#versions.length - 1, value: index, ariaValueText: title });
    find("#version-title").textContent = title;
    find("#restore").ariaDisabled = String(isPresent);
    this.#drawList(version.serial);

    const previous = this.#versions[index - 1] ?? version;
    drawPreview(doc.history, version.serial, this.#compare.value === "now" ? doc.serial : previous.serial);
    drawStacks(doc.history, version.serial, (serial) => this.#choose(serial));
  }

  /** Named versions come first, since they are the ones that people look for. */
  #drawList(current: number): void {
    const list = find("#version-list");
    const focused = list.contains(document.activeElement);
    const newestFirst = this.#versions.toReversed();
    const ordered = newestFirst.toSorted((a, b) => Number(!a.label) - Number(!b.label));
    list.replaceChildren(...ordered.map((version) => this.#createItem(version, version.serial === current)));
    if (focused) find("[aria-current=true]", list).focus({ preventScroll: true });
  }

  #createItem(version: Version, isCurrent: boolean): HTMLElement {
    const { serial, time, authors, label } = version;
    const details = serial === 0 ? "" : [authors.join(", "), moment(time)].filter(Boolean).join(" · ");
    // The timeline is the keyboard's way through the unnamed ones.
    const tabIndex = isCurrent || label ? 0 : -1;
    const choose = create(
      "button",
      { ariaCurrent: String(isCurrent), tabIndex, onclick: () => this.#choose(serial) },
      create("span", {}, nameOf(version)),
      create("small", {}, details),
    );
    if (!label) return create("li", {}, choose);
    const forget = () => this.#changePins(() => this.#stored.doc.history.unpin(serial));
    const description = `Remove the name ${label}`;
    const remove = create("button", { ariaLabel: description, title: description, onclick: forget }, "×");
    return create("li", { className: "named" }, choose, remove);
  }
}

function nameOf({ serial, label }: Version): string {
  return label ?? (serial === 0 ? "The empty page" : `Version ${serial.toLocaleString()}`);
}
