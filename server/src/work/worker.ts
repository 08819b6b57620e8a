// The thread that runs jobs on large documents. It has a wasm memory of its own.

import { parentPort } from "node:worker_threads";
import { type Document, VarveError } from "varve";
import type { Answer, Order } from "./background.js";
import { openSave, replayEntry, runJob } from "./jobs.js";

parentPort?.on("message", (order: Order) => parentPort?.postMessage(carryOut(order)));

function carryOut({ source, name, args }: Order): Answer {
  let doc: Document | undefined;
  try {
    doc = openSave(source.save, source.kept);
    for (const entry of source.entries) replayEntry(doc, entry);
    doc.maxLength = source.maxLength;
    return { result: runJob(doc, name, args) };
  } catch (error) {
    if (error instanceof VarveError) return { error: { code: error.code, message: error.message } };
    throw error;
  } finally {
    doc?.free();
  }
}
