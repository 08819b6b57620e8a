// Shorthand for the API tests.

import assert from "node:assert/strict";
import { Document, VarveError } from "varve";

/** Replicas named A, B, C... of one text. Their changes wait until `sync()`. */
export function replicas(initial, count = 2, options = {}) {
  const sent = [];
  const docs = Array.from({ length: count }, (_, index) => {
    const doc = new Document(initial, {
      author: String.fromCharCode(65 + index),
      undoGroupMs: 0,
      ...options,
    });
    doc.subscribeChanges((change) => sent.push(change));
    return doc;
  });
  const sync = () => {
    for (const change of sent.splice(0)) for (const doc of docs) doc.receive(change);
  };
  return [sync, ...docs];
}

/** Asserts a VarveError with this code, and optionally a message that matches. */
export function assertRefused(action, code, message = /./) {
  assert.throws(action, (error) => {
    assert.ok(error instanceof VarveError, `not a VarveError: ${error?.stack}`);
    assert.equal(error.code, code, error.message);
    assert.match(error.message, message);
    return true;
  });
}

/** All that a document holds, for checking that nothing changed. */
export function snapshot(doc) {
  return doc.save({ undo: true, window: true });
}

/** The text with each stretch that has `key` in brackets. */
export function bracketed(doc, key) {
  const marks = doc.marks().filter((mark) => mark.key === key);
  return marks.reduceRight(
    (text, { start, end }) => `${text.slice(0, start)}[${text.slice(start, end)}]${text.slice(end)}`,
    doc.text,
  );
}

/** The events from now on. */
export function recordEvents(doc) {
  const events = [];
  doc.subscribe((event) => events.push(event));
  return events;
}
