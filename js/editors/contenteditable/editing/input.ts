// What each key and each kind of input does.

import type { TextRange } from "../../../api.js";
import { EMBED } from "../../../blocks/delta.js";
import { isPlain } from "../../../blocks/shapes.js";
import { shortcutOf } from "../../shared/keys.js";
import type { RichTextEditor } from "../editor.js";
import type { BlockKeys } from "./block-keys.js";
import type { Commands } from "./commands.js";
import type { Shortcuts } from "./shortcuts.js";

/** By shortcut or input type. */
const TOGGLES = new Map([
  ["b", "bold"],
  ["i", "italic"],
  ["u", "underline"],
  ["shift+x", "strike"],
  ["e", "code"],
  [",", "subscript"],
  [".", "superscript"],
  ["formatBold", "bold"],
  ["formatItalic", "italic"],
  ["formatUnderline", "underline"],
  ["formatStrikeThrough", "strike"],
  ["formatSubscript", "subscript"],
  ["formatSuperscript", "superscript"],
]);

/** An IME replaces the selection itself, but Chromium can take minutes over one much longer than this. */
const MAX_COMPOSED_OVER = 5000;

interface Host {
  editLink(): void;
  paste(transfer: DataTransfer, range: TextRange): void;
  /** Only where blocks are edited. */
  blocks: { keys: BlockKeys; shortcuts: Shortcuts } | undefined;
}

export class Input {
  readonly #editor: RichTextEditor;
  readonly #commands: Commands;
  readonly #host: Host;
  #isAfterEscape = false;

  constructor(editor: RichTextEditor, commands: Commands, host: Host) {
    this.#editor = editor;
    this.#commands = commands;
    this.#host = host;
  }

  keyDown(event: KeyboardEvent): void {
    if (this.#formatKey(shortcutOf(event) ?? "") || this.#blockKey(event)) event.preventDefault();
    if (event.key !== "Shift") this.#isAfterEscape = event.key === "Escape";
  }

  /** Leaves edits within a line's text to the browser, does the others itself, and refuses what it does not know. */
  beforeInput(event: InputEvent): void {
    const { inputType, dataTransfer } = event;
    const commands = this.#commands;
    if (inputType.startsWith("delete")) return this.#delete(event);
    const target = this.#targetOf(event) ?? commands.range;
    const text = event.data ?? dataTransfer?.getData("text/plain") ?? "";
    if (inputType === "insertText") return this.#insertText(event, target, text);
    event.preventDefault();
    const format = TOGGLES.get(inputType);
    if (format) commands.toggleMark(format);
    else if (inputType === "formatRemove") commands.clearFormats();
    else if (inputType === "insertParagraph" || inputType === "insertLineBreak")
      this.#breakLine(inputType === "insertLineBreak");
    else if (inputType === "insertReplacementText" && text) commands.correct(target, text);
    else if (/^insert(From|Transpose)/.test(inputType)) {
      if (dataTransfer) this.#host.paste(dataTransfer, target);
      else if (text) commands.revise(target, text);
    }
  }

  /** Call it once an edit that the browser has made is in the document. */
  afterInput(event: Event): void {
    const { inputType, data } = event as Partial<InputEvent>;
    if (data && (inputType === "insertText" || event.type === "compositionend"))
      this.#host.blocks?.shortcuts.afterTyping(data);
  }

  /** Deletes a selection that the browser would be slow to compose over, or whose blocks it would damage. */
  beforeComposition(): void {
    const { range } = this.#commands;
    if (this.#spansBlocks(range) || range.end - range.start > MAX_COMPOSED_OVER)
      this.#commands.replace(range, "");
  }

  /** Does in the document what was left to the browser, where its result could not be read back. */
  repeat(event: Event): void {
    const { inputType = "", data } = event as Partial<InputEvent>;
    if (data) this.#commands.type(this.#commands.range, data);
    else if (inputType.startsWith("delete")) this.#commands.deleteCharacter(inputType.endsWith("Backward"));
  }

  #formatKey(shortcut: string): boolean {
    const format = TOGGLES.get(shortcut);
    if (format) this.#commands.toggleMark(format);
    else if (shortcut === "k") this.#host.editLink();
    else if (shortcut === "\\") this.#commands.clearFormats();
    else return false;
    return true;
  }

  #blockKey({ key, code, shiftKey, ctrlKey, metaKey, altKey, isComposing }: KeyboardEvent): boolean {
    const keys = this.#host.blocks?.keys;
    if (!keys || altKey || isComposing) return false;
    if (ctrlKey || metaKey) return key === "Enter" && keys.tickOrLeave();
    // After Escape, Tab always moves the focus on. WebKit on Linux has no name for it with Shift.
    if (key === "Tab" || code === "Tab") return !this.#isAfterEscape && keys.tab(shiftKey);
    // Safari sends no input event for Backspace at the very start, and the same one for Enter with or without Shift.
    if (key === "Backspace") return keys.backspace();
    if (key === "Enter" && shiftKey) this.#breakLine(true);
    if (shiftKey) return key === "Enter";
    if (key === "ArrowDown") return keys.passEdge("below");
    return key === "ArrowUp" && keys.passEdge("above");
  }

  #insertText(event: InputEvent, target: TextRange, text: string): void {
    const { blocks } = this.#host;
    if (text === " " && blocks?.shortcuts.closeFence()) return event.preventDefault();
    const isOnRule = blocks && this.#editor.shapeAt(target.start).type === "horizontalRule";
    if (target.start === target.end && !isOnRule && !/[\r\n]/.test(text)) return this.#leaveToBrowser(event);
    event.preventDefault();
    this.#commands.type(blocks ? this.#withoutLastLineEnd(target) : target, text);
    blocks?.shortcuts.afterTyping(text);
  }

  #breakLine(isHardBreak: boolean): void {
    const { blocks } = this.#host;
    const { range } = this.#commands;
    if (!blocks) return this.#commands.type(range, "\n");
    if (blocks.shortcuts.closeFence()) return;
    if (isHardBreak) blocks.keys.hardBreak();
    else blocks.keys.enter();
    if (this.#commands.range.start > range.start) blocks.shortcuts.linkBefore(range.start);
  }

  #delete(event: InputEvent): void {
    const { range } = this.#commands;
    const isBackward = event.inputType.endsWith("Backward");
    // For one character the browser's range is a whole syllable, though it would take less.
    const words = event.inputType.startsWith("deleteContent") ? undefined : this.#targetOf(event);
    const isPlainJoin = words && this.#spansLines(words) && !this.#spansBlocks(words);
    const keys = isPlainJoin ? undefined : this.#host.blocks?.keys;
    if (range.start < range.end) this.#commands.replace(range, "");
    else if (!(isBackward ? keys?.backspace() : keys?.deleteForward())) {
      if (!this.#deleteAtCaret(range.start, isBackward, words)) return this.#leaveToBrowser(event);
    }
    event.preventDefault();
  }

  /**
   * How much one Backspace takes differs by script, and the browser knows the custom of each. But it must not
   * join lines, empty one or take an embed, since it would change elements too. False if it may go ahead.
   */
  #deleteAtCaret(caret: number, isBackward: boolean, words: TextRange | undefined): boolean {
    const { text } = this.#editor;
    const { line, column } = text.positionAt(caret);
    const content = text.lineContent(line);
    const beside = content[isBackward ? column - 1 : column];
    if (words && words.start < words.end) {
      const isPartOfLine = !this.#spansLines(words) && words.end - words.start < content.length;
      if (isPartOfLine && !content.includes(EMBED)) return false;
      this.#commands.replace(words, "", { group: true });
    } else if (beside === undefined || beside === EMBED || content.length === 1) {
      if (!isBackward || line + column > 0) this.#commands.deleteCharacter(isBackward);
    } else return false;
    return true;
  }

  #leaveToBrowser(event: InputEvent): void {
    if (!this.#editor.isContested) return;
    event.preventDefault();
    this.repeat(event);
  }

  /** A triple click selects a line with its line end. Typing over that must not pull up the next block. */
  #withoutLastLineEnd(range: TextRange): TextRange {
    const { text } = this.#editor;
    const { line, column } = text.positionAt(range.end);
    const isWholeLines =
      column === 0 && text.positionAt(range.start).column === 0 && this.#spansBlocks(range);
    return isWholeLines && text.lineContent(line) ? { ...range, end: text.lineEnd(line - 1) } : range;
  }

  /** Whether it spans lines, and one of its ends is in something other than a plain paragraph. */
  #spansBlocks(range: TextRange): boolean {
    return (
      this.#spansLines(range) && ![range.start, range.end].every((at) => isPlain(this.#editor.shapeAt(at)))
    );
  }

  #spansLines({ start, end }: TextRange): boolean {
    return this.#editor.text.positionAt(start).line < this.#editor.text.positionAt(end).line;
  }

  #targetOf(event: InputEvent): TextRange | undefined {
    const [range] = event.getTargetRanges();
    if (!range) return undefined;
    const start = this.#editor.offsetOf({ node: range.startContainer, offset: range.startOffset });
    const end = this.#editor.offsetOf({ node: range.endContainer, offset: range.endOffset });
    return start === undefined || end === undefined ? undefined : { start, end };
  }
}
