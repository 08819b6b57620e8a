// Runs in the browser: puts what the tests use on `window`.

import DOMPurify from "dompurify";
import * as varve from "varve";
import { connect } from "varve/client";
import { bindContentEditable, fromHTML, toHTML } from "varve/contenteditable";
import { openDocument } from "varve/indexeddb";
import { fromMarkdown } from "varve/markdown";
import { marked, pendingIds } from "../../support/marked.js";
import * as traps from "../../support/traps.js";
import { fill, inspect } from "./blocks-page.js";
import { EDITORS } from "./editors.js";
import { bindForm } from "./form-page.js";
import { grant, resetAccess, token } from "./grant.js";
import { mountReact } from "./react.js";
import { createUnbound } from "./unbound.js";

const uncaught = [];
addEventListener("error", ({ message, error }) => uncaught.push(`${message} ${error?.stack ?? ""}`));
addEventListener("unhandledrejection", ({ reason }) => uncaught.push(String(reason)));

const stage = document.querySelector("main");
const cleanups = [];
let address;

/** A replica of the present test's document, connected to the server. */
async function join(options, initial) {
  const doc = new varve.Document("", options);
  const connection = connect(doc, address, { initial, token });
  cleanups.push(() => connection.close());
  await connection.synced();
  return { doc, connection };
}

function bind(ui, doc, options) {
  const binding = ui.bind(doc, options);
  cleanups.push(() => binding.destroy());
  return binding;
}

function addEditor(kind, { doc, connection }, { editor, binding: options } = {}) {
  const ui = EDITORS[kind](stage, editor);
  cleanups.push(ui.dispose);
  return { ui, binding: bind(ui, doc, { connection, ...options }) };
}

function addUnbound(...settings) {
  window.unbound = createUnbound(stage, ...settings);
  cleanups.push(window.unbound.dispose);
}

/** Starts afresh with `doc` in an editor, `ui`, and a second client, `peer`. */
async function mount(kind, text, { select = [0], doc: docOptions, ...options } = {}) {
  if (kind === "monaco")
    ({ monaco: window.monaco, createMonaco: EDITORS.monaco } = await import("./monaco.js"));
  while (cleanups.length > 0) cleanups.pop()();
  stage.replaceChildren();
  stage.removeAttribute("style");
  resetAccess();
  address = `ws://${location.host}/docs/${crypto.randomUUID()}`;
  // So long that no pause of a busy machine splits an undo step.
  const local = await join({ undoGroupMs: 600_000, ...docOptions }, text);
  const { doc: peer, connection: peerConnection } = await join({ author: "peer" });
  Object.assign(window, local, addEditor(kind, local, options), {
    peer,
    peerConnection,
    bindingOptions: options.binding,
  });
  window.ui.focus();
  window.ui.select(...select);
  // Asking makes the binding read it now. WebKit may tell of it only after the test has replaced its node.
  void window.binding.selection;
}

/** Lets the peer catch up, makes one change as it, and waits for that to come through the server. */
async function remote(edit) {
  await until(window.peer, () => window.doc.changeFor(window.peer) === undefined);
  const { serial } = window.doc;
  window.peer.transact(() => void edit(window.peer));
  await until(window.doc, () => window.doc.serial > serial);
}

function until(doc, isDone) {
  return new Promise((resolve) => {
    if (isDone()) return resolve();
    const stop = doc.subscribe(() => {
      if (!isDone()) return;
      stop();
      resolve();
    });
  });
}

/** A paste or a drop from another program. */
function transferOf(data) {
  const transfer = new DataTransfer();
  for (const [type, value] of Object.entries(data)) transfer.setData(type, value);
  return transfer;
}

/** Binds the mounted editor anew, with these options and the same selection. */
function rebind(options) {
  const { anchor, head } = window.binding.selection;
  window.binding.destroy();
  window.binding = window.bind(window.ui, window.doc, { blocks: true, ...options });
  window.binding.select(anchor, head);
  window.binding.focus();
}

Object.assign(window, {
  rebind,
  grant,
  marked,
  pendingIds,
  varve,
  DOMPurify,
  fromMarkdown,
  bindContentEditable,
  mountReact,
  fromHTML,
  toHTML,
  openDocument,
  EDITORS,
  stage,
  uncaught,
});
Object.assign(window, { join, bind, addEditor, addUnbound, mount, remote, transferOf, fill, inspect }, traps);
if (location.pathname === "/form") bindForm(new URLSearchParams(location.search).get("doc"));
