import { connect } from "../../../dist/esm/js/client/index.js";
import { Document } from "../../../dist/esm/js/index.js";

/** `observe`, if given, gets each text that a peer inserts. */
export async function openClient(port, id, { observe, WebSocket }) {
  const doc = new Document();
  const connection = connect(doc, `ws://127.0.0.1:${port}/docs/${id}`, { WebSocket });
  await connection.synced();
  if (observe)
    doc.subscribe(({ patch, local }) => local || patch.edits().forEach(({ text }) => observe(text)));
  return {
    insert: (index, text) => doc.insert(index, text),
    replace: (text, count = doc.length) => doc.splice(0, count, text),
    length: () => doc.length,
    text: () => doc.text,
    stored: () => connection.synced(),
    close: () => connection.close(),
  };
}
