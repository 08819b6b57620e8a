import { type Command, type EditorState, Plugin, PluginKey } from "prosemirror-state";
import type { Document } from "../../api.js";
import { checkDocument, warnOfOwnHistory } from "../shared/binding.js";
import { directionOf } from "../shared/keys.js";
import type { Direction } from "../shared/selection-memory.js";
import { textOf } from "./clipboard.js";
import { type ProseMirrorOptions, ViewLink } from "./link.js";
import { field } from "./state.js";

const key = new PluginKey("varve");

/**
 * Shows the document in the editor, in place of what it held, and keeps the two in step. It works with any
 * schema, and handles the undo and redo keys.
 *
 * @throws INVALID_ARGUMENT if `doc` is not a `Document`.
 * @example EditorState.create({ schema, plugins: [varvePlugin(doc, { connection }), keymap(baseKeymap)] })
 */
export function varvePlugin(doc: Document, options: ProseMirrorOptions = {}): Plugin {
  checkDocument(doc);
  // That of the view which the plugin was last in. Commands are often given no view.
  let link: ViewLink | undefined;
  const plugin: Plugin = new Plugin({
    key,
    varveLink: () => link,
    state: field,
    filterTransaction: (tr, state) => !link?.isEcho(tr, state),
    props: {
      decorations: (state) => plugin.getState(state),
      editable: () => !options.readOnly && !link?.isLocked,
      handleKeyDown: (view, event) => handleHistoryEvent(view.state, event),
      handleDOMEvents: {
        beforeinput: (view, event) => handleHistoryEvent(view.state, event),
        // Here it comes before every keymap, wherever this plugin is in the list.
        keydown: (_, event) => link?.beforeKey(event),
      },
      transformCopied: (slice) => link?.unstruckSlice() ?? slice,
      clipboardTextSerializer: (slice) => (link?.unstruckSlice() ? textOf(slice) : ""),
    },
    view(view) {
      if (!link && "history$" in view.state)
        warnOfOwnHistory("Remove history(), or in Tiptap use StarterKit.configure({ undoRedo: false }).");
      const own = (link = ViewLink.open(doc, view, options));
      own.attach(plugin);
      return { update: () => own.update(), destroy: () => own.detach() };
    },
  });
  return plugin;
}

/** A command that takes back this user's last step, leaves peers' edits, and puts the selection back. */
export const undo: Command = (state, dispatch) => undoOrRedo(state, "undo", dispatch !== undefined);

/** A command that makes the step that was last undone again. */
export const redo: Command = (state, dispatch) => undoOrRedo(state, "redo", dispatch !== undefined);

/**
 * A command that makes the user's edits suggestions from now on, or direct edits again.
 *
 * @example setSuggesting(true)(view.state, view.dispatch)
 */
export function setSuggesting(isWanted: boolean): Command {
  return (state, dispatch) => {
    const link = linkOf(state);
    if (link && dispatch) {
      link.suggester.isWanted = isWanted;
      // So that a toolbar hears of it.
      dispatch(state.tr);
    }
    return link !== undefined;
  };
}

/** Whether the user's edits become suggestions. It stays true while the connection allows no more. */
export function isSuggesting(state: EditorState): boolean {
  return linkOf(state)?.suggester.isOn ?? false;
}

/** @internal Not by its key, so that it also finds the plugin of the copy of this code in `varve/tiptap`. */
export function linkOf({ plugins }: EditorState): ViewLink | undefined {
  return plugins.find(({ spec }) => spec.varveLink)?.spec.varveLink();
}

function undoOrRedo(state: EditorState, direction: Direction, isForReal: boolean): boolean {
  const link = linkOf(state);
  if (!link?.canUndoOrRedo(direction)) return false;
  if (isForReal) link.undoOrRedo(direction);
  return true;
}

/** Even with nothing to undo, the browser's own undo must not run. */
function handleHistoryEvent(state: EditorState, event: KeyboardEvent | InputEvent): boolean {
  const direction = directionOf(event);
  if (!direction) return false;
  event.preventDefault();
  undoOrRedo(state, direction, true);
  return true;
}
