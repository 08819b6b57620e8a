import type { Direction } from "./selection-memory.js";

/** Names a Ctrl (on Apple's systems, Command) shortcut, such as "b" or "shift+z". */
export function shortcutOf(event: KeyboardEvent): string | undefined {
  if (!event.ctrlKey && !event.metaKey) return undefined;
  const isApple = /Mac|iPhone|iPad/.test(navigator.platform);
  // Ctrl with Alt is AltGr, which types characters.
  if (!(isApple ? event.metaKey : event.ctrlKey) || event.altKey || event.isComposing) return undefined;
  // A layout without Latin letters has its shortcuts where the US layout does.
  const letter = /^[ -~]$/.test(event.key) ? event.key : /^Key(.)$/.exec(event.code)?.[1];
  return letter && (event.shiftKey ? "shift+" : "") + letter.toLowerCase();
}

/** Whether a key press or an input event asks for undo or redo. */
export function directionOf(event: KeyboardEvent | InputEvent): Direction | undefined {
  const name = "inputType" in event ? event.inputType : shortcutOf(event);
  if (name === "z" || name === "historyUndo") return "undo";
  if (name === "y" || name === "shift+z" || name === "historyRedo") return "redo";
  return undefined;
}
