// What each key and each kind of input does.

import type { TextRange } from "../../api.js";
import { shortcutOf } from "../shared/keys.js";
import type { Commands } from "./commands.js";
import type { RichTextEditor } from "./editor.js";
import { readTransfer } from "./transfer.js";

/** By shortcut or input type. */
const TOGGLES = new Map([
  ["b", "bold"],
  ["i", "italic"],
  ["u", "underline"],
  ["shift+x", "strike"],
  ["e", "code"],
  ["formatBold", "bold"],
  ["formatItalic", "italic"],
  ["formatUnderline", "underline"],
  ["formatStrikeThrough", "strike"],
]);

let graphemes: Intl.Segmenter | undefined;

export function handleKey(event: KeyboardEvent, commands: Commands, editLink: () => void): void {
  const shortcut = shortcutOf(event) ?? "";
  const format = TOGGLES.get(shortcut);
  if (!format && shortcut !== "k" && shortcut !== "\\") return;
  event.preventDefault();
  if (format) commands.toggleMark(format);
  else if (shortcut === "k") editLink();
  else commands.clearFormats();
}

/** Leaves simple edits at a caret to the browser, does the others itself, and refuses what it does not know. */
export function handleInput(event: InputEvent, commands: Commands, editor: RichTextEditor): void {
  const { inputType } = event;
  const selected = commands.range;
  const isCaret = selected.start === selected.end;

  if (inputType.startsWith("delete")) {
    const cluster = isCaret ? clusterToDelete(inputType, selected.start, editor) : undefined;
    if (isCaret && !cluster) return;
    event.preventDefault();
    return commands.replace(cluster ?? selected, "", { group: isCaret });
  }

  const target = targetOf(event, editor) ?? selected;
  if (target.start === target.end && (inputType === "insertText" || inputType === "insertParagraph")) return;
  event.preventDefault();
  const format = TOGGLES.get(inputType);
  const text = event.data ?? event.dataTransfer?.getData("text/plain");
  if (format) commands.toggleMark(format);
  else if (inputType === "formatRemove") commands.clearFormats();
  else if (inputType === "insertParagraph" || inputType === "insertLineBreak") commands.type(target, "\n");
  else if (inputType === "insertText") commands.type(target, text ?? "");
  else if (inputType === "insertReplacementText" && text) commands.correct(target, text);
  else if (/^insert(From|Transpose)/.test(inputType)) {
    const content = event.dataTransfer ? readTransfer(event.dataTransfer) : text;
    if (content) commands.replace(target, content);
  }
}

/** The grapheme that Backspace or Delete is next to, if it has several units: browsers would split some. */
function clusterToDelete(inputType: string, caret: number, { text }: RichTextEditor): TextRange | undefined {
  const isBackward = inputType === "deleteContentBackward";
  if (!isBackward && inputType !== "deleteContentForward") return undefined;
  const { line, column } = text.positionAt(caret);
  const content = text.lineContent(line);
  // The segmenter is slow, and ASCII characters never join each other.
  if (/^\p{ASCII}*$/u.test(content.slice(Math.max(0, column - 2), column + 2))) return undefined;
  graphemes ??= new Intl.Segmenter();
  const cluster = graphemes.segment(content).containing(isBackward ? column - 1 : column);
  if (!cluster || cluster.segment.length === 1) return undefined;
  const start = text.lineStart(line) + cluster.index;
  return { start, end: start + cluster.segment.length };
}

function targetOf(event: InputEvent, editor: RichTextEditor): TextRange | undefined {
  const [range] = event.getTargetRanges();
  if (!range) return undefined;
  const start = editor.offsetOf({ node: range.startContainer, offset: range.startOffset });
  const end = editor.offsetOf({ node: range.endContainer, offset: range.endOffset });
  return start === undefined || end === undefined ? undefined : { start, end };
}
