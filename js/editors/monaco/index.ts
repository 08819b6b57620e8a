// varve/monaco. Monaco is imported for its types alone, so this works with any build of it.

import type { editor as monaco } from "monaco-editor";
import type { Document } from "../../api.js";
import { type Binding, checkArguments } from "../shared/binding.js";
import { MonacoBinding, type MonacoOptions } from "./binding.js";

export type { Binding, MonacoOptions };

/**
 * Shows the document in the editor's model, in place of what it held, and keeps the two in step. The binding
 * ends by itself when the editor is disposed or given another model.
 */
export function bindMonaco(doc: Document, editor: monaco.ICodeEditor, options: MonacoOptions = {}): Binding {
  const hasModel = typeof editor?.onDidChangeModelContent === "function" && editor.getModel() !== null;
  checkArguments(doc, hasModel, "a Monaco code editor that has a model");
  return new MonacoBinding(doc, editor, options);
}
