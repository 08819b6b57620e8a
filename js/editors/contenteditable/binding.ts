import type { Attributes, Document, Json } from "../../api.js";
import { claim, report } from "../shared/binding.js";
import { Cleanup } from "../shared/cleanup.js";
import { hasFocus, NativeHistory } from "../shared/native-history.js";
import { type Direction, SelectionMemory } from "../shared/selection-memory.js";
import { fromCursors, rangeOf, type Selection, toCursors } from "../shared/selection.js";
import { Styles } from "../shared/styles.js";
import { Sync } from "../shared/sync.js";
import { Commands } from "./commands.js";
import { RichTextEditor } from "./editor.js";
import { EDITOR_RULES, openLinkUnder, prepareElement, setEditable } from "./element.js";
import { caretRect, reveal } from "./geometry.js";
import { handleInput, handleKey } from "./input.js";
import { PeerLayer } from "./peers.js";
import { Transfers } from "./transfer.js";
import type { ContentEditableBinding, ContentEditableOptions } from "./types.js";

/** An IME replaces the selection itself, but Chromium can take minutes over one much longer than this. */
const MAX_COMPOSED_OVER = 5000;

export class RichTextBinding implements ContentEditableBinding {
  readonly #doc: Document;
  readonly #element: HTMLElement;
  readonly #options: ContentEditableOptions;
  readonly #cleanup = new Cleanup();
  readonly #memory: SelectionMemory;
  readonly #editor: RichTextEditor;
  readonly #sync: Sync;
  readonly #commands: Commands;
  readonly #history: NativeHistory;
  readonly #redrawPeers: (() => void) | undefined;
  #readOnly = false;
  #isUpdateQueued = false;

  constructor(doc: Document, element: HTMLElement, options: ContentEditableOptions) {
    const cleanup = this.#cleanup;
    const { connection } = options;
    this.#doc = doc;
    this.#element = element;
    this.#options = options;
    cleanup.add(claim(element));
    this.#memory = new SelectionMemory(doc, connection, () => hasFocus(element));
    this.#editor = new RichTextEditor(doc, element, {
      ...options,
      onMutation: () => this.#sync.flush(),
      onSettle: (selection) => this.#settle(selection),
    });
    this.#sync = new Sync(doc, this.#editor, options);
    this.#commands = new Commands(doc, this.#editor, this);

    this.#history = new NativeHistory(
      doc,
      element,
      this.#editor,
      (direction) => this.#travel(direction),
      cleanup,
    );

    const styles = new Styles(element, EDITOR_RULES);
    const wasReadOnly = element.contentEditable === "false";
    for (const part of [this.#memory, this.#editor, this.#sync.stop, styles, prepareElement(element)])
      cleanup.add(part);
    this.readOnly = options.readOnly ?? wasReadOnly;
    this.#redrawPeers = connection && this.#showPeers(connection, styles);
    this.#listen();
    this.#sync.flush();
  }

  get readOnly(): boolean {
    return this.#readOnly || this.#cleanup.isDone;
  }

  set readOnly(readOnly: boolean) {
    this.#readOnly = readOnly;
    if (!this.#cleanup.isDone) setEditable(this.#element, !readOnly);
  }

  get selection(): Selection {
    this.#sync.flush();
    return this.#memory.current[0]!;
  }

  get activeMarks(): Attributes {
    return this.#commands.activeMarks;
  }

  select(anchor: number, head = anchor): void {
    this.#sync.flush();
    this.#editor.wantedSelection = toCursors(this.#doc, { anchor, head });
    this.#editor.pendingMarks.clear();
    this.#sync.flush();
  }

  focus(): void {
    // Focusing can move the DOM's selection, which would pass for the user's doing.
    const wanted = toCursors(this.#doc, this.selection);
    const pending = [...this.#editor.pendingMarks];
    this.#element.focus({ preventScroll: true });
    this.#sync.flush();
    this.#editor.wantedSelection = wanted;
    for (const [key, value] of pending) this.#editor.pendingMarks.set(key, value);
    this.#sync.flush();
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
    // Peers may edit while the user thinks.
    const cursors = toCursors(this.#doc, { anchor: start, head: end });
    const answer = await askForLink(address);
    if (this.#cleanup.isDone) return;
    this.focus();
    if (typeof answer === "string") this.#commands.setLink(rangeOf(fromCursors(cursors)), answer.trim());
  }

  rectAt(offset: number): DOMRect {
    return caretRect(this.#editor.pointAt(this.#doc.getCursor(offset).index));
  }

  undo(): void {
    this.#travel("undo");
  }

  redo(): void {
    this.#travel("redo");
  }

  destroy(): void {
    if (this.#editor.isComposing) this.#endComposition();
    this.#cleanup.run();
  }

  /** @internal */
  afterCommand(): void {
    this.#sync.flush();
    this.#queueUpdate();
    if (!this.#sync.isInStep || !hasFocus(this.#element)) return;
    this.#history.enableMenus();
    this.#sync.flush();
    this.#revealCaret();
  }

  #listen(): void {
    const [element, commands, editor] = [this.#element, this.#commands, this.#editor];
    const transfers = new Transfers(this.#doc, editor, commands);
    const onError = (error: unknown) => report(error, this.#options);
    const on = <Type extends keyof HTMLElementEventMap>(
      type: Type,
      handle: (event: HTMLElementEventMap[Type]) => void,
    ) =>
      this.#cleanup.listen(element, type, (event) => {
        if (event.defaultPrevented || editor.isComposing) return;
        try {
          handle(event);
        } catch (error) {
          onError(error);
        }
      });

    on(
      "keydown",
      (event) => this.readOnly || handleKey(event, commands, () => this.editLink().catch(onError)),
    );
    on("beforeinput", (event) => event.cancelable && handleInput(event, commands, editor));
    on("input", () => this.#sync.flush());
    on("focus", () => this.#memory.record(this.#memory.current));
    on("copy", (event) => transfers.copy(event));
    on("cut", (event) => transfers.cut(event));
    on("paste", (event) => transfers.paste(event));
    on("dragstart", (event) => transfers.startDrag(event));
    on("dragend", () => transfers.endDrag());
    on("drop", (event) => transfers.drop(event));
    on("click", (event) => this.readOnly || openLinkUnder(event));
    on("compositionstart", () => {
      const { range } = commands;
      if (range.end - range.start > MAX_COMPOSED_OVER) commands.replace(range, "");
      editor.isComposing = true;
    });
    this.#cleanup.listen(element, "compositionend", () => this.#endComposition());
    this.#cleanup.listen(
      element.ownerDocument,
      "selectionchange",
      () => hasFocus(element) && this.#sync.flush(),
    );
  }

  /** Returns what asks for them to be drawn again. */
  #showPeers(connection: NonNullable<ContentEditableOptions["connection"]>, styles: Styles): () => void {
    const peers = () => (this.#sync.isInStep ? connection.peers : undefined);
    const layer = new PeerLayer(this.#element, this.#editor, styles, peers);
    this.#cleanup.add(layer);
    this.#cleanup.add(connection.on("peers", layer.queueDraw));
    return layer.queueDraw;
  }

  #endComposition(): void {
    this.#editor.isComposing = false;
    this.#sync.flush({ alone: true });
  }

  #travel(direction: Direction): void {
    this.#sync.flush();
    if (this.readOnly || !this.#sync.isInStep) return;
    const [selection] = this.#memory.travel(direction) ?? [];
    if (selection) this.select(selection.anchor, selection.head);
    this.afterCommand();
  }

  #revealCaret(): void {
    if (this.#sync.isInStep) reveal(this.#editor.pointAt(this.selection.head), this.#element);
  }

  #settle(selection: Selection): void {
    this.#memory.record([selection]);
    this.#redrawPeers?.();
    this.#queueUpdate();
  }

  #queueUpdate(): void {
    const { onUpdate } = this.#options;
    if (!onUpdate || this.#isUpdateQueued) return;
    this.#isUpdateQueued = true;
    queueMicrotask(() => {
      this.#isUpdateQueued = false;
      if (!this.#cleanup.isDone) onUpdate();
    });
  }
}
