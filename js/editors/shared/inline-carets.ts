// Peers' selections, for the editors that draw them as decorations in the text.

import type { Peer } from "../../client/types.js";
import type { BindingOptions } from "./binding.js";
import { createCaret, peerColor } from "./carets.js";
import { fromCursors, type Selection } from "./selection.js";

export const INLINE_CARET_RULES = `
  :where(.varve-caret-anchor) { position: relative; }
  :where(.varve-caret-anchor > .varve-caret) { top: 0; bottom: 0; left: 0; }
  :where(.varve-selected-node) { outline: 2px solid var(--varve-peer); outline-offset: 1px; }`;

export interface PeerSelection extends Selection {
  /** Equal for two whose carets look alike. */
  key: string;
  /** For the element around the selected text. */
  attributes: { class: string; style: string };
  /** For a picture or a rule that is selected by itself. */
  outline: { class: string; style: string };
  /** With `isAtTop`, the name goes below the caret, where the editor's edge does not cut it off. */
  createCaret(page: Document, isAtTop: boolean): HTMLElement;
}

export function peerSelections({ connection }: BindingOptions): PeerSelection[] {
  return (connection?.peers ?? []).flatMap((peer) =>
    peer.selections.map((cursors) => ({
      ...fromCursors(cursors),
      key: `${peer.id} ${peer.color} ${peer.name}`,
      attributes: { class: "varve-selection", style: `background-color: #${peerColor(peer)}40` },
      outline: { class: "varve-selected-node", style: `--varve-peer: #${peerColor(peer)}` },
      createCaret: (page, isAtTop) => inlineCaret(page, peer, isAtTop),
    })),
  );
}

function inlineCaret(page: Document, peer: Peer, isAtTop: boolean): HTMLElement {
  const anchor = page.createElement("span");
  anchor.className = "varve-caret-anchor";
  anchor.appendChild(createCaret(page, peer)).classList.toggle("varve-caret-at-top", isAtTop);
  return anchor;
}
