// Runs in the browser: puts what the tests use on `window`.

import * as codeState from "@codemirror/state";
import * as tiptapCore from "@tiptap/core";
import * as treeState from "prosemirror-state";
import * as treeView from "prosemirror-view";
import * as varve from "varve";
import { connect } from "varve/client";
import { bindContentEditable } from "varve/contenteditable";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import * as varveTree from "varve/prosemirror";
import * as tiptap from "varve/tiptap";
import { grant, resetAccess, token } from "../../editors/support/grant.js";
import { marked, pendingIds } from "../../support/marked.js";
import { panic } from "../../support/traps.js";
import { EDITORS } from "./editors.js";
import { simulateMixed } from "./mixed-simulation.js";
import { simulate } from "./simulation.js";

const stage = document.querySelector("main");
const cleanups = [];
/** So long that no pause of a busy machine splits an undo step. */
const SLOW_TYPING = { undoGroupMs: 600_000 };

export function clear() {
  while (cleanups.length > 0) cleanups.pop()();
  stage.replaceChildren();
  resetAccess();
}

function addBox() {
  const element = stage.appendChild(document.createElement("div"));
  element.style.cssText = "width: 500px; max-height: 200px; overflow: auto; margin: 20px; border: 1px solid";
  return element;
}

function addEditor(kind, doc, options, settings) {
  const element = addBox();
  const ui = { element, ...EDITORS[kind](element, doc, options, settings) };
  cleanups.push(ui.destroy);
  return ui;
}

/** Starts afresh with `doc` in an editor, `ui`, and a second client of the server, `peer`. */
async function mount(kind, initial, { select = [0], doc: docOptions, binding, editor } = {}) {
  clear();
  const address = `ws://${location.host}/docs/${crypto.randomUUID()}`;
  const [doc, peer] = [{ ...SLOW_TYPING, ...docOptions }, { author: "peer" }].map(
    (options) => new varve.Document("", options),
  );
  const [connection, peerConnection] = [doc, peer].map((each) => connect(each, address, { initial, token }));
  cleanups.push(
    () => connection.close(),
    () => peerConnection.close(),
  );
  await Promise.all([connection.synced(), peerConnection.synced()]);
  const errors = [];
  const ui = addEditor(
    kind,
    doc,
    { connection, onError: (error) => errors.push(error.code), ...binding },
    editor,
  );
  Object.assign(window, { address, doc, connection, peer, peerConnection, ui, errors });
  await Promise.resolve();
  ui.focus();
  ui.select(...select);
}

/** Lets the peer catch up, makes one change as it, and waits for that to come through the server. */
async function remote(edit) {
  const { connection, peerConnection, peer } = window;
  await connection.synced();
  await peerConnection.synced();
  peer.transact(() => void edit(peer));
  await peerConnection.synced();
  await connection.synced();
}

/** Starts afresh with two editors, `a` and `b`, on replicas that hear nothing of each other until `exchange()`. */
async function pair(kinds, markdown, settings = []) {
  clear();
  const [a, b] = kinds.map((kind, index) => {
    const doc = new varve.Document(
      typeof markdown === "string" ? fromMarkdown(markdown) : markdown,
      SLOW_TYPING,
    );
    const ui = addEditor(kind, doc, {}, settings[index]);
    /** Selects some text, or with "|" in it puts the caret there, and returns Tiptap's commands. */
    const at = (text) => {
      const start = ui.value().indexOf(text.replace("|", ""));
      if (start < 0) throw new Error(`"${text}" is not in ${JSON.stringify(ui.value())}`);
      ui.select(...(text.includes("|") ? [start + text.indexOf("|")] : [start, start + text.length]));
      return ui.editor?.commands;
    };
    const type = (text) => ui.view.dispatch(ui.view.state.tr.insertText(text));
    return { ...ui, doc, at, type, markdown: () => toMarkdown(doc.blocks()).trim() };
  });
  const exchange = () => {
    a.doc.merge(b.doc);
    b.doc.merge(a.doc);
  };
  Object.assign(window, { a, b, exchange });
  await Promise.resolve();
}

Object.assign(window, {
  varve,
  varveTree,
  tiptap,
  tiptapCore,
  codeState,
  treeState,
  treeView,
  bindContentEditable,
  fromMarkdown,
  toMarkdown,
});
Object.assign(window, {
  EDITORS,
  clear,
  addBox,
  addEditor,
  mount,
  remote,
  pair,
  simulate,
  simulateMixed,
  panic,
  grant,
  marked,
  pendingIds,
});

window.uncaught = [];
addEventListener("error", ({ message }) => window.uncaught.push(message));
addEventListener("unhandledrejection", ({ reason }) => window.uncaught.push(String(reason)));
