// The clipboard, and drag and drop.

import type { Cursor, Document, TextRange } from "../../../api.js";
import { isPlain } from "../../../blocks/shapes.js";
import type { Selection as CursorSelection } from "../../../client/types.js";
import { fromDOM } from "../../../html/from-dom.js";
import { toHTML } from "../../../html/to-html.js";
import { caretAt, fromCursors, rangeOf, toCursors } from "../../shared/selection.js";
import type { Commands } from "../editing/commands.js";
import { type Content, type Fragment, textOf } from "../editing/content.js";
import { addressOf } from "../editing/shortcuts.js";
import type { RichTextEditor } from "../editor.js";
import type { ContentEditableOptions } from "../types.js";
import type { Point } from "../view/dom-text.js";
import { copyBlocks, fragmentOf, plainTextOf } from "./fragments.js";
import { fromHTML } from "./flat-html.js";
import { markdownIn } from "./markdown.js";
import { parseHTML } from "./parse-html.js";
import type { Picture, Pictures } from "./pictures.js";

/** Either content, with the files of the pictures that were in it as data, or only pictures. */
type Incoming = { content: Content | Fragment; files?: File[] } | { pictures: Picture[] };

interface Host {
  /** Only where blocks are edited. */
  pictures: Pictures | undefined;
  fromMarkdown: ContentEditableOptions["fromMarkdown"];
  onError(error: unknown): void;
}

export class Transfers {
  /** Whether Shift was down with the last key, which asks for a paste to be left as plain text. */
  isPlainAsked = false;
  readonly #doc: Document;
  readonly #editor: RichTextEditor;
  readonly #commands: Commands;
  readonly #host: Host;
  /** What is being dragged from here. Peers may edit meanwhile. */
  #dragged: CursorSelection | undefined;
  /** What has been dropped from elsewhere, while the browser takes it out of its source. */
  #dropped: { at: Cursor; incoming: Incoming } | undefined;

  constructor(doc: Document, editor: RichTextEditor, commands: Commands, host: Host) {
    this.#doc = doc;
    this.#editor = editor;
    this.#commands = commands;
    this.#host = host;
  }

  copy(event: ClipboardEvent): void {
    if (this.#writeSelection(event.clipboardData)) event.preventDefault();
  }

  cut(event: ClipboardEvent): void {
    this.copy(event);
    if (event.defaultPrevented) this.#commands.replace(this.#commands.range, "");
  }

  paste(transfer: DataTransfer, range: TextRange): void {
    const mayFormat = !this.isPlainAsked && this.#editor.shapeAt(range.start).type !== "codeBlock";
    const link = mayFormat && this.#linkFor(transfer, range);
    if (link) return this.#commands.setLink(range, link);
    const incoming = this.#read(transfer, range.start);
    if (!incoming) return;
    const isText = "content" in incoming && typeof incoming.content === "string";
    const markdown = isText && mayFormat && markdownIn(transfer, this.#host.fromMarkdown);
    if (markdown) this.#commands.pasteAndFormat(range, incoming.content, markdown);
    else this.#put(incoming, range, (content) => this.#commands.revise(range, content));
  }

  startDrag(event: DragEvent): void {
    const { start, end } = this.#commands.range;
    if (this.#writeSelection(event.dataTransfer))
      this.#dragged = toCursors(this.#doc, { anchor: start, head: end });
  }

  endDrag(): void {
    this.#dragged = undefined;
  }

  /** Not every browser lets files be dropped on editable text unless it is told to. */
  dragOver(event: DragEvent): void {
    if (this.#host.pictures && !this.#dragged && event.dataTransfer?.types.includes("Files"))
      event.preventDefault();
  }

  drop(event: DragEvent): void {
    const element = event.currentTarget as HTMLElement;
    const point = pointUnder(event, element);
    const offset = point && this.#editor.offsetOf(point);
    this.#dropped = undefined;
    if (offset === undefined) return event.preventDefault();
    const source = this.#dragged && rangeOf(fromCursors(this.#dragged));
    const incoming = source
      ? { content: fragmentOf(copyBlocks(this.#doc, source)) }
      : this.#read(event.dataTransfer!, offset);
    // Only the browser can take the text out of another field, and it does so only if the drop goes ahead.
    if (incoming && "content" in incoming && !source && event.isTrusted) {
      this.#dropped = { at: this.#doc.getCursor(offset), incoming };
      return;
    }
    event.preventDefault();
    if (incoming) this.#dropAt(element, offset, incoming, event.ctrlKey || event.altKey ? undefined : source);
  }

  /** Inserts what was dropped from elsewhere, when the browser is about to. */
  finishDrop(event: InputEvent): void {
    const dropped = this.#dropped;
    if (event.inputType !== "insertFromDrop" || !dropped) return;
    this.#dropped = undefined;
    event.preventDefault();
    this.#dropAt(event.currentTarget as HTMLElement, dropped.at.index, dropped.incoming);
  }

  #dropAt(element: HTMLElement, offset: number, incoming: Incoming, source?: TextRange): void {
    element.focus({ preventScroll: true });
    // The caret waits where the pictures will be.
    if ("pictures" in incoming) this.#commands.change(() => caretAt(offset));
    this.#put(incoming, { start: offset, end: offset }, (content) =>
      this.#commands.drop(offset, content, source),
    );
  }

  #put(incoming: Incoming, range: TextRange, write: (content: Content | Fragment) => void): void {
    const { pictures, onError } = this.#host;
    if ("pictures" in incoming) pictures!.insert(range, incoming.pictures).catch(onError);
    else if (!incoming.files?.length) write(incoming.content);
    else pictures!.insertAmong(range, incoming.files, () => write(incoming.content)).catch(onError);
  }

  /** The address to give the selected words, if that is all that is pasted. One over another address replaces it. */
  #linkFor(transfer: DataTransfer, { start, end }: TextRange): string | undefined {
    const link = addressOf(transfer.getData("text/plain").trim());
    const selected = link ? this.#doc.slice(start, end) : "";
    return selected.trim() && !/[\r\n]/.test(selected) && !addressOf(selected.trim()) ? link : undefined;
  }

  /** Undefined if it holds nothing that the editor takes. */
  #read(transfer: DataTransfer, offset: number): Incoming | undefined {
    const { pictures } = this.#host;
    const text = transfer.getData("text/plain");
    // A code editor's HTML holds only its syntax colours.
    const html = transfer.types.includes("vscode-editor-data") ? "" : transfer.getData("text/html");
    if (!pictures) {
      const delta = html ? fromHTML(html) : [];
      return delta.length > 0 || text ? { content: delta.length > 0 ? delta : text } : undefined;
    }
    if (text && this.#editor.shapeAt(offset).type === "codeBlock") return { content: text };

    const page = parseHTML(html);
    const files = pictures.extractFiles(page);
    const fragment = fragmentOf(fromDOM(page));
    const htmlText = textOf(fragment.content);
    // Word adds a picture of the text that it copies, and a browser the HTML of the picture that it copies.
    const attached = /[^\s\uFFFC]/.test(htmlText) && text ? [] : pictures.filesOf(transfer);
    if (attached.length > 0) return { pictures: attached };
    if (htmlText || !fragment.shapes.every(isPlain)) return { content: fragment, files };
    const link = addressOf(text);
    return text ? { content: link ? [{ insert: text, attributes: { link } }] : text } : undefined;
  }

  /** False if nothing is selected. */
  #writeSelection(transfer: DataTransfer | null): boolean {
    const { range } = this.#commands;
    if (range.start === range.end || !transfer) return false;
    const blocks = copyBlocks(this.#doc, range);
    transfer.setData("text/plain", plainTextOf(this.#doc, blocks));
    transfer.setData("text/html", toHTML(blocks));
    return true;
  }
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
