// Pictures that arrive as files. A document holds only addresses, so the app stores each file first.

import type { Attributes, Cursor, Document, Embed, TextRange } from "../../../api.js";
import { imageAddress } from "../../../blocks/addresses.js";
import { placed } from "../../../blocks/delta.js";
import { invalidArgument } from "../../shared/binding.js";
import { fromCursors, rangeOf, toCursors } from "../../shared/selection.js";
import type { Commands } from "../editing/commands.js";
import type { ContentEditableOptions } from "../types.js";

export type Picture = { file: File; attributes: Attributes };

type Store = NonNullable<ContentEditableOptions["storeImage"]>;

/** In pasted HTML, it stands for a file that is yet to be stored. */
const PENDING = "blob:varve-pending/";

export class Pictures {
  readonly #doc: Document;
  readonly #commands: Commands;
  readonly #store: Store | undefined;

  constructor(doc: Document, commands: Commands, store: Store | undefined) {
    this.#doc = doc;
    this.#commands = commands;
    this.#store = store;
  }

  /** The pictures among the files of a paste or a drop, if they can be stored. */
  filesOf(transfer: DataTransfer): Picture[] {
    const files = this.#store ? Array.from(transfer.files) : [];
    return files
      .filter(({ type }) => type.startsWith("image/"))
      .map((file) => ({ file, attributes: { alt: "" } }));
  }

  /**
   * Stores the files, and puts their pictures in place of the range, wherever that is by then. Nothing changes
   * for a file that is not stored. If storing one fails, the others still arrive and then this rejects.
   */
  async insert({ start, end }: TextRange, pictures: Picture[]): Promise<void> {
    const store = this.#store;
    if (!store) throw invalidArgument("a picture's file needs the option storeImage");
    if (this.#commands.isReadOnly) return;
    const place = toCursors(this.#doc, { anchor: start, head: end });
    const replaced = this.#doc.slice(start, end);
    const findRange = () => {
      const range = rangeOf(fromCursors(place));
      // Text that has been edited meanwhile is no longer what the user meant to replace.
      return this.#doc.slice(range.start, range.end) === replaced ? range : { ...range, start: range.end };
    };
    const results = await Promise.allSettled(
      pictures.map(async ({ file, attributes }) => {
        const src = await store(file);
        return src ? [{ insert: imageEmbed(src, attributes) }] : [];
      }),
    );
    const content = results.flatMap((result) => (result.status === "fulfilled" ? result.value : []));
    if (content.length > 0) this.#commands.replaceLater(findRange, content);
    for (const result of results) if (result.status === "rejected") throw result.reason;
  }

  /** Runs `write`, which replaces the range with HTML's content, and stores the files that `extractFiles` gave. */
  async insertAmong(range: TextRange, files: File[], write: () => void): Promise<void> {
    const doc = this.#doc;
    const lengthAfter = doc.length - range.end;
    /** By the offset that they belong at once every stand-in is gone. */
    const places = new Map<number, Picture[]>();
    const anchored: [Cursor, Picture[]][] = [];
    this.#commands.change(() => {
      write();
      const runs = doc
        .blocks(range.start, doc.length - lengthAfter)
        .flatMap(({ start, delta }) => placed(start, delta));
      let removed = 0;
      for (const [{ start }, { insert }] of runs) {
        if (typeof insert === "string") continue;
        const file = files[Number(String(insert.attributes.src).split(PENDING)[1])];
        if (!file) continue;
        const offset = start - removed++;
        doc.delete(offset, 1);
        places.set(offset, [...(places.get(offset) ?? []), { file, attributes: insert.attributes }]);
      }
      // A suggestion moves the offsets, as it puts back what it has deleted.
      for (const [offset, pictures] of places) anchored.push([doc.getCursor(offset, "before"), pictures]);
    });
    await Promise.all(
      anchored.map(([{ index }, pictures]) => this.insert({ start: index, end: index }, pictures)),
    );
  }

  /** Gives a stand-in address to each picture whose bytes are in the HTML itself, and returns those as files. */
  extractFiles(page: ParentNode): File[] {
    const files: File[] = [];
    for (const image of this.#store ? page.querySelectorAll("img") : []) {
      const file = fileOf(image.getAttribute("src") ?? "");
      if (file) image.setAttribute("src", PENDING + (files.push(file) - 1));
    }
    return files;
  }
}

export function imageEmbed(src: unknown, attributes: Attributes): Embed {
  const address = imageAddress(src as string);
  if (!address)
    throw invalidArgument("a picture's address must be relative, http, https, blob or a bitmap's data");
  return { type: "image", attributes: { ...attributes, src: address } };
}

function fileOf(src: string): File | undefined {
  const [prefix, type, extension] = /^data:(image\/(png|jpeg|gif|webp|avif|bmp));base64,/i.exec(src) ?? [];
  if (!prefix) return undefined;
  try {
    const bytes = Uint8Array.from(atob(src.slice(prefix.length)), (character) => character.charCodeAt(0));
    return new File([bytes], `picture.${extension}`, { type: type! });
  } catch {
    return undefined;
  }
}
