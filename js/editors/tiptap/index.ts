// varve/tiptap

import { type CommandProps, Extension } from "@tiptap/core";
import type { Command } from "prosemirror-state";
import type { Document } from "../../api.js";
import { fromBlocks as fromBlocksIn } from "../prosemirror/convert.js";
import { type ProseMirrorOptions, redo, setSuggesting, undo, varvePlugin } from "../prosemirror/index.js";
import { checkDocument } from "../shared/binding.js";
import { describeExtensions, describeLinks } from "./schema.js";

export { MarkdownSyntax } from "./markdown-syntax.js";
export {
  isSuggesting,
  isVarveTransaction,
  type Selection,
  selectionOf,
  toBlocks,
  toOffset,
  toPosition,
} from "../prosemirror/index.js";

/** What `Varve.configure` takes. Only `doc` is needed. */
export interface VarveOptions extends ProseMirrorOptions {
  /** The document to show. */
  doc: Document | undefined;
}

declare module "@tiptap/core" {
  interface Commands<ReturnType> {
    varve: {
      /** Takes back this user's last step, and leaves peers' edits. */
      undo: () => ReturnType;
      /** Makes the step that was last undone again. */
      redo: () => ReturnType;
      /** Makes the user's edits suggestions from now on, or direct edits again. */
      setSuggesting: (isWanted: boolean) => ReturnType;
    };
  }
}

/**
 * Shows a document in the editor, in place of its `content`, and keeps the two in step. It brings the commands
 * `undo`, `redo` and `setSuggesting`, and the keys of the first two.
 *
 * @throws INVALID_ARGUMENT from the editor's constructor, if it was not given a `doc`.
 * @example extensions: [StarterKit.configure({ undoRedo: false }), Varve.configure({ doc, connection })]
 */
export const Varve = Extension.create<VarveOptions, Record<string, never>>({
  name: "varve",
  // Ahead of Tiptap's own history, in case that was left on.
  priority: 1000,

  addOptions: () => ({ doc: undefined }),

  addCommands: () => ({
    undo: asCommand(undo),
    redo: asCommand(redo),
    setSuggesting:
      (isWanted) =>
      ({ state, dispatch }) =>
        setSuggesting(isWanted)(state, dispatch),
  }),

  addProseMirrorPlugins() {
    const { doc, ...options } = this.options;
    checkDocument(doc, "the option doc, as in Varve.configure({ doc }),");
    describeExtensions(this.editor.schema, this.editor.extensionManager.extensions);
    return [varvePlugin(doc, options)];
  },
});

/** Blocks as a node that is valid in the schema, with the links that its `Link` allows. It needs no DOM. */
export const fromBlocks: typeof fromBlocksIn = (schema, ...content) => {
  describeLinks(schema);
  return fromBlocksIn(schema, ...content);
};

function asCommand(command: Command): () => (props: CommandProps) => boolean {
  return () =>
    ({ editor, tr, dispatch }) => {
      if (!command(editor.state)) return false;
      // The document's change reaches the editor by itself, and leaves the chain's transaction out of date.
      if (dispatch) tr.setMeta("preventDispatch", true);
      return command(editor.state, dispatch && (() => {}));
    };
}
