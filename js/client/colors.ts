// The colours of people who have not chosen one, for their carets, their suggestions and their changes in the history.

import type { Document } from "../api.js";
import type { Connection } from "./types.js";

/** Each shows white text clearly. */
const PALETTE = ["#c2410c", "#0f766e", "#7e22ce", "#1d4ed8", "#be185d", "#4d7c0f", "#a16207", "#0e7490"];

/** The same for one name on every device. */
export function pickColor(seed: string): string {
  let hash = 0;
  for (let index = 0; index < seed.length; index++) hash = (hash * 31 + seed.charCodeAt(index)) % 65_521;
  return PALETTE[hash % PALETTE.length] as string;
}

const chosen = new WeakMap<Document, Map<string, string>>();

/**
 * An author's colour is that of their caret if they are here, and otherwise one that nobody else has yet. All the
 * editors and panels of one document agree on it.
 */
export function colorOf(author: string, doc: Document, connection?: Pick<Connection, "peers">): string {
  const colors = chosen.get(doc) ?? chosen.set(doc, new Map([["", "#6b7280"]])).get(doc)!;
  const unusedColor = () => {
    const used = new Set(colors.values());
    return [pickColor(author), ...PALETTE].find((color) => !used.has(color)) ?? pickColor(author);
  };
  const color =
    connection?.peers.find(({ name }) => name === author)?.color ?? colors.get(author) ?? unusedColor();
  colors.set(author, color);
  return color;
}
