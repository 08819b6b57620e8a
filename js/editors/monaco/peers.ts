// Peers' selections as decorations, and their carets as widgets.

import type { editor as monaco } from "monaco-editor";
import type { Peer } from "../../client/types.js";
import { fromCursors, rangeOf } from "../shared/selection.js";
import type { Position, ShownText } from "../shared/shown-text.js";
import { createCaret, FLAG, peerColor, type Styles } from "../shared/styles.js";
import { type Decoration, Decorations } from "./decorations.js";
import { rangeAt } from "./positions.js";

const EXACT: monaco.ContentWidgetPositionPreference.EXACT = 0;

export class PeerDecorations {
  readonly #source: { readonly peers: Peer[] };
  readonly #editor: monaco.ICodeEditor;
  readonly #text: ShownText;
  readonly #styles: Styles;
  readonly #selections: Decorations;
  /** By all that a caret's element is made from. */
  #carets = new Map<string, Caret>();

  constructor(
    source: { readonly peers: Peer[] },
    editor: monaco.ICodeEditor,
    text: ShownText,
    styles: Styles,
  ) {
    this.#source = source;
    this.#editor = editor;
    this.#text = text;
    this.#styles = styles;
    this.#selections = new Decorations(editor, "className");
  }

  draw(peers = this.#source.peers): void {
    const selections: Decoration[] = [];
    const unused = this.#carets;
    this.#carets = new Map();
    for (const peer of peers) {
      for (const [index, selection] of peer.selections.map(fromCursors).entries()) {
        const key = JSON.stringify([peer.id, index, peer.name, peer.color]);
        const caret = unused.get(key) ?? new Caret(this.#editor, peer);
        unused.delete(key);
        this.#carets.set(key, caret);
        caret.moveTo(this.#text.positionAt(selection.head));
        if (selection.anchor === selection.head) continue;
        selections.push({ range: rangeAt(this.#text, rangeOf(selection)), className: this.#classFor(peer) });
      }
    }
    for (const caret of unused.values()) this.#editor.removeContentWidget(caret);
    this.#selections.set(selections);
  }

  dispose(): void {
    this.draw([]);
  }

  #classFor(peer: Peer): string {
    const color = peerColor(peer);
    this.#styles.ensure(`:where(.varve-selection-${color}) { background: #${color}40; }`);
    return `varve-selection varve-selection-${color}`;
  }
}

class Caret implements monaco.IContentWidget {
  static #count = 0;
  readonly #id = `varve.caret.${Caret.#count++}`;
  readonly #editor: monaco.ICodeEditor;
  readonly #element: HTMLElement;
  #position: monaco.IContentWidgetPosition | null = null;

  constructor(editor: monaco.ICodeEditor, peer: Peer) {
    this.#editor = editor;
    this.#element = createCaret(editor.getContainerDomNode().ownerDocument, peer);

    editor.addContentWidget(this);
  }

  moveTo({ line, column }: Position): void {
    const position = { lineNumber: line + 1, column: column + 1 };
    this.#position = { position, preference: [EXACT] };
    const editor = this.#editor;
    const lastRow = editor.getTopForPosition(position.lineNumber, Number.MAX_SAFE_INTEGER);
    this.#element.style.height = `${editor.getBottomForLineNumber(position.lineNumber) - lastRow}px`;
    const top = editor.getTopForPosition(position.lineNumber, position.column) - editor.getScrollTop();
    this.#element.classList.toggle("varve-caret-at-top", top < FLAG.height);
    editor.layoutContentWidget(this);
  }

  afterRender(_: unknown, place?: { left: number } | null): void {
    if (!place) return;
    const room = this.#editor.getLayoutInfo().contentWidth + this.#editor.getScrollLeft() - place.left;
    this.#element.classList.toggle("varve-caret-at-right", room < FLAG.width);
  }

  getId(): string {
    return this.#id;
  }

  getDomNode(): HTMLElement {
    return this.#element;
  }

  getPosition(): monaco.IContentWidgetPosition | null {
    return this.#position;
  }
}
