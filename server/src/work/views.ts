// Reading a document. What is only suggested stays out, unless the reader asks for it.

import { type Block, type Document, Patch } from "varve";
import { decideAll, hasSuggestions, withProperties, writeInline } from "varve/metering";
import { CONVERTERS, type Format } from "./formats.js";

/** What becomes of pending suggestions in the text that is read, or that a write is against. */
export const SHOWINGS = ["rejected", "accepted", "inline"] as const;
export type Showing = (typeof SHOWINGS)[number];

/** Lends `use` a copy of the present, or of the version with this serial. */
export function withFork<T>(doc: Document, at: number | undefined, use: (copy: Document) => T): T {
  const copy = doc.fork({ at });
  try {
    return use(copy);
  } finally {
    copy.free();
  }
}

export function show(copy: Document, showing: Showing): void {
  if (showing !== "inline") decideAll(copy, showing);
}

/** Gives `use` the present, or the version with this serial, as it is shown. */
export function withShown<T>(doc: Document, showing: Showing, use: (shown: Document) => T, at?: number): T {
  if (at === undefined && (showing === "inline" || doc.suggestions().length === 0)) return use(doc);
  return withFork(doc, at, (copy) => {
    show(copy, showing);
    return use(copy);
  });
}

/** The text of a version as it is shown, and the patch from that to the text which the version really has. */
export function shownText(doc: Document, showing: Showing, serial: number): { text: string; back: Patch } {
  return withFork(doc, serial === doc.serial ? undefined : serial, (copy) => {
    const { text } = copy;
    let forth = Patch.fromEdits(text.length, []);
    copy.subscribe(({ patch }) => (forth = forth.compose(patch)));
    show(copy, showing);
    return { text: copy.text, back: forth.invert(text) };
  });
}

/** The fields of a reply with the present, or the version with this serial. */
export function render(doc: Document, format: Format, showing: Showing, serial?: number): object {
  if (serial !== undefined && hasSuggestions(doc))
    return withShown(doc, showing, (shown) => render(shown, format, showing), serial);
  return withShown(doc, showing, (shown) => {
    const { history } = shown;
    const properties = serial === undefined ? shown.properties : history.propertiesAt(serial);
    const reply = (content: unknown) => ({
      [format]: content,
      ...(Object.keys(properties).length > 0 && { properties }),
    });
    if (format === "text") return reply(serial === undefined ? shown.text : history.textAt(serial));
    const blocks = serial === undefined ? shown.blocks() : history.blocksAt(serial);
    if (format === "blocks") return reply(blocks);
    const write = (lines: Block[]) => CONVERTERS[format].write(withProperties(lines, properties));
    return reply(
      showing === "inline" ? writeInline(blocks, shown.suggestions(), format, write) : write(blocks),
    );
  });
}
