// Finding entries by any of their words.

import type { Document } from "varve";
import { openReplica, WRITER } from "../client.js";
import { titleOf } from "../editor/title.js";
import type { Entry } from "./list.js";

/** An entry, and its text around the first word that was searched for. */
export type Match = { entry: Entry; before: string; found: string; after: string };

const [UNITS_BEFORE, UNITS_AFTER] = [30, 100];

export class Search {
  readonly #currentId: string;
  readonly #current: Document;
  /** The other entries' texts, each read once, and again if it was written in since. */
  readonly #texts = new Map<string, { time: number; text: Promise<string> }>();

  constructor(currentId: string, current: Document) {
    this.#currentId = currentId;
    this.#current = current;
  }

  /** The entries that have every word of the query, in any case. */
  async find(entries: Entry[], query: string): Promise<Match[]> {
    const words = query.normalize().match(/\S+/g) ?? [];
    const patterns = words.map((word) => new RegExp(word.replace(/[^\p{L}\p{M}\p{N}]/gu, escape), "iu"));
    const matches: Match[] = [];
    for (const entry of entries) {
      const text = (await this.#textOf(entry)).normalize().replaceAll("\uFFFC", "");
      const first = patterns.every((pattern) => pattern.test(text)) && patterns[0]?.exec(text);
      if (!first) continue;
      const [start, end] = [Math.max(0, first.index - UNITS_BEFORE), first.index + first[0].length];
      const lead = text.slice(start, first.index);
      const before = start > 0 ? `…${lead.replace(/^\S*\s/, "")}` : lead;
      matches.push({ entry, before, found: first[0], after: text.slice(end, end + UNITS_AFTER) });
    }
    return matches;
  }

  async #textOf({ id, time }: Entry): Promise<string> {
    if (id === this.#currentId) return wordsOf(this.#current);
    if (this.#texts.get(id)?.time !== time) this.#texts.set(id, { time, text: readStored(id) });
    return this.#texts.get(id)!.text;
  }
}

function wordsOf(doc: Document): string {
  return `${titleOf(doc)}\n${doc.text}`.trimStart();
}

function escape(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16)}}`;
}

async function readStored(id: string): Promise<string> {
  const stored = await openReplica(id, WRITER);
  await stored.close();
  const text = wordsOf(stored.doc);
  stored.doc.free();
  return text;
}
