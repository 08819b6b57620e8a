import { PALETTE, pickColor } from "../client/colors.js";
import type { Connection } from "../client/types.js";

/** An author's colour is that of their caret if they are here, and otherwise one that nobody else has yet. */
export function authorColors(connection: Connection | undefined): (author: string) => string {
  const colors = new Map([["", "#6b7280"]]);
  const unusedColor = (author: string) => {
    const used = new Set(colors.values());
    return [pickColor(author), ...PALETTE].find((color) => !used.has(color)) ?? pickColor(author);
  };
  return (author) => {
    const peer = connection?.peers.find(({ name }) => name === author);
    const color = peer?.color ?? colors.get(author) ?? unusedColor(author);
    colors.set(author, color);
    return color;
  };
}
