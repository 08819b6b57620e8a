// The clipboard, and drag and drop.

import type { Cursor, Document } from "../../api.js";
import type { Selection as CursorSelection } from "../../client/types.js";
import { fromCursors, rangeOf, toCursors } from "../shared/selection.js";
import type { Commands } from "./commands.js";
import type { Content } from "./content.js";
import type { Point } from "./dom-text.js";
import type { RichTextEditor } from "./editor.js";
import { fromHTML } from "./from-html.js";
import { toHTML } from "./to-html.js";

export class Transfers {
  readonly #doc: Document;
  readonly #editor: RichTextEditor;
  readonly #commands: Commands;
  /** What is being dragged from here. Peers may edit meanwhile. */
  #dragged: CursorSelection | undefined;
  /** What has been dropped from elsewhere, while the browser takes it out of its source. */
  #dropped: { at: Cursor; content: Content } | undefined;

  constructor(doc: Document, editor: RichTextEditor, commands: Commands) {
    this.#doc = doc;
    this.#editor = editor;
    this.#commands = commands;
  }

  copy(event: ClipboardEvent): void {
    if (this.#writeSelection(event.clipboardData)) event.preventDefault();
  }

  cut(event: ClipboardEvent): void {
    this.copy(event);
    if (event.defaultPrevented) this.#commands.replace(this.#commands.range, "");
  }

  paste(event: ClipboardEvent): void {
    event.preventDefault();
    const content = event.clipboardData && readTransfer(event.clipboardData);
    if (content) this.#commands.revise(this.#commands.range, content);
  }

  startDrag(event: DragEvent): void {
    const { start, end } = this.#commands.range;
    if (this.#writeSelection(event.dataTransfer))
      this.#dragged = toCursors(this.#doc, { anchor: start, head: end });
  }

  endDrag(): void {
    this.#dragged = undefined;
  }

  drop(event: DragEvent): void {
    const element = event.currentTarget as HTMLElement;
    const point = pointUnder(event, element);
    const offset = point && this.#editor.offsetOf(point);
    const source = this.#dragged && rangeOf(fromCursors(this.#dragged));
    const content = source ? this.#doc.toDelta(source.start, source.end) : readTransfer(event.dataTransfer!);
    this.#dropped = undefined;
    if (offset === undefined || !content) return event.preventDefault();
    // Only the browser can take the text out of another field, and it does so only if the drop goes ahead.
    if (!source && event.isTrusted) {
      this.#dropped = { at: this.#doc.getCursor(offset), content };
      return;
    }
    event.preventDefault();
    element.focus({ preventScroll: true });
    this.#commands.drop(offset, content, event.ctrlKey || event.altKey ? undefined : source);
  }

  /** Inserts what was dropped from elsewhere, when the browser is about to. */
  finishDrop(event: InputEvent): void {
    const dropped = this.#dropped;
    if (event.inputType !== "insertFromDrop" || !dropped) return;
    this.#dropped = undefined;
    event.preventDefault();
    (event.currentTarget as HTMLElement).focus({ preventScroll: true });
    this.#commands.drop(dropped.at.index, dropped.content);
  }

  /** False if nothing is selected. */
  #writeSelection(transfer: DataTransfer | null): boolean {
    const { start, end } = this.#commands.range;
    if (start === end || !transfer) return false;
    transfer.setData("text/plain", this.#doc.slice(start, end));
    transfer.setData("text/html", toHTML(this.#doc.toDelta(start, end)));
    return true;
  }
}

/** Undefined if it holds no text, as with a picture. */
export function readTransfer(transfer: DataTransfer): Content | undefined {
  // A code editor's HTML holds only its syntax colours.
  const html = transfer.types.includes("vscode-editor-data") ? "" : transfer.getData("text/html");
  const delta = html ? fromHTML(html) : [];
  return delta.length > 0 ? delta : transfer.getData("text/plain") || undefined;
}

function pointUnder({ clientX, clientY }: MouseEvent, element: HTMLElement): Point | undefined {
  const page = element.ownerDocument;
  const root = element.getRootNode();
  const shadowRoots = "host" in root ? [root as ShadowRoot] : [];
  const position = page.caretPositionFromPoint?.(clientX, clientY, { shadowRoots });
  if (position) return { node: position.offsetNode, offset: position.offset };
  // For browsers that have only the older call.
  const range = page.caretRangeFromPoint?.(clientX, clientY);
  return range ? { node: range.startContainer, offset: range.startOffset } : undefined;
}
