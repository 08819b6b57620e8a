import type { Attributes, Document, Json } from "../../api.js";
import { report } from "../shared/binding.js";
import { FieldBinding } from "../shared/field-binding.js";
import { hasFocus } from "../shared/focus.js";
import { fromCursors, rangeOf, type Selection, toCursors } from "../shared/selection.js";
import { Styles } from "../shared/styles.js";
import { Commands } from "./commands.js";
import { RichTextEditor } from "./editor.js";
import { EDITOR_RULES, openLinkUnder, prepareElement, setEditable } from "./element.js";
import { caretRect, reveal } from "./geometry.js";
import { handleInput, handleKey, repeatInput } from "./input.js";
import { PeerLayer } from "./peers.js";
import { Transfers } from "./transfer.js";
import type { ContentEditableBinding, ContentEditableOptions } from "./types.js";

/** An IME replaces the selection itself, but Chromium can take minutes over one much longer than this. */
const MAX_COMPOSED_OVER = 5000;

export class RichTextBinding extends FieldBinding<RichTextEditor> implements ContentEditableBinding {
  readonly #doc: Document;
  readonly #element: HTMLElement;
  readonly #options: ContentEditableOptions;
  readonly #commands: Commands;
  readonly #styles: Styles;
  readonly #redrawPeers: (() => void) | undefined;
  #readOnly = false;
  #isUpdateQueued = false;

  constructor(doc: Document, element: HTMLElement, options: ContentEditableOptions) {
    const host = {
      ...options,
      onTampering: () => this.sync.flush(),
      onSpoiledInput: (event: Event) =>
        queueMicrotask(() => this.#guard(() => repeatInput(event, this.#commands))),
      onSettle: (selection: Selection) => this.#settle(selection),
    };
    super(doc, element, options, () => new RichTextEditor(doc, element, host));
    this.#doc = doc;
    this.#element = element;
    this.#options = options;
    this.#commands = new Commands(doc, this.editor, this);

    const { connection } = options;
    const styles = (this.#styles = new Styles(element, EDITOR_RULES));
    const wasReadOnly = element.contentEditable === "false";
    for (const part of [this.editor, styles, prepareElement(element)]) this.cleanup.add(part);
    this.readOnly = options.readOnly ?? wasReadOnly;
    this.#redrawPeers = connection && this.#showPeers(connection, styles);
    this.#listen();
    this.sync.flush();
  }

  get readOnly(): boolean {
    return this.#readOnly || this.cleanup.isDone;
  }

  set readOnly(readOnly: boolean) {
    this.#readOnly = readOnly;
    if (!this.cleanup.isDone) setEditable(this.#element, !readOnly);
  }

  get selection(): Selection {
    this.sync.flush();
    return this.memory.current[0]!;
  }

  get activeMarks(): Attributes {
    return this.#commands.activeMarks;
  }

  select(anchor: number, head = anchor): void {
    this.sync.flush();
    this.editor.wantedSelection = toCursors(this.#doc, { anchor, head });
    this.editor.pendingMarks.clear();
    this.sync.flush();
  }

  focus(): void {
    // Focusing can move the DOM's selection, which would pass for the user's doing.
    const wanted = toCursors(this.#doc, this.selection);
    const pending = [...this.editor.pendingMarks];
    this.#element.focus({ preventScroll: true });
    this.sync.flush();
    this.editor.wantedSelection = wanted;
    for (const [key, value] of pending) this.editor.pendingMarks.set(key, value);
    this.sync.flush();
    this.#revealCaret();
  }

  setMark(key: string, value: Json): void {
    this.#commands.setMark(key, value);
  }

  toggleMark(key: string): void {
    this.#commands.toggleMark(key);
  }

  async editLink(): Promise<void> {
    if (this.readOnly) return;
    const { askForLink = (current) => prompt("Link address", current) } = this.#options;
    const { start, end, address } = this.#commands.findLink();
    // Peers may edit while the user thinks, and a dialog that closes puts the caret at the start.
    const cursors = toCursors(this.#doc, { anchor: start, head: end });
    const selection = toCursors(this.#doc, this.selection);
    const answer = await askForLink(address);
    if (this.cleanup.isDone) return;
    this.select(selection.anchor.index, selection.head.index);
    this.focus();
    if (typeof answer === "string") this.#commands.setLink(rangeOf(fromCursors(cursors)), answer.trim());
  }

  rectAt(offset: number): DOMRect {
    return caretRect(this.editor.pointAt(this.#doc.getCursor(offset).index));
  }

  afterCommand(): void {
    this.sync.flush();
    this.#queueUpdate();
    if (!this.sync.isInStep || !hasFocus(this.#element)) return;
    this.history.enableMenus();
    this.sync.flush();
    this.#revealCaret();
  }

  protected arriveAt(selection: Selection | undefined): void {
    if (selection) this.select(selection.anchor, selection.head);
    this.afterCommand();
  }

  protected override startComposition(): void {
    const { range } = this.#commands;
    if (range.end - range.start > MAX_COMPOSED_OVER) this.#commands.replace(range, "");
    super.startComposition();
  }

  protected override takeInput(event: Event): void {
    this.editor.noteInput();
    super.takeInput(event);
  }

  #guard(action: () => void): void {
    try {
      action();
    } catch (error) {
      report(error, this.#options);
    }
  }

  #listen(): void {
    const [element, commands, editor] = [this.#element, this.#commands, this.editor];
    const transfers = new Transfers(this.#doc, editor, commands);
    const onError = (error: unknown) => report(error, this.#options);
    const on = <Type extends keyof HTMLElementEventMap>(
      type: Type,
      handle: (event: HTMLElementEventMap[Type]) => void,
    ) =>
      this.cleanup.listen(element, type, (event) => {
        if (!event.defaultPrevented && !editor.input.isComposing) this.#guard(() => handle(event));
      });

    const editLink = () => this.editLink().catch(onError);
    on("keydown", (event) => this.readOnly || handleKey(event, commands, editLink));
    on("beforeinput", (event) => transfers.finishDrop(event));
    on("beforeinput", (event) => event.cancelable && handleInput(event, commands, editor));
    on("focus", () => {
      this.#styles.follow();
      this.memory.record(this.memory.current);
    });
    on("copy", (event) => transfers.copy(event));
    on("cut", (event) => transfers.cut(event));
    on("paste", (event) => transfers.paste(event));
    on("dragstart", (event) => transfers.startDrag(event));
    on("dragend", () => transfers.endDrag());
    on("drop", (event) => transfers.drop(event));
    on("click", (event) => this.readOnly || openLinkUnder(event));
    const followSelection = () => editor.hasSelectionMoved && this.sync.flush();
    this.cleanup.listen(element.ownerDocument, "selectionchange", followSelection);
  }

  /** Returns what asks for them to be drawn again. */
  #showPeers(connection: NonNullable<ContentEditableOptions["connection"]>, styles: Styles): () => void {
    const peers = () => (this.sync.isInStep ? connection.peers : undefined);
    const layer = new PeerLayer(this.#element, this.editor, styles, peers);
    this.cleanup.add(layer);
    this.cleanup.add(connection.on("peers", layer.queueDraw));
    return layer.queueDraw;
  }

  #revealCaret(): void {
    if (this.sync.isInStep) reveal(this.editor.pointAt(this.selection.head), this.#element);
  }

  #settle(selection: Selection): void {
    this.#styles.follow();
    this.memory.record([selection]);
    this.#redrawPeers?.();
    this.#queueUpdate();
  }

  #queueUpdate(): void {
    const { onUpdate } = this.#options;
    if (!onUpdate || this.#isUpdateQueued) return;
    this.#isUpdateQueued = true;
    queueMicrotask(() => {
      this.#isUpdateQueued = false;
      if (!this.cleanup.isDone) onUpdate();
    });
  }
}
