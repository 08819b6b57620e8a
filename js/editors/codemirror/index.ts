// varve/codemirror

import { historyField } from "@codemirror/commands";
import { Compartment, EditorState, type Extension, Facet, Prec } from "@codemirror/state";
import { type Command, Decoration, EditorView, ViewPlugin } from "@codemirror/view";
import type { Document } from "../../api.js";
import { checkDocument, invalidArgument, warnOfOwnHistory } from "../shared/binding.js";
import { directionOf } from "../shared/keys.js";
import { offsetIn, positionIn, type PositionMap } from "../shared/positions.js";
import type { Direction } from "../shared/selection-memory.js";
import type { Selection } from "../shared/selection.js";
import { type CodeMirrorOptions, ViewLink } from "./link.js";
import { EditorText } from "./text.js";

export type { BindingOptions, SpanOptions } from "../shared/binding.js";
export type { CodeMirrorOptions, Selection };

/** Each call of `varveExtension` makes a plugin of its own, and commands find it here. */
const plugins = Facet.define<ViewPlugin<ViewLink>>();
/** For each plugin, the link of the view that it was last in, since a state does not know its view. */
const links = new WeakMap<ViewPlugin<ViewLink>, ViewLink>();

/**
 * Shows the document in the editor, in place of what it held, and keeps the two in step. It handles the undo and
 * redo keys. Put it in a `Compartment` to change documents.
 *
 * @throws INVALID_ARGUMENT if `doc` is not a `Document`.
 * @example new EditorView({ parent, extensions: [varveExtension(doc, { connection })] })
 */
export function varveExtension(doc: Document, options: CodeMirrorOptions = {}): Extension {
  checkDocument(doc);
  const locking = new Compartment();
  const plugin: ViewPlugin<ViewLink> = ViewPlugin.define((view) => {
    if (view.state.facet(plugins)[0] !== plugin)
      throw invalidArgument("an editor takes one varveExtension at a time");
    if (view.state.field(historyField, false))
      warnOfOwnHistory("Remove history(), which basicSetup and minimalSetup include.");
    const link = new ViewLink(doc, view, options, locking);
    links.set(plugin, link);
    return link;
  });
  return [
    plugin,
    plugins.of(plugin),
    locking.of([]),
    EditorView.decorations.of((view) => view.plugin(plugin)?.formats ?? Decoration.none),
    EditorView.decorations.of((view) => view.plugin(plugin)?.peers ?? Decoration.none),
    // First, so that the app's listeners find the document up to date, and no other history gets the keys.
    Prec.highest([
      EditorView.updateListener.of(({ view }) => view.plugin(plugin)?.resume()),
      EditorView.domEventHandlers({ keydown: handleHistoryEvent, beforeinput: handleHistoryEvent }),
      EditorView.domEventObservers({ keydown: (event, view) => view.plugin(plugin)?.beforeKey(event) }),
      // Releases before 6.33 have no such filter.
      EditorView.clipboardOutputFilter?.of((text) => links.get(plugin)?.unstruckText() ?? text) ?? [],
    ]),
    options.readOnly ? EditorState.readOnly.of(true) : [],
  ];
}

/** A command that takes back this user's last step, leaves peers' edits, and puts the selection back. */
export const undo: Command = (view) => undoOrRedo(view, "undo");

/** A command that makes the step that was last undone again. */
export const redo: Command = (view) => undoOrRedo(view, "redo");

/**
 * A command that makes the user's edits suggestions from now on, or direct edits again.
 *
 * @example setSuggesting(true)(view)
 */
export function setSuggesting(isWanted: boolean): Command {
  return ({ state }) => {
    const link = linkOf(state);
    if (link) link.suggester.isWanted = isWanted;
    return link !== undefined;
  };
}

/** Whether the user's edits become suggestions. It stays true while the connection allows no more. */
export function isSuggesting(state: EditorState): boolean {
  return linkOf(state)?.suggester.isOn ?? false;
}

/**
 * The document's offset for a position in the editor, in O(log n). The two differ where the document has CRLFs or a
 * byte-order mark, and during a composition.
 *
 * @throws OUT_OF_RANGE if the state has no such position.
 * @example doc.addSpan(toOffset(state, from), toOffset(state, to), { comment: "Why?" })
 */
export function toOffset(state: EditorState, position: number): number {
  return offsetIn(positionMapOf(state), position);
}

/**
 * The editor's position for an offset in the document, in O(log n).
 *
 * @throws OUT_OF_RANGE if the document has no such offset.
 */
export function toPosition(state: EditorState, offset: number): number {
  return positionIn(positionMapOf(state), offset);
}

/** The main selection, in the document's offsets. */
export function selectionOf(state: EditorState): Selection {
  const map = positionMapOf(state);
  const { anchor, head } = state.selection.main;
  return { anchor: offsetIn(map, anchor), head: offsetIn(map, head) };
}

/** A state that no binding shows is counted by its own text. */
function positionMapOf(state: EditorState): PositionMap {
  return (
    linkOf(state)?.positionMapOf(state.doc) ?? { size: state.doc.length, text: new EditorText(state.doc) }
  );
}

function linkOf(state: EditorState): ViewLink | undefined {
  if (typeof state?.facet !== "function")
    throw invalidArgument("the first argument must be CodeMirror's EditorState");
  const [plugin] = state.facet(plugins);
  return plugin && links.get(plugin);
}

function undoOrRedo(view: EditorView, direction: Direction): boolean {
  const [plugin] = view.state.facet(plugins);
  return (plugin && view.plugin(plugin)?.undoOrRedo(direction)) ?? false;
}

/** Even with nothing to undo, the browser's own undo must not run. */
function handleHistoryEvent(event: KeyboardEvent | InputEvent, view: EditorView): boolean {
  const direction = directionOf(event);
  if (direction) undoOrRedo(view, direction);
  return direction !== undefined;
}
