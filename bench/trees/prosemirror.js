// Runs in the browser: ProseMirror under each library, as its documentation sets it up, with undo and presence.

import { schema } from "prosemirror-schema-basic";
import { EditorState, Selection, TextSelection } from "prosemirror-state";
import { Transform } from "prosemirror-transform";
import { EditorView } from "prosemirror-view";
import { Document } from "varve";
import { toBlocks, varvePlugin } from "varve/prosemirror";
import {
  initProseMirrorDoc,
  prosemirrorToYDoc,
  yCursorPlugin,
  ySyncPlugin,
  yUndoPlugin,
} from "y-prosemirror";
import { count, counted, leaveOut } from "./stopwatch.js";

leaveOut(EditorState.prototype, "applyTransaction");
leaveOut(EditorView.prototype, "updateState");
leaveOut(Transform.prototype, "maybeStep");
leaveOut(TextSelection.prototype, "map");

function open(parent, doc, plugins) {
  for (const { spec, props } of plugins) {
    const { view } = spec;
    if (view) spec.view = counted((editor) => count(view(editor), "update"));
    count(spec.state, "init", "apply");
    count(spec, "filterTransaction", "appendTransaction");
    count(props, "decorations", "editable");
  }
  const view = new EditorView(parent, { state: EditorState.create({ schema, doc, plugins }) });
  return {
    focusMiddle() {
      const { tr } = view.state;
      view.focus();
      view.dispatch(
        tr.setSelection(Selection.near(tr.doc.resolve(tr.doc.content.size >> 1))).scrollIntoView(),
      );
    },
    type: (key) => view.dispatch(view.state.tr.insertText(key)),
    text: () => view.state.doc.textBetween(0, view.state.doc.content.size, "\n"),
    destroy: () => view.destroy(),
  };
}

/** The middle run of each paragraph is bold, and every twentieth paragraph is a heading. */
function toNode(paragraphs) {
  const text = (run, index) => schema.text(run, index === 1 ? [schema.mark("strong")] : []);
  const blocks = paragraphs.map((runs, index) =>
    schema.node(index % 20 ? "paragraph" : "heading", null, runs.map(text)),
  );
  return schema.node("doc", null, blocks);
}

export const prosemirror = {
  Varve: {
    create: (paragraphs) => new Document(toBlocks(toNode(paragraphs))),
    bind: (parent, doc, connection) => open(parent, undefined, [counted(varvePlugin)(doc, { connection })]),
  },
  Yjs: {
    create: (paragraphs) => prosemirrorToYDoc(toNode(paragraphs)),
    bind(parent, ydoc, awareness) {
      const prepare = counted(() => {
        const fragment = ydoc.getXmlFragment("prosemirror");
        const { doc, mapping } = initProseMirrorDoc(fragment, schema);
        return [doc, [ySyncPlugin(fragment, { mapping }), yCursorPlugin(awareness), yUndoPlugin()]];
      });
      return open(parent, ...prepare());
    },
    locate(doc) {
      const blocks = doc.getXmlFragment("prosemirror").toArray();
      return (paragraph) => [blocks[paragraph].get(0), 0];
    },
  },
};
