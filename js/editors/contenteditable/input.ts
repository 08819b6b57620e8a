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
  const { showsTampering } = editor;
  const leaveToBrowser = () => {
    if (!showsTampering) return;
    event.preventDefault();
    repeatInput(event, commands);
  };
  const selected = commands.range;
  const isCaret = selected.start === selected.end;

  if (inputType.startsWith("delete")) {
    // How much one Backspace takes differs by script, and the browser knows the custom of each.
    if (isCaret) return leaveToBrowser();
    event.preventDefault();
    return commands.replace(selected, "");
  }

  const target = targetOf(event, editor) ?? selected;
  if (target.start === target.end && (inputType === "insertText" || inputType === "insertParagraph"))
    return leaveToBrowser();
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
    if (content) commands.revise(target, content);
  }
}

/** Does in the document what `handleInput` left to the browser, where the result could not be read back. */
export function repeatInput(event: Event, commands: Commands): void {
  const { inputType = "", data } = event as Partial<InputEvent>;
  const text = inputType === "insertParagraph" ? "\n" : data;
  if (text) commands.type(commands.range, text);
  else if (inputType.startsWith("delete")) commands.deleteCharacter(inputType.endsWith("Backward"));
}

function targetOf(event: InputEvent, editor: RichTextEditor): TextRange | undefined {
  const [range] = event.getTargetRanges();
  if (!range) return undefined;
  const start = editor.offsetOf({ node: range.startContainer, offset: range.startOffset });
  const end = editor.offsetOf({ node: range.endContainer, offset: range.endOffset });
  return start === undefined || end === undefined ? undefined : { start, end };
}
