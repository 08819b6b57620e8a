// The first tab: versions by day, one of them compared with another, named or restored.

import { button, create, fragment } from "../panels/dom.js";
import { compareVersions, readVersion } from "./comparison.js";
import type { Context } from "./context.js";
import { type Entry, entryRow, initialText, listEntries, timeOf } from "./entries.js";
import { Listbox } from "./listbox.js";
import { NameForm } from "./name-form.js";
import { backButton, type Host, type View } from "./view.js";

export class VersionsView implements View {
  readonly label: string;
  readonly side: HTMLElement[];
  readonly header: HTMLElement;
  readonly #context: Context;
  readonly #host: Host;
  readonly #list: Listbox<Entry>;
  readonly #filter: HTMLSelectElement;
  readonly #none: HTMLElement;
  readonly #title = create("h2", { dir: "auto" });
  readonly #base = create("select", { part: "input" });
  /** The versions among the choices of `#base`. */
  readonly #baseVersions: HTMLElement;
  readonly #nameForm: NameForm;
  readonly #restore: HTMLElement;
  /** Newest first. */
  #entries: Entry[] = [];
  /** Undefined follows the present. */
  #chosen: Entry | undefined;

  constructor(context: Context, host: Host) {
    const { strings } = context;
    this.#context = context;
    this.#host = host;
    this.label = strings.versions;

    this.#list = new Listbox("versions", strings.versions, {
      onChoose: (entry) => host.attempt(() => this.#choose(entry)),
      onOpen: () => host.openPreview(),
    });
    this.#filter = create("select", { part: "input", ariaLabel: strings.filter });
    this.#filter.append(
      new Option(strings.mainVersions, "main"),
      new Option(strings.namedOnly, "named"),
      new Option(strings.allVersions, "all"),
    );
    this.#filter.onchange = () =>
      host.attempt(() => {
        this.update(false);
        this.#list.scrollToChosen();
      });
    this.#none = create("p", { className: "note", hidden: true }, strings.noNamedVersions);
    this.side = [this.#filter, this.#list.element, this.#none];

    this.#baseVersions = create("optgroup", { label: strings.versions });
    this.#base.append(
      new Option(strings.versionBefore, "before"),
      new Option(strings.thePresent, "present"),
      new Option(strings.nothing, "nothing"),
      this.#baseVersions,
    );
    this.#base.onchange = () => host.attempt(() => this.#drawChosen());
    this.#nameForm = new NameForm(context, (label) =>
      host.name(label, label ? this.#chosen?.serial : this.#entry.serial),
    );
    const primary = { className: "primary", part: "button primary" };
    this.#restore = button(strings.restore, () => this.#restoreChosen(), primary);
    this.header = create(
      "header",
      { part: "bar" },
      backButton(context, host),
      this.#title,
      create("label", {}, strings.compareWith, this.#base),
      create("div", { className: "actions" }, this.#nameForm.opener, this.#restore),
      this.#nameForm.element,
    );
  }

  update(isOther: boolean): void {
    const { history } = this.#host.source;
    const entries = (this.#entries = listEntries(history, this.#filter.value === "all"));
    const listed = this.#listed;
    const chosen = this.#chosen;
    const same = isOther ? undefined : listed.find(({ serial }) => serial === chosen?.serial);
    // The chosen version may have been thinned or filtered out, or belong to the other history.
    const nearest = chosen && listed.find(({ time }) => time <= chosen.time);
    const entry = same ?? nearest ?? listed[0] ?? entries[0]!;
    this.#chosen = entry === entries[0] ? undefined : entry;
    this.#list.show(
      listed.map((each) => entryRow(this.#context, each, entries[entries.indexOf(each) - 1])),
      entry,
    );
    this.#none.hidden = listed.length > 0;

    const base = this.#base.value;
    const options = entries.map((each) => new Option(this.#titleOf(each), String(each.serial)));
    this.#baseVersions.replaceChildren(fragment(options));
    this.#base.value = isOther && /\d/.test(base) ? "before" : base;
    this.#base.value ||= "before";
    this.#drawChosen();
  }

  get #listed(): Entry[] {
    return this.#entries.filter(({ label }) => this.#filter.value !== "named" || label !== undefined);
  }

  get #entry(): Entry {
    return this.#chosen ?? this.#entries[0]!;
  }

  #titleOf(entry: Entry): string {
    const time = timeOf(this.#context, entry);
    return entry.label === undefined ? time : `${entry.label} · ${time}`;
  }

  #choose(entry: Entry): void {
    this.#chosen = entry === this.#entries[0] ? undefined : entry;
    this.#nameForm.close();
    this.#drawChosen();
  }

  #drawChosen(): void {
    const { source, isReadOnly } = this.#host;
    const { history } = source;
    const { serial, label } = this.#entry;
    this.#title.textContent = this.#titleOf(this.#entry);
    this.#nameForm.label = label;
    this.#nameForm.opener.hidden = this.#restore.hidden = isReadOnly;
    this.#restore.ariaDisabled = String(this.#chosen === undefined);

    const base = this.#baseSerial() ?? serial;
    const [older, newer] = [Math.min(base, serial), Math.max(base, serial)];
    this.#host.preview(`${this.#chosen?.serial} against ${this.#base.value}`, [older, newer], () =>
      older === newer ? readVersion(history, serial) : compareVersions(history, older, newer),
    );
  }

  #baseSerial(): number | undefined {
    const { history } = this.#host.source;
    const { value } = this.#base;
    if (value === "nothing") return undefined;
    if (value === "present") return this.#entries[0]!.serial;
    if (value !== "before") return Number(value);
    const before = this.#listed.find(({ serial }) => serial < this.#entry.serial);
    return before?.serial ?? (initialText(history) === undefined ? undefined : 0);
  }

  #restoreChosen(): void {
    const entry = this.#chosen;
    if (entry)
      this.#host.restore({ serial: entry.serial }, this.#context.strings.restored(this.#titleOf(entry)));
  }
}
