// The second tab: passages that the text has lost, each previewed where it stood.

import type { DeletedPassage } from "../api.js";
import { readVersion } from "./comparison.js";
import { type Context, momentOf } from "./context.js";
import { create, excerpt } from "./dom.js";
import { authorTag, counts } from "./entries.js";
import { Listbox, type Row } from "./listbox.js";
import type { Host, View } from "./view.js";

const MOST_LISTED = 200;
/** Corrections would bury the passages that people miss. So many of the newest passages are listed however short. */
const SHORT = { units: 30, listed: 3 };
/** A search starts when typing has paused for this long. */
const SEARCH_DELAY_MS = 200;
/** How much of a passage the list shows, and how much of that comes before a match. */
const EXCERPT = { units: 140, beforeMatch: 30 };

export class DeletedView implements View {
  readonly label: string;
  readonly side: HTMLElement[];
  readonly header: HTMLElement;
  readonly #context: Context;
  readonly #host: Host;
  readonly #list: Listbox<DeletedPassage>;
  readonly #search: HTMLInputElement;
  readonly #note = create("p", { className: "note", role: "status" });
  readonly #title = create("h2");
  #chosen: DeletedPassage | undefined;

  constructor(context: Context, host: Host) {
    const { search, deletedText } = context.strings;
    this.#context = context;
    this.#host = host;
    this.label = deletedText;
    this.#list = new Listbox("passages", deletedText, (passage) => host.attempt(() => this.#choose(passage)));
    this.#search = create("input", { type: "search", part: "input", ariaLabel: search, placeholder: search });
    let timer: ReturnType<typeof setTimeout> | undefined;
    this.#search.oninput = () => {
      clearTimeout(timer);
      // By then, the other tab may be showing.
      const search = () => this.#search.isConnected && this.update();
      timer = setTimeout(() => host.attempt(search), SEARCH_DELAY_MS);
    };
    this.side = [this.#search, this.#list.element, this.#note];
    this.header = create("header", { part: "bar" }, this.#title);
  }

  update(): void {
    const { strings, formats } = this.#context;
    const query = this.#search.value.trim();
    const found = this.#host.source.history.findDeleted(query);
    const listed = found
      .filter(({ text }, index) => query || text.length >= SHORT.units || index < SHORT.listed)
      .slice(0, MOST_LISTED);
    const chosen = listed.find(({ text }) => text === this.#chosen?.text) ?? listed[0];
    this.#list.show(
      listed.map((passage) => this.#row(passage, query)),
      chosen,
    );
    const more =
      found.length > listed.length ? strings.morePassages(formats.number(found.length - listed.length)) : "";
    this.#note.textContent = chosen ? more : strings.nothingDeleted;
    this.#choose(chosen);
  }

  #choose(passage: DeletedPassage | undefined): void {
    const { history } = this.#host.source;
    this.#chosen = passage;
    this.#title.textContent = passage ? momentOf(this.#context, passage.time) : this.label;
    const { serial, start, end } = passage ?? { serial: history.serial };
    this.#host.preview(`deleted ${passage ? `${serial} ${start} ${end}` : "nothing"}`, [serial], () =>
      readVersion(history, passage ?? { serial }),
    );
  }

  #row(passage: DeletedPassage, query: string): Row<DeletedPassage> {
    const { strings, formats } = this.#context;
    const { text, time, author } = passage;
    const deleter = author ? [authorTag(this.#context, author, strings.deletedBy(author))] : [];
    const content = [
      create("div", { className: "passage", dir: "auto" }, ...excerptAround(text, query)),
      create(
        "div",
        { className: "details" },
        create("span", {}, strings.lastSeen(formats.time(time))),
        ...deleter,
        ...counts(this.#context, { deleted: text.length }),
      ),
    ];
    return { item: passage, heading: formats.day(time), content };
  }
}

/** The start of the text, or the part around the first match, with that marked. */
function excerptAround(text: string, query: string): (Node | string)[] {
  const match = query ? new RegExp(query.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&"), "iu").exec(text) : null;
  if (!match) return [excerpt(text, EXCERPT.units)];
  const [start, end] = [Math.max(0, match.index - EXCERPT.beforeMatch), match.index + match[0].length];
  const lead = text.slice(start, match.index).replace(/^\p{Cs}/u, "");
  const rest = text.slice(end);
  return [
    start > 0 ? `…${lead.replace(/^\S*\s/, "")}` : lead,
    create("mark", {}, match[0]),
    (/^\s/.test(rest) ? " " : "") + excerpt(rest, EXCERPT.units),
  ];
}
