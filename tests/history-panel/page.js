// The script of the test page.

import { Document } from "varve";
import { connect } from "varve/client";
import { fromMarkdown } from "varve/markdown";

const panel = document.createElement("varve-history");
// Set before the element is defined, as a framework may do.
panel.doc = new Document("Set early");
document.body.append(panel);
await Promise.all([import("varve/history-panel"), import("varve/review-panel")]);

const events = [];
for (const type of ["varve-restore", "varve-name", "varve-select", "varve-error"]) {
  document.addEventListener(type, ({ detail }) => events.push({ type, ...detail }));
}

/** A document that went through these states, each `[time, author, markdown]`. */
function written(states) {
  const { now } = Date;
  const doc = new Document();
  for (const [time, author, markdown] of states) {
    Date.now = () => Date.parse(time);
    doc.author = author;
    doc.updateBlocks(fromMarkdown(markdown), { group: false });
  }
  Date.now = now;
  return doc;
}

function show(doc, connection) {
  Object.assign(globalThis, { doc, connection });
  Object.assign(panel, { doc, connection });
  return panel.refresh();
}

/** Puts the review panel in the history's place. */
function showReview(markdown, write) {
  const doc = new Document(fromMarkdown(markdown), { author: "A" });
  write(doc);
  const review = Object.assign(document.createElement("varve-review"), { doc });
  panel.replaceWith(review);
  Object.assign(globalThis, { doc, review });
}

Object.assign(globalThis, { showReview, Doc: Document, connect, panel, events, written, show });
