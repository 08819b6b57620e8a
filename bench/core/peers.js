// A trace's edits played into each library, one call an edit, by its own public API.

import * as Automerge from "@automerge/automerge";
import { Doc as DiamondDoc } from "diamond-types-node";
import { Model } from "json-joy/lib/json-crdt/index.js";
import { LoroDoc, UndoManager } from "loro-crdt";
import * as Y from "yjs";
import { Document } from "./varve.js";

/** Each of these may take `listen(doc)`, which subscribes before the first edit. */
export function playVarve(edits, listen) {
  const doc = new Document();
  listen?.(doc);
  for (const [position, deleted, text] of edits) doc.splice(position, deleted, text);
  return doc;
}

export function playDiamond(edits) {
  const doc = new DiamondDoc("a");
  for (const [position, deleted, text] of edits) {
    if (deleted) doc.del(position, deleted);
    if (text) doc.ins(position, text);
  }
  return doc;
}

/** diamond-types has no events, so this is how its users get each edit's bytes. */
export function playDiamondSending(edits, send) {
  const doc = new DiamondDoc("a");
  for (const [position, deleted, text] of edits) {
    const before = doc.getLocalVersion();
    if (deleted) doc.del(position, deleted);
    if (text) doc.ins(position, text);
    send(doc.getPatchSince(before));
  }
  return doc;
}

/** Each edit is flushed as a patch of its own, in the binary encoding. */
export function playJsonJoySending(edits, send) {
  const doc = Model.create();
  doc.api.set("");
  doc.api.flush();
  const content = doc.api.str([]);
  for (const [position, deleted, text] of edits) {
    if (deleted) content.del(position, deleted);
    if (text) content.ins(position, text);
    if (deleted || text) send(doc.api.flush().toBinary());
  }
  return doc;
}

/** With `undo`, each edit is committed by itself, as an editor would. */
export function playLoro(edits, { undo = false, listen } = {}) {
  const doc = new LoroDoc();
  listen?.(doc);
  const manager = undo ? new UndoManager(doc, {}) : undefined;
  const content = doc.getText("text");
  for (const [position, deleted, text] of edits) {
    content.splice(position, deleted, text);
    if (manager) doc.commit();
  }
  doc.commit();
  manager?.free();
  return doc;
}

export function playYjs(edits, { undo = false, listen } = {}) {
  const doc = new Y.Doc();
  listen?.(doc);
  const manager = undo ? new Y.UndoManager(doc.getText()) : undefined;
  for (const edit of edits) spliceYjs(doc, ...edit);
  manager?.destroy();
  return doc;
}

export function spliceYjs(doc, position, deleted, text) {
  doc.transact(() => {
    if (deleted) doc.getText().delete(position, deleted);
    if (text) doc.getText().insert(position, text);
  });
}

/** All in one change, which is Automerge at its fastest and smallest. */
export function playAutomerge(edits) {
  return Automerge.change(Automerge.from({ text: "" }), (doc) => {
    for (const [position, deleted, text] of edits) Automerge.splice(doc, ["text"], position, deleted, text);
  });
}

/** A contestant that builds a document and reads its text. */
export function replaying(play, read, expected) {
  return {
    run() {
      const doc = play();
      return { doc, text: read(doc) };
    },
    check: ({ text }) => text === expected,
    release: ({ doc }) => doc.free?.(),
  };
}

export function replayingVarve(edits, expected) {
  return replaying(
    () => playVarve(edits),
    (doc) => doc.text,
    expected,
  );
}
