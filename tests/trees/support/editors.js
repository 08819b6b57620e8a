// Runs in the browser: CodeMirror, ProseMirror and Tiptap behind one face. Offsets here are in the text as shown,
// with LF between lines.

import { defaultKeymap, history as codeHistory } from "@codemirror/commands";
import { Compartment, EditorState as CodeState } from "@codemirror/state";
import { EditorView as CodeView, keymap as codeKeymap } from "@codemirror/view";
import { Editor } from "@tiptap/core";
import { baseKeymap, toggleMark } from "prosemirror-commands";
import { history } from "prosemirror-history";
import { keymap } from "prosemirror-keymap";
import { Schema } from "prosemirror-model";
import { EditorState, Plugin, TextSelection } from "prosemirror-state";
import { EditorView } from "prosemirror-view";
import * as varveCode from "varve/codemirror";
import * as varveTree from "varve/prosemirror";
import * as varveTiptap from "varve/tiptap";
import { basicSchema, fullKit, oddSchema, smallKit } from "./kits.js";

const [{ varvePlugin }, { Varve }] = [varveTree, varveTiptap];

const titledSchema = new Schema({
  ...basicSchema.spec,
  nodes: basicSchema.spec.nodes.update("doc", { content: "block+", attrs: { title: { default: "" } } }),
});

export const EDITORS = {
  codemirror(element, doc, options, { hasHistory, extensions = [], held } = {}) {
    const [bound, extra] = [new Compartment(), new Compartment()];
    const view = new CodeView({
      parent: element,
      doc: held,
      extensions: [
        hasHistory ? codeHistory() : [],
        extensions,
        codeKeymap.of(defaultKeymap),
        CodeState.allowMultipleSelections.of(true),
        bound.of(varveCode.varveExtension(doc, options)),
        extra.of([]),
      ],
    });
    return {
      view,
      value: () => view.state.doc.toString(),
      focus: () => view.focus(),
      select: (anchor, head = anchor) => view.dispatch({ selection: { anchor, head } }),
      selection: () => [view.state.selection.main.anchor, view.state.selection.main.head],
      insert: (from, insert) => view.dispatch({ changes: { from, insert } }),
      positions: varveCode,
      unbind: () => view.dispatch({ effects: bound.reconfigure([]) }),
      undo: () => varveCode.undo(view),
      redo: () => varveCode.redo(view),
      reconfigure: () => view.dispatch({ effects: extra.reconfigure(CodeView.lineWrapping) }),
      onChange: (listener) =>
        view.dispatch({
          effects: extra.reconfigure(CodeView.updateListener.of((update) => update.docChanged && listener())),
        }),
      destroy: () => view.destroy(),
    };
  },

  prosemirror(element, doc, options, { hasHistory, isOdd, hasTitle, plugins: others = [] } = {}) {
    const schema = isOdd ? oddSchema : hasTitle ? titledSchema : basicSchema;
    const keys = keymap({ ...baseKeymap, ...(!isOdd && { "Mod-b": toggleMark(schema.marks.strong) }) });
    const plugins = [varvePlugin(doc, options), keys, ...(hasHistory ? [history()] : []), ...others];
    let listener;
    const view = new EditorView(element, {
      state: EditorState.create({ schema, plugins }),
      dispatchTransaction(tr) {
        view.updateState(view.state.apply(tr));
        if (tr.docChanged) listener?.();
      },
    });
    view.dom.style.whiteSpace = "pre-wrap";
    return {
      ...treeFace(view),
      positions: varveTree,
      unbind: () => view.updateState(view.state.reconfigure({ plugins: plugins.slice(1) })),
      undo: () => varveTree.undo(view.state, view.dispatch),
      redo: () => varveTree.redo(view.state, view.dispatch),
      reconfigure: () =>
        view.updateState(view.state.reconfigure({ plugins: plugins.with(0, varvePlugin(doc, options)) })),
      onChange: (added) => (listener = added),
      destroy: () => view.destroy(),
    };
  },

  tiptap(element, doc, options, { hasHistory, isSmall, starter, extensions = [] } = {}) {
    const kit = isSmall
      ? smallKit({ underline: false, blockquote: false })
      : fullKit({ ...starter, ...(hasHistory && { undoRedo: {} }) });
    const editor = new Editor({
      element,
      extensions: [...kit, ...extensions, Varve.configure({ doc, ...options })],
    });
    return {
      ...treeFace(editor.view),
      editor,
      positions: varveTiptap,
      unbind: () => void editor.unregisterPlugin("varve"),
      undo: () => editor.chain().focus().undo().run(),
      redo: () => editor.commands.redo(),
      reconfigure: () => editor.registerPlugin(new Plugin({})),
      onChange: (listener) => editor.on("update", listener),
      destroy: () => editor.destroy(),
    };
  },
};

function treeFace(view) {
  const textTo = (to) => {
    const lines = [];
    view.state.doc.nodesBetween(0, to, (node, position) => {
      if (node.isTextblock)
        lines.push(node.textBetween(0, Math.min(node.content.size, to - position - 1), "", leafText));
      else if (node.isBlock && node.isLeaf) lines.push(leafText(node));
    });
    return lines.join("\n");
  };
  const positionOf = (offset) => {
    const { doc } = view.state;
    let position = 0;
    while (!doc.resolve(position).parent.isTextblock || textTo(position).length < offset) position++;
    return position;
  };
  return {
    view,
    positionOf,
    value: () => textTo(view.state.doc.content.size),
    /** Such as `doc(heading("Monday"), paragraph(bold("rain")))`. */
    tree: () => view.state.doc.toString(),
    focus: () => view.focus(),
    select(anchor, head = anchor) {
      view.dispatch(
        view.state.tr.setSelection(
          TextSelection.create(view.state.doc, positionOf(anchor), positionOf(head)),
        ),
      );
    },
    selection: () =>
      [view.state.selection.anchor, view.state.selection.head].map((end) => textTo(end).length),
    insert: (offset, text) => view.dispatch(view.state.tr.insertText(text, positionOf(offset))),
  };
}

function leafText({ type }) {
  return type.name.startsWith("hard") ? "\n" : type.name.startsWith("horizontal") ? "" : "\uFFFC";
}
