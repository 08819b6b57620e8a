// varve/codemirror

import { historyField } from "@codemirror/commands";
import { EditorState, type Extension, Facet, Prec } from "@codemirror/state";
import { type Command, Decoration, EditorView, ViewPlugin } from "@codemirror/view";
import type { Document } from "../../api.js";
import { checkDocument, invalid, warnOfOwnHistory } from "../shared/binding.js";
import { directionOf } from "../shared/keys.js";
import type { Direction } from "../shared/selection-memory.js";
import { type CodeMirrorOptions, ViewLink } from "./link.js";

export type { BindingOptions, SpanOptions } from "../shared/binding.js";
export type { CodeMirrorOptions };

/** Each call of `varveExtension` makes a plugin of its own, and commands find it here. */
const plugins = Facet.define<ViewPlugin<ViewLink>>();

/**
 * Shows the document in the editor, in place of what it held, and keeps the two in step. It handles the undo and
 * redo keys. Put it in a `Compartment` to change documents.
 *
 * @throws INVALID_ARGUMENT if `doc` is not a `Document`.
 * @example new EditorView({ parent, extensions: [varveExtension(doc, { connection })] })
 */
export function varveExtension(doc: Document, options: CodeMirrorOptions = {}): Extension {
  checkDocument(doc);
  const plugin: ViewPlugin<ViewLink> = ViewPlugin.define((view) => {
    if (view.state.facet(plugins)[0] !== plugin)
      throw invalid("an editor takes one varveExtension at a time");
    if (view.state.field(historyField, false))
      warnOfOwnHistory("Remove history(), which basicSetup and minimalSetup include.");
    return new ViewLink(doc, view, options);
  });
  return [
    plugin,
    plugins.of(plugin),
    EditorView.decorations.of((view) => view.plugin(plugin)?.formats ?? Decoration.none),
    EditorView.decorations.of((view) => view.plugin(plugin)?.peers ?? Decoration.none),
    // First, so that the app's listeners find the document up to date, and no other history gets the keys.
    Prec.highest([
      EditorView.updateListener.of(({ view }) => view.plugin(plugin)?.resume()),
      EditorView.domEventHandlers({ keydown: handleHistoryEvent, beforeinput: handleHistoryEvent }),
    ]),
    options.readOnly ? EditorState.readOnly.of(true) : [],
  ];
}

/** A command that takes back this user's last step, leaves peers' edits, and puts the selection back. */
export const undo: Command = (view) => travel(view, "undo");

/** A command that makes the step that was last undone again. */
export const redo: Command = (view) => travel(view, "redo");

function travel(view: EditorView, direction: Direction): boolean {
  const [plugin] = view.state.facet(plugins);
  return (plugin && view.plugin(plugin)?.travel(direction)) ?? false;
}

/** Even with nothing to undo, the browser's own undo must not run. */
function handleHistoryEvent(event: KeyboardEvent | InputEvent, view: EditorView): boolean {
  const direction = directionOf(event);
  if (direction) travel(view, direction);
  return direction !== undefined;
}
