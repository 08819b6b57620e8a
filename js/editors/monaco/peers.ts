// Peers' selections as decorations, and their carets as widgets.

import type { editor as monaco } from "monaco-editor";
import type { Peer } from "../../client/types.js";
import { Carets, createCaret, FLAG, peerColor } from "../shared/carets.js";
import { rangeOf } from "../shared/selection.js";
import type { Position, ShownText } from "../shared/shown-text.js";
import type { Styles } from "../shared/styles.js";
import { type Decoration, Decorations } from "./decorations.js";
import { rangeAt } from "./positions.js";

const EXACT: monaco.ContentWidgetPositionPreference.EXACT = 0;

export class PeerDecorations {
  readonly #source: { readonly peers: Peer[] };
  readonly #text: ShownText;
  readonly #styles: Styles;
  readonly #selections: Decorations;
  readonly #carets: Carets<Caret>;

  constructor(
    source: { readonly peers: Peer[] },
    editor: monaco.ICodeEditor,
    text: ShownText,
    styles: Styles,
  ) {
    this.#source = source;
    this.#carets = new Carets((peer) => new Caret(editor, peer));
    this.#text = text;
    this.#styles = styles;
    this.#selections = new Decorations(editor, "className");
  }

  draw(peers = this.#source.peers): void {
    const selections: Decoration[] = [];
    for (const { peer, selection, caret } of this.#carets.match(peers)) {
      caret.moveTo(this.#text.positionAt(selection.head));
      if (selection.anchor === selection.head) continue;
      selections.push({ range: rangeAt(this.#text, rangeOf(selection)), className: this.#classFor(peer) });
    }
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
    const editor = this.#editor;
    const position = { lineNumber: line + 1, column: column + 1 };
    const top = editor.getTopForPosition(position.lineNumber, position.column) - editor.getScrollTop();
    this.#element.classList.toggle("varve-caret-at-top", top < FLAG.height);
    const present = this.#position?.position;
    if (present?.lineNumber === position.lineNumber && present.column === position.column) return;

    this.#position = { position, preference: [EXACT] };
    const lastRow = editor.getTopForPosition(position.lineNumber, Number.MAX_SAFE_INTEGER);
    this.#element.style.height = `${editor.getBottomForLineNumber(position.lineNumber) - lastRow}px`;
    editor.layoutContentWidget(this);
  }

  remove(): void {
    this.#editor.removeContentWidget(this);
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
