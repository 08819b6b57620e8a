// Runs in the browser: one editor, bound to a document from the server, with the stopwatch on Varve.

import { Document } from "../../dist/esm/js/index.js";
import { connect } from "../../dist/esm/js/client/index.js";
import { EDITORS } from "../../tests/editors/support/editors.js";
import { createMonaco } from "../../tests/editors/support/monaco.js";
import { follow, takeTime, timed } from "./stopwatch.js";

window.start = async (kind, address, caret, isConnected) => {
  const doc = new Document();
  const connection = timed(() => connect(doc, address))();
  await connection.synced();
  if (!isConnected) connection.close();
  const blocks = kind === "blocks";
  const create = kind === "monaco" ? createMonaco : EDITORS.contenteditable;
  const ui = create(document.querySelector("main"), {
    autoIndent: "none",
  });
  Object.assign(ui.element.style, { width: "900px", height: "600px" });
  ui.editor?.layout();
  for (const name in ui.editor) if (name.startsWith("onDid") && ui.editor[name]) follow(ui.editor, name);

  takeTime();
  const binding = timed(() => ui.bind(doc, { blocks, ...(isConnected && { connection }) }))();
  const bindTime = takeTime();
  ui.focus();
  if (ui.editor) ui.select(caret);
  else binding.select(caret);
  ui.editor?.revealPositionInCenter(ui.editor.getPosition());
  getSelection().focusNode?.parentElement.scrollIntoView({ block: "center" });

  let pressed;
  addEventListener("keydown", () => (pressed = performance.now()), { capture: true });
  /** Once the frame after a keystroke is done: Varve's time, and all of it. */
  window.lap = async () => {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    performance.mark("lap");
    return { elapsed: takeTime(), whole: performance.now() - pressed };
  };
  window.result = async () => {
    if (isConnected) await connection.synced();
    return [doc.text, ui.value()];
  };
  return bindTime;
};
