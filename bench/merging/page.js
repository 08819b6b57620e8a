// Runs in the browser: the judges, with y-prosemirror as one more route.

import { Extension } from "@tiptap/core";
import { prosemirrorToYXmlFragment, ySyncPlugin } from "y-prosemirror";
import * as Y from "yjs";
import { createEditor, perform } from "../../tests/trees/judges/actions.js";
import { judgeAlone } from "../../tests/trees/judges/alone.js";
import { ROUTES } from "../../tests/trees/judges/routes.js";
import { judgeTogether } from "../../tests/trees/judges/together.js";

Object.assign(window, { judgeAlone, judgeTogether, ROUTES: { ...ROUTES, "y-prosemirror": inYjs } });

/** Gives `use` an editor on the document, and returns what that then shows. */
async function inEditor(doc, use) {
  const sync = Extension.create({ addProseMirrorPlugins: () => [ySyncPlugin(doc.getXmlFragment())] });
  const editor = createEditor(undefined, [sync], { trailingNode: false });
  await Promise.resolve();
  use?.(editor);
  return [editor.state.doc, editor.destroy()][0];
}

/** No editor is open during the merge, since y-prosemirror throws if a selected node has gone. */
async function inYjs({ start, edits }) {
  const docs = [new Y.Doc(), new Y.Doc()];
  prosemirrorToYXmlFragment(start, docs[0].getXmlFragment());
  Y.applyUpdate(docs[1], Y.encodeStateAsUpdate(docs[0]));
  for (const [side, doc] of docs.entries())
    await inEditor(doc, (editor) => edits[side].actions.forEach((action) => perform(editor, action)));
  Y.applyUpdate(docs[0], Y.encodeStateAsUpdate(docs[1]));
  return [await inEditor(docs[0])];
}
