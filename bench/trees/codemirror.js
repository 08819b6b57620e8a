// Runs in the browser: CodeMirror under each library, as its documentation sets it up, with undo and presence.

import { ChangeSet, EditorState } from "@codemirror/state";
import { EditorView, ViewPlugin } from "@codemirror/view";
import { Document } from "varve";
import { varveExtension } from "varve/codemirror";
import { yCollab } from "y-codemirror.next";
import * as Y from "yjs";
import { count, counted, leaveOut } from "./stopwatch.js";

leaveOut(EditorState, "create");
leaveOut(ChangeSet, "of");
leaveOut(EditorState.prototype, "update");
leaveOut(EditorView.prototype, "update");

const countedPlugins = new WeakSet();

function open(parent, doc, extension) {
  for (const plugin of [extension].flat(Infinity)) {
    if (!(plugin instanceof ViewPlugin) || countedPlugins.has(plugin)) continue;
    const create = counted(plugin.create);
    plugin.create = (...args) => count(create(...args), "update");
    countedPlugins.add(plugin);
  }
  const view = new EditorView({ parent, doc, extensions: [extension, EditorView.lineWrapping] });
  const listeners = view.state.facet(EditorView.updateListener);
  for (const index of listeners.keys()) count(listeners, index);
  return {
    focusMiddle() {
      view.focus();
      view.dispatch({ selection: { anchor: view.state.doc.length >> 1 }, scrollIntoView: true });
    },
    type: (key) => view.dispatch(view.state.replaceSelection(key), { userEvent: "input.type" }),
    text: () => view.state.doc.toString(),
    destroy: () => view.destroy(),
  };
}

export const codemirror = {
  Varve: {
    create: (paragraphs) => new Document(paragraphs.map((runs) => runs.join("")).join("\n")),
    bind: (parent, doc, connection) => open(parent, "", counted(varveExtension)(doc, { connection })),
  },
  Yjs: {
    create(paragraphs) {
      const doc = new Y.Doc();
      doc.getText().insert(0, paragraphs.map((runs) => runs.join("")).join("\n"));
      return doc;
    },
    bind: (parent, doc, awareness) =>
      open(parent, ...counted(() => [doc.getText().toString(), yCollab(doc.getText(), awareness)])()),
    locate: (doc) => (_, start) => [doc.getText(), start],
  },
};
