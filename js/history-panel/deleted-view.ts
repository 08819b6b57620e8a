// The second tab: passages that the text has lost, each previewed where it stood.

import type { DeletedPassage } from "../api.js";
import { EMBED } from "../blocks/delta.js";
import { authorTag, momentOf } from "../panels/context.js";
import { create, excerpt } from "../panels/dom.js";
import { nameOfEmbed } from "../panels/formatting.js";
import { readVersion } from "./comparison.js";
import type { Context } from "./context.js";
import { drawEmbed } from "./draw-lines.js";
import { counts } from "./entries.js";
import { Listbox, type Row } from "./listbox.js";
import { backButton, type Host, type View } from "./view.js";

const MOST_LISTED = 200;
/** Corrections would bury the passages that people miss. So many of the newest passages are listed however short. */
const SHORT = { units: 30, listed: 3 };
const MOST_THUMBNAILS = 3;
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
    this.#list = new Listbox("passages", deletedText, {
      onChoose: (passage) => host.attempt(() => this.#choose(passage)),
      onOpen: () => host.openPreview(),
    });
    this.#search = create("input", { type: "search", part: "input", ariaLabel: search, placeholder: search });
    let timer: ReturnType<typeof setTimeout> | undefined;
    this.#search.oninput = () => {
      clearTimeout(timer);
      // By then, the other tab may be showing.
      const search = () => this.#search.isConnected && this.update();
      timer = setTimeout(() => host.attempt(search), SEARCH_DELAY_MS);
    };
    this.side = [this.#search, this.#list.element, this.#note];
    this.header = create("header", { part: "bar" }, backButton(context, host), this.#title);
  }

  update(): void {
    const { strings, formats } = this.#context;
    const query = this.#search.value.trim();
    const found = this.#host.source.history.findDeleted(query);
    const listed = found
      .filter(
        ({ text, parts, embeds }, index) =>
          query || text.length >= SHORT.units || parts || embeds || index < SHORT.listed,
      )
      .slice(0, MOST_LISTED);
    const chosen =
      listed.find(({ text, start }) => text === this.#chosen?.text && start === this.#chosen.start) ??
      listed[0];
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
      readVersion(history, serial, passage),
    );
  }

  #row(passage: DeletedPassage, query: string): Row<DeletedPassage> {
    const { strings, formats } = this.#context;
    const { text, time, author, parts, embeds = [] } = passage;
    const pictures = embeds.filter(({ type }) => type === "image").slice(0, MOST_THUMBNAILS);
    const thumbnails = pictures
      .map((embed) => drawEmbed(this.#context, embed))
      .filter(({ localName }) => localName === "img");
    const words = parts ? text.trim().replace(/\s*\n\s*/g, " · ") : withEmbedsNamed(this.#context, passage);
    const deleter = author ? [authorTag(this.#context, author, strings.deletedBy(author))] : [];
    const content = [
      create("div", { className: "passage", dir: "auto" }, ...excerptAround(words, query)),
      ...(thumbnails.length > 0
        ? [create("div", { className: "thumbnails", ariaHidden: "true" }, ...thumbnails)]
        : []),
      create(
        "div",
        { className: "details" },
        create("span", {}, strings.lastSeen(formats.time(time))),
        ...deleter,
        ...(parts ? [create("span", {}, strings.cells(formats.number(parts.length)))] : []),
        ...counts(this.#context, { deleted: text.replaceAll(EMBED, "").trim() ? text.length : 0 }),
      ),
    ];
    return { item: passage, heading: formats.day(time), content };
  }
}

function withEmbedsNamed({ strings }: Context, { text, embeds = [] }: DeletedPassage): string {
  const names = new Map(embeds.map((embed) => [embed.index, nameOfEmbed(strings, embed)]));
  return text.replaceAll(EMBED, (unit, index: number) => names.get(index) ?? unit);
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
