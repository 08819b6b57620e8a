// What a long list and a long table cost, beside Yjs as y-prosemirror fills it.

import { gzipSync } from "node:zlib";
import { Schema } from "prosemirror-model";
import { prosemirrorToYXmlFragment } from "y-prosemirror";
import * as Y from "yjs";
import { toBlocks } from "../../../dist/esm/js/editors/prosemirror/index.js";
import { createRandom } from "../../../tests/support/random.js";
import { race } from "../measure.js";
import { Document } from "../varve.js";

const SIZE = 20_000;
const COLUMNS = 5;
const WORDS =
  "rain wind clay sand silt frost thaw spring summer layer core lake shore depth year north".split(" ");

const cell = { content: "block+", attrs: { colspan: { default: 1 }, rowspan: { default: 1 } } };
const schema = new Schema({
  nodes: {
    doc: { content: "block+" },
    paragraph: { group: "block", content: "text*" },
    bulletList: { group: "block", content: "listItem+" },
    listItem: { content: "block+" },
    table: { group: "block", content: "tableRow+" },
    tableRow: { content: "tableCell+" },
    tableCell: cell,
    text: {},
  },
});

const holding = (type) => (text) =>
  schema.node(type, null, schema.node("paragraph", null, schema.text(text)));
const SHAPES = {
  list: (lines) => schema.node("bulletList", null, lines.map(holding("listItem"))),
  table(lines) {
    const row = (_, y) =>
      schema.node("tableRow", null, lines.slice(y * COLUMNS, (y + 1) * COLUMNS).map(holding("tableCell")));
    return schema.node("table", null, Array.from({ length: lines.length / COLUMNS }, row));
  },
};

/** A document of `size` lines, and the same with one word changed. */
function versionsOf(shape, size) {
  const random = createRandom(1);
  const lines = Array.from({ length: size }, () =>
    Array.from({ length: 1 + random.below(5) }, () => random.pick(WORDS)).join(" "),
  );
  const changed = lines.with(size / 2, lines[size / 2].replace(/\w+/, "changed"));
  return [lines, changed].map((each) => schema.node("doc", null, SHAPES[shape](each)));
}

function inYjs(node) {
  const doc = new Y.Doc();
  prosemirrorToYXmlFragment(node, doc.getXmlFragment());
  return doc;
}

function inVarve(node) {
  const doc = new Document();
  doc.updateBlocks(toBlocks(node));
  return doc;
}

function updating([before, after]) {
  const blocks = toBlocks(after);
  return {
    prepare: () => inVarve(before),
    run: (doc) => doc.updateBlocks(blocks),
    check: (_, doc) => doc.text.includes("changed"),
    release: (_, doc) => doc.free(),
  };
}

export default function structure(report) {
  for (const shape of Object.keys(SHAPES)) {
    const [versions, tenth] = [SIZE, SIZE / 10].map((size) => versionsOf(shape, size));
    const input = `A ${shape} of 20,000 lines`;
    const yjsBytes = gzipSync(Y.encodeStateAsUpdateV2(inYjs(versions[0]))).length;
    for (const [how, doc] of Object.entries({
      seeded: new Document(toBlocks(versions[0])),
      updated: inVarve(versions[0]),
    })) {
      const varve = doc.save({ history: false }).length;
      report.add({
        input,
        work: `Save without history, ${how}`,
        unit: "kB",
        varve,
        against: { "Yjs v2, gzipped": yjsBytes },
        target: 1.2,
      });
      doc.free();
    }

    const yjs = {
      prepare: () => inYjs(versions[0]),
      run: (doc) => prosemirrorToYXmlFragment(versions[1], doc.getXmlFragment()),
      check: (fragment) => fragment.toString().includes("changed"),
    };
    const times = race({ varve: updating(versions), tenth: updating(tenth), yjs }, { rounds: 7 });
    const row = { input, work: "Change a word by updateBlocks", varve: times.varve };
    report.add({ ...row, against: { "y-prosemirror": times.yjs }, target: 1 });
    report.add({ ...row, against: { "2,000 lines": times.tenth }, isPeer: false, target: 13 });
  }
}
