// Peers' carets and selections. Neither is in the editable DOM, where they would disturb typing: carets are in
// a layer laid over the element, and selections are CSS highlights.

import type { Peer } from "../../../client/types.js";
import { Carets, createCaret, FLAG, peerColor } from "../../shared/carets.js";
import { Cleanup } from "../../shared/cleanup.js";
import { rangeOf, type Selection } from "../../shared/selection.js";
import type { Styles } from "../../shared/styles.js";
import type { RichTextEditor } from "../editor.js";
import { caretRect } from "./geometry.js";

export class PeerLayer {
  readonly #element: HTMLElement;
  readonly #editor: RichTextEditor;
  readonly #styles: Styles;
  readonly #layer: HTMLElement;
  readonly #peers: () => Peer[] | undefined;
  readonly #carets = new Carets((peer) =>
    this.#layer.appendChild(createCaret(this.#layer.ownerDocument, peer)),
  );
  readonly #cleanup = new Cleanup();
  #frame: number | undefined;
  /** Each highlight is for one colour, and is shared with the page's other editors. */
  #highlighted: { name: string; range: StaticRange }[] = [];

  /** `peers` gives undefined while the editor is out of step with the document. */
  constructor(element: HTMLElement, editor: RichTextEditor, styles: Styles, peers: () => Peer[] | undefined) {
    this.#peers = peers;
    this.#element = element;
    this.#editor = editor;
    this.#styles = styles;
    this.#layer = element.ownerDocument.createElement("div");
    this.#layer.className = "varve-peers";
    this.#layer.style.cssText =
      "position: absolute; left: 0; top: 0; width: 100px; height: 100px; overflow: clip; pointer-events: none; margin: 0";

    const resizes = new ResizeObserver(this.queueDraw);
    resizes.observe(element);
    this.#cleanup.add(() => resizes.disconnect());
    for (const target of [element, element.ownerDocument.defaultView!]) {
      this.#cleanup.listen(target, "scroll", this.queueDraw, { capture: true, passive: true });
      this.#cleanup.listen(target, "resize", this.queueDraw);
    }
  }

  /** Measuring needs a layout, so it waits for the frame that needs one anyway. */
  readonly queueDraw = (): void => {
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      const peers = this.#peers();
      if (peers) this.#draw(peers);
    });
  };

  dispose(): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#cleanup.run();
    this.#draw([]);
  }

  /** All measuring comes before any moving, so that it needs one layout. */
  #draw(peers: Peer[]): void {
    this.#clearHighlights();
    const matches = this.#carets.match(peers);
    if (matches.length === 0) return this.#layer.remove();
    if (this.#layer.parentNode !== this.#element.parentNode) this.#element.after(this.#layer);

    const box = this.#element.getBoundingClientRect();
    const rects = matches.map(({ selection }) => caretRect(this.#editor.pointAt(selection.head)));
    const scale = this.#cover(box);
    for (const [index, { peer, selection, caret }] of matches.entries()) {
      const { x, y, height } = rects[index]!;
      caret.classList.toggle("varve-caret-at-top", y - box.y < FLAG.height * scale.y);
      caret.classList.toggle("varve-caret-at-right", box.right - x < FLAG.width * scale.x);
      setPixels(caret, { left: (x - box.x) / scale.x, top: (y - box.y) / scale.y, height: height / scale.y });
      this.#highlight(peer, selection);
    }
  }

  /**
   * Moves the layer by the difference, since its containing block could be any ancestor. Returns the size in the
   * viewport of one of its pixels, which an ancestor's transform or zoom changes.
   */
  #cover({ x, y, width, height }: DOMRect): { x: number; y: number } {
    const present = this.#layer.getBoundingClientRect();
    const { style } = this.#layer;
    const scale = {
      x: present.width / parseFloat(style.width) || 1,
      y: present.height / parseFloat(style.height) || 1,
    };
    setPixels(this.#layer, {
      left: parseFloat(style.left) + (x - present.x) / scale.x,
      top: parseFloat(style.top) + (y - present.y) / scale.y,
      width: Math.max(1, width / scale.x),
      height: Math.max(1, height / scale.y),
    });
    return scale;
  }

  #highlight(peer: Peer, selection: Selection): void {
    const { start, end } = rangeOf(selection);
    if (start === end || !this.#registry) return;
    const [from, to] = [this.#editor.pointAt(start), this.#editor.pointAt(end)];
    const range = new StaticRange({
      startContainer: from.node,
      startOffset: from.offset,
      endContainer: to.node,
      endOffset: to.offset,
    });
    const color = peerColor(peer);
    const name = `varve-selection-${color}`;
    this.#styles.ensure(`::highlight(${name}) { background-color: #${color}40; }`);
    this.#registry.set(name, (this.#registry.get(name) ?? new Highlight()).add(range));
    this.#highlighted.push({ name, range });
  }

  #clearHighlights(): void {
    for (const { name, range } of this.#highlighted.splice(0)) {
      const highlight = this.#registry?.get(name);
      highlight?.delete(range);
      if (highlight?.size === 0) this.#registry?.delete(name);
    }
  }

  get #registry(): HighlightRegistry | undefined {
    return this.#element.ownerDocument.defaultView?.CSS.highlights;
  }
}

/** In whole pixels, and only what differs, so that what has not moved costs no layout. */
function setPixels({ style }: HTMLElement, lengths: Record<string, number>): void {
  for (const [name, length] of Object.entries(lengths)) {
    const value = `${Math.round(length)}px`;
    if (style.getPropertyValue(name) !== value) style.setProperty(name, value);
  }
}
