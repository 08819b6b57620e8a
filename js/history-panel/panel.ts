// The panel for one document: its tabs, its preview, and the actions that change the document or its history.

import { create } from "../panels/dom.js";
import type { PanelOptions } from "../panels/element.js";
import { Status } from "../panels/status.js";
import type { Comparison } from "./comparison.js";
import type { Context } from "./context.js";
import { DeletedView } from "./deleted-view.js";
import { Preview } from "./preview.js";
import { type Restorable, HistorySource } from "./history-source.js";
import { createTabs } from "./tabs.js";
import { VersionsView } from "./versions-view.js";
import type { Host, View } from "./view.js";
import { watch } from "./watch.js";

export class Panel implements Host {
  readonly element: HTMLElement;
  readonly source: HistorySource;
  readonly #context: Context;
  readonly #options: PanelOptions;
  readonly #side = create("div", { id: "side" });
  readonly #whose: HTMLSelectElement;
  readonly #sourceNote = create("p", { className: "note", role: "status" });
  readonly #status: Status;
  readonly #preview: Preview;
  readonly #stopWatching: () => void;
  #view: View;
  /** Whether each view last read the shared history. */
  readonly #wasShared = new Map<View, boolean>();
  #previewed = { subject: "", state: "" };

  constructor(context: Context, options: PanelOptions) {
    const { strings } = context;
    const { doc, connection } = options;
    this.#context = context;
    this.#options = options;
    this.#status = new Status(strings, options.emit);
    this.source = new HistorySource(doc, connection);
    this.#preview = new Preview(context, this);

    this.#whose = create("select", { part: "input", ariaLabel: strings.source, hidden: !connection });
    this.#whose.append(new Option(strings.shared, "shared"), new Option(strings.thisDevice, "device"));
    this.#whose.onchange = () => {
      this.source.wantsShared = this.#whose.value === "shared";
      void this.refresh();
    };

    const views = [new VersionsView(context, this), new DeletedView(context, this)];
    this.#view = views[0]!;
    const labels = views.map(({ label }) => label);
    const tabs = createTabs(labels, this.#side, (index) => this.attempt(() => this.#switchTo(views[index]!)));
    this.element = create(
      "section",
      { className: "panel", ariaLabel: strings.history, ariaBusy: "true" },
      create("div", { className: "side", part: "side" }, tabs, this.#side),
      create(
        "div",
        { className: "main" },
        this.#view.header,
        this.#status.element,
        ...this.#preview.elements,
      ),
    );
    this.#status.clearOnUseOf(this.element);
    this.#drawSide();
    this.#stopWatching = watch(this.element, doc, connection, () => this.refresh());
  }

  get isReadOnly(): boolean {
    return this.#options.readOnly || (this.#options.connection?.access ?? "write") !== "write";
  }

  async refresh(): Promise<void> {
    const { source } = this;
    const { loading, sharedUnavailable, namesOnDevice } = this.#context.strings;
    if (source.canFetch && !source.isShared) this.#explain(loading);
    if (!(await source.load())) return;
    this.#whose.hidden = !source.hasShared;
    this.attempt(() => {
      const isFallback = source.hasShared && source.wantsShared && !source.isShared;
      this.#explain(isFallback ? sharedUnavailable : source.hidesNames ? namesOnDevice : "");
      this.#updateView();
    });
    this.element.ariaBusy = "false";
  }

  /** Draws the same again, since colours or pictures may differ now. */
  redraw(): void {
    this.#previewed.state = "";
    if (this.#wasShared.size > 0) this.attempt(() => this.#updateView());
  }

  preview(subject: string, serials: number[], read: () => Comparison): void {
    const { isShared } = this.source;
    const previewed = { subject: `${subject} ${isShared}`, state: `${serials} ${this.isReadOnly}` };
    const keepsPlace = previewed.subject === this.#previewed.subject;
    if (keepsPlace && previewed.state === this.#previewed.state) return this.#preview.outcome.outdate();
    this.#preview.show(read(), { canRestore: !this.isReadOnly, keepsPlace });
    this.#previewed = previewed;
  }

  openPreview(): void {
    const wasInView = this.#side.offsetParent !== null;
    this.element.classList.add("previewing");
    if (!wasInView || this.#side.offsetParent !== null) return;
    this.#view.header.querySelector("button")?.focus();
    this.#preview.scrollToChosen();
  }

  openList(): void {
    this.element.classList.remove("previewing");
    this.#side.querySelector<HTMLElement>("[role=listbox]")?.focus();
  }

  restore(what: Restorable, done: string): void {
    this.attempt(() => {
      const hasChanged = this.source.restore(what);
      this.#status.say(hasChanged ? done : this.#context.strings.nothingToRestore);
      if (hasChanged) this.#options.emit("varve-restore", { ...what, shared: this.source.isShared });
    });
  }

  name(label: string, serial: number | undefined): void {
    this.#name(label, serial).catch((error) => this.#status.fail(error));
  }

  attempt(work: () => void): void {
    this.#status.attempt(work);
  }

  close(): void {
    this.#stopWatching();
    this.#preview.outcome.close();
    this.source.close();
    this.element.remove();
  }

  async #name(label: string, chosen: number | undefined): Promise<void> {
    const { strings } = this.#context;
    const { isShared: shared } = this.source;
    const serial = label ? await this.source.pin(label, chosen) : chosen!;
    if (!label) await this.source.unpin(serial);
    const named = shared || !this.#options.connection ? strings.named : strings.namedHere;
    await this.refresh();
    this.#status.say(label ? named(label) : strings.nameRemoved);
    this.#options.emit("varve-name", { serial, label: label || undefined, shared });
  }

  #switchTo(view: View): void {
    this.#view.header.replaceWith(view.header);
    this.#view = view;
    this.#drawSide();
    this.#updateView();
  }

  #drawSide(): void {
    const [filter, ...list] = this.#view.side;
    const filters = create("div", { className: "filters" }, filter!, this.#whose);
    this.#side.replaceChildren(filters, this.#sourceNote, ...list);
  }

  #updateView(): void {
    const { isShared } = this.source;
    const isOther = this.#wasShared.get(this.#view) !== isShared;
    this.#wasShared.set(this.#view, isShared);
    this.#view.update(isOther);
  }

  /** Writing the same again would have a screen reader repeat it. */
  #explain(note: string): void {
    if (this.#sourceNote.textContent !== note) this.#sourceNote.textContent = note;
  }
}
