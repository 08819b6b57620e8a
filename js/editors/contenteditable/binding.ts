import type { Attributes, BlockFields, Document, Json } from "../../api.js";
import { lineAt } from "../../document/blocks/walk.js";
import { checkString } from "../../values/arguments.js";
import { checkAttributes } from "../../values/json.js";
import { invalidArgument, report } from "../shared/binding.js";
import { FieldBinding } from "../shared/field-binding.js";
import { hasFocus } from "../shared/focus.js";
import { fromCursors, rangeOf, type Selection, toCursors } from "../shared/selection.js";
import { Styles } from "../shared/styles.js";
import { selectionAfterArrow } from "./arrows.js";
import { BlockCommands, hasBlock } from "./editing/block-commands.js";
import { BlockKeys } from "./editing/block-keys.js";
import { Commands } from "./editing/commands.js";
import { Input } from "./editing/input.js";
import { Shortcuts } from "./editing/shortcuts.js";
import { RichTextEditor } from "./editor.js";
import { prepareElement, setEditable } from "./element.js";
import { followPointer } from "./pointer.js";
import { imageEmbed, Pictures } from "./transfer/pictures.js";
import { Transfers } from "./transfer/transfer.js";
import type { ActiveBlock, ContentEditableBinding, ContentEditableOptions } from "./types.js";
import { caretRect, reveal } from "./view/geometry.js";
import { PeerLayer } from "./view/peers.js";
import { EDITOR_RULES } from "./view/rules.js";

export class RichTextBinding extends FieldBinding<RichTextEditor> implements ContentEditableBinding {
  readonly editsBlocks: boolean;
  readonly #doc: Document;
  readonly #element: HTMLElement;
  readonly #options: ContentEditableOptions;
  readonly #commands: Commands;
  readonly #blocks: BlockCommands;
  readonly #pictures: Pictures;
  readonly #transfers: Transfers;
  readonly #input: Input;
  readonly #styles: Styles;
  readonly #redrawPeers: (() => void) | undefined;
  #readOnly = false;
  #isUpdateQueued = false;

  constructor(doc: Document, element: HTMLElement, options: ContentEditableOptions) {
    const host = {
      ...options,
      allowImage: (src: string) =>
        this.#guard(() => options.allowImage?.(src) ?? !options.allowImage) ?? false,
      allowLink: (href: string) => this.#guard(() => options.allowLink?.(href)) ?? false,
      onTampering: () => this.sync.flush(),
      onSpoiledInput: (event: Event) => queueMicrotask(() => this.#guard(() => this.#input.repeat(event))),
      onSettle: (selection: Selection) => this.#settle(selection),
    };
    super(doc, element, options, () => new RichTextEditor(doc, element, host));
    this.#doc = doc;
    this.#element = element;
    this.#options = options;
    this.editsBlocks = Boolean(options.blocks);
    const commands = (this.#commands = new Commands(doc, this.editor, this, this.sync.suggester));
    this.#blocks = new BlockCommands(doc, commands);
    this.#pictures = new Pictures(doc, commands, options.storeImage);
    const onError = (error: unknown) => report(error, options);
    const pictures = this.editsBlocks ? this.#pictures : undefined;
    this.#transfers = new Transfers(doc, this.editor, commands, {
      pictures,
      fromMarkdown: pictures && options.fromMarkdown,
      onError,
    });
    this.#input = new Input(this.editor, commands, {
      editLink: () => void this.editLink().catch(onError),
      paste: (transfer, range) => this.#transfers.paste(transfer, range),
      blocks: this.editsBlocks
        ? { keys: new BlockKeys(doc, commands, this.#blocks), shortcuts: new Shortcuts(doc, commands) }
        : undefined,
    });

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

  get activeMarks(): Attributes {
    return this.#commands.activeMarks;
  }

  get activeBlock(): ActiveBlock {
    const { type, attributes, parents } = lineAt(this.#doc, this.#commands.range.start);
    return { type, attributes, parents };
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

  isBlockActive(type: string, attributes?: Attributes): boolean {
    return hasBlock(this.activeBlock, type, attributes);
  }

  setBlock(block: string | BlockFields, attributes: Attributes = {}): void {
    if (typeof block === "object" && block) return this.#needBlocks("setBlock").setFields(block);
    this.#needBlocks("setBlock").set(checkString("type", block), checkAttributes(attributes) as Attributes);
  }

  toggleBlock(type: string, attributes: Attributes = {}): void {
    this.#needBlocks("toggleBlock").toggle(
      checkString("type", type),
      checkAttributes(attributes) as Attributes,
    );
  }

  indent(): boolean {
    return this.#needBlocks("indent").indent();
  }

  outdent(): boolean {
    return this.#needBlocks("outdent").outdent();
  }

  async insertImage(source: File | string, alt = ""): Promise<void> {
    this.#needBlocks("insertImage");
    const { range } = this.#commands;
    if (source instanceof Blob) await this.#pictures.insert(range, [{ file: source, attributes: { alt } }]);
    else this.#commands.replace(range, [{ insert: imageEmbed(source, { alt }) }]);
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
    this.#guard(() => this.#input.beforeComposition());
    super.startComposition();
  }

  protected override takeInput(event: Event): void {
    this.editor.noteInput();
    super.takeInput(event);
    if (this.sync.isInStep) this.#guard(() => this.#input.afterInput(event));
  }

  #needBlocks(member: string): BlockCommands {
    if (!this.editsBlocks) throw invalidArgument(`${member} needs the option { blocks: true }`);
    return this.#blocks;
  }

  #guard<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      // Flushing reports a fatal error, once.
      return void (this.#doc.failure ? this.sync.flush() : report(error, this.#options));
    }
  }

  #listen(): void {
    const [element, commands, editor] = [this.#element, this.#commands, this.editor];
    const [input, transfers] = [this.#input, this.#transfers];
    const on = <Type extends keyof HTMLElementEventMap>(
      type: Type,
      handle: (event: HTMLElementEventMap[Type]) => void,
    ) =>
      this.cleanup.listen(element, type, (event) => {
        if (!event.defaultPrevented && !editor.input.isComposing) this.#guard(() => handle(event));
      });

    on("keydown", (event) => {
      const [caret] = this.sync.suggester.beforeKey(event, () => [this.selection]) ?? [];
      if (caret) this.select(caret.head);
    });
    on("keydown", (event) => this.readOnly || input.keyDown(event));
    on("keydown", (event) => this.#moveCaret(event));
    // Shift+Insert is an ordinary paste.
    on("keydown", ({ shiftKey, key }) => (transfers.isPlainAsked = shiftKey && key !== "Insert"));
    on("keyup", () => (transfers.isPlainAsked = false));
    on("beforeinput", (event) => transfers.finishDrop(event));
    on("beforeinput", (event) => event.cancelable && input.beforeInput(event));
    on("compositionend", (event) => input.afterInput(event));
    on("focus", () => {
      this.#styles.follow();
      this.memory.record(this.memory.current);
    });
    on("copy", (event) => transfers.copy(event));
    on("cut", (event) => transfers.cut(event));
    on("paste", (event) => {
      event.preventDefault();
      if (event.clipboardData) transfers.paste(event.clipboardData, commands.range);
    });
    followPointer(on, this, editor, this.#blocks);
    on("dragstart", (event) => transfers.startDrag(event));
    on("dragend", () => transfers.endDrag());
    on("dragover", (event) => this.readOnly || transfers.dragOver(event));
    on("drop", (event) => transfers.drop(event));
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

  #moveCaret(event: KeyboardEvent): void {
    if (/^(Arrow|Page)/.test(event.key)) this.editor.showAroundCaret();
    const selection = !this.readOnly && selectionAfterArrow(event, this.editor, this.selection);
    if (!selection) return;
    event.preventDefault();
    this.select(selection.anchor, selection.head);
    this.#revealCaret();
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
