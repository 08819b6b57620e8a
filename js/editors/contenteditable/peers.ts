// Peers' carets and selections. Neither is in the editable DOM, where they would disturb typing: carets are in
// a layer laid over the element, and selections are CSS highlights.

import type { Peer } from "../../client/types.js";
import { Cleanup } from "../shared/cleanup.js";
import { fromCursors, rangeOf, type Selection } from "../shared/selection.js";
import { createCaret, FLAG, peerColor, type Styles } from "../shared/styles.js";
import type { RichTextEditor } from "./editor.js";
import { caretRect } from "./geometry.js";

export class PeerLayer {
  readonly #element: HTMLElement;
  readonly #editor: RichTextEditor;
  readonly #styles: Styles;
  readonly #layer: HTMLElement;
  readonly #peers: () => Peer[] | undefined;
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
    this.#layer.style.cssText = "position: absolute; overflow: clip; pointer-events: none; margin: 0";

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

  #draw(peers: Peer[]): void {
    this.#clearHighlights();
    const selections = peers.flatMap((peer) =>
      peer.selections.map((cursors) => ({ peer, ...fromCursors(cursors) })),
    );
    if (selections.length === 0) return this.#layer.remove();
    if (!this.#layer.isConnected) this.#element.after(this.#layer);

    const box = this.#element.getBoundingClientRect();
    const carets = selections.map(({ peer, head }) => this.#createCaret(peer, head, box));
    this.#cover(box);
    this.#layer.replaceChildren(...carets);
    for (const selection of selections) this.#highlight(selection.peer, selection);
  }

  /** By the difference, since the layer's containing block could be any ancestor. */
  #cover(box: DOMRect): void {
    const { x, y } = this.#layer.getBoundingClientRect();
    const { left, top } = getComputedStyle(this.#layer);
    Object.assign(this.#layer.style, {
      left: `${parseFloat(left) + box.x - x}px`,
      top: `${parseFloat(top) + box.y - y}px`,
      width: `${box.width}px`,
      height: `${box.height}px`,
    });
  }

  #createCaret(peer: Peer, offset: number, box: DOMRect): HTMLElement {
    const { x, y, height } = caretRect(this.#editor.pointAt(offset));
    const caret = createCaret(this.#element.ownerDocument, peer);
    caret.classList.toggle("varve-caret-at-top", y - box.y < FLAG.height);
    caret.classList.toggle("varve-caret-at-right", box.right - x < FLAG.width);
    Object.assign(caret.style, {
      position: "absolute",
      left: `${x - box.x}px`,
      top: `${y - box.y}px`,
      height: `${height}px`,
    });
    return caret;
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
