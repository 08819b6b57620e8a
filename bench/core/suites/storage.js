// The size of a save with its history, and the time to open one.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import * as Automerge from "@automerge/automerge";
import { LoroDoc } from "loro-crdt";
import * as Y from "yjs";
import { race } from "../measure.js";
import { playAutomerge, playDiamond, playLoro, playVarve, playYjs, replaying } from "../peers.js";
import { Document } from "../varve.js";

export default function storage(report, { sequential }) {
  const saves = sequential.map((trace) =>
    saveSize(report, trace, playVarve(trace.edits), "Save, history included"),
  );
  for (const [index, { name, edits }] of sequential.entries()) {
    const state = gzipped(Y.encodeStateAsUpdate(playYjs(edits)));
    const row = { input: name, unit: "kB", varve: saves[index].varve.length, against: { Yjs: state } };
    report.add({
      work: "That save, beside a state with no history",
      ...row,
      target: name === "automerge-paper" ? 1 : undefined,
    });
  }
  for (const [index, trace] of sequential.entries())
    loadTime(report, trace, saves[index], "Load, edit, read the text");
}

const gzipped = (bytes) => gzipSync(bytes, { level: 9 }).length;

/** Reports the size of `varve`'s save beside the peers', frees it, and returns the saves. */
export function saveSize(report, { name, edits, endContent }, varve, work, target = 0.9) {
  const [diamond, loro, automerge] = [playDiamond, playLoro, playAutomerge].map((play) => play(edits));
  const texts = [varve.text, diamond.get(), loro.getText("text").toString(), automerge.text];
  assert.ok(
    texts.every((text) => text === endContent),
    "a library ended on the wrong text",
  );
  const saves = { varve: varve.save(), loro: loro.export({ mode: "snapshot" }) };
  const against = {
    "diamond-types": gzipped(diamond.toBytes()),
    Automerge: gzipped(Automerge.save(automerge)),
    Loro: Math.min(gzipped(saves.loro), gzipped(loro.export({ mode: "update" }))),
  };
  report.add({
    work,
    input: name,
    unit: "kB",
    varve: saves.varve.length,
    against,
    target,
  });
  for (const doc of [varve, diamond, loro]) doc.free();
  return saves;
}

export function loadTime(report, { name, endContent }, saves, work) {
  const middle = endContent.length >> 1;
  const expected = `${endContent.slice(0, middle)}x${endContent.slice(middle)}`;
  const editVarve = (doc) => {
    doc.insert(middle, "x");
    return doc.text;
  };
  const editLoro = (doc) => {
    const content = doc.getText("text");
    content.insert(middle, "x");
    doc.commit();
    const text = content.toString();
    // Or else it keeps the document alive, and Loro's growing memory slows later rounds.
    content.free();
    return text;
  };
  const { varve, ...against } = race(
    {
      varve: replaying(() => Document.load(saves.varve), editVarve, expected),
      Loro: replaying(() => LoroDoc.fromSnapshot(saves.loro), editLoro, expected),
    },
    { rounds: 101, warmUps: 20 },
  );
  report.add({ work, input: name, varve, against, target: 1 });
}
