// Peers' carets, for the editors that can draw them.

import type { Peer } from "../../client/types.js";
import { fromCursors, type Selection } from "./selection.js";

/** The room that a name needs, in pixels. With less above its caret or to the right, it goes elsewhere. */
export const FLAG = { height: 11, width: 80 };

/** One caret for each selection of each peer, kept from one drawing to the next. */
export class Carets<Caret extends { remove(): void }> {
  readonly #create: (peer: Peer) => Caret;
  /** By all that a caret's element is made from. */
  #carets = new Map<string, Caret>();

  constructor(create: (peer: Peer) => Caret) {
    this.#create = create;
  }

  /** Makes the carets that are missing, and removes those left over. */
  match(peers: Peer[]): { peer: Peer; selection: Selection; caret: Caret }[] {
    const unused = this.#carets;
    this.#carets = new Map();
    const matches = peers.flatMap((peer) =>
      peer.selections.map((cursors, index) => {
        const key = `${peer.id} ${index} ${peer.color} ${peer.name}`;
        const caret = unused.get(key) ?? this.#create(peer);
        unused.delete(key);
        this.#carets.set(key, caret);
        return { peer, selection: fromCursors(cursors), caret };
      }),
    );
    for (const caret of unused.values()) caret.remove();
    return matches;
  }
}

/** Six hex digits. Checked here as well, since it goes into a style sheet and the connection may be anyone's. */
export function peerColor({ color }: Peer): string {
  return /^#[\da-f]{6}$/i.test(color) ? color.slice(1).toLowerCase() : "808080";
}

/** A peer's caret, with the name on a flag. */
export function createCaret(page: Document, peer: Peer): HTMLElement {
  const color = peerColor(peer);
  const caret = page.createElement("div");
  caret.className = "varve-caret";
  caret.ariaHidden = "true";
  caret.style.setProperty("--varve-peer", `#${color}`);
  if (peer.name) {
    const flag = caret.appendChild(page.createElement("span"));
    flag.textContent = peer.name;
    flag.style.color = isLight(color) ? "black" : "white";
  }
  return caret;
}

function isLight(color: string): boolean {
  const channel = (index: number) => parseInt(color.slice(index, index + 2), 16);
  return 0.299 * channel(0) + 0.587 * channel(2) + 0.114 * channel(4) > 150;
}
