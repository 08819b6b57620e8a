// The thread that runs jobs on large documents. It has a wasm memory of its own.

import { parentPort } from "node:worker_threads";
import { Refusal } from "../refusal.js";
import type { Answer, Order } from "./background.js";
import { openSave, replayEntry, runJob } from "./jobs.js";

// An error that is no refusal ends the thread, since its wasm may be past use.
parentPort?.on("message", (order: Order) => parentPort?.postMessage(carryOut(order)));

function carryOut({ source, name, args }: Order): Answer {
  const doc = openSave(source.save, source.kept);
  try {
    for (const entry of source.entries) replayEntry(doc, entry);
    doc.maxLength = source.maxLength;
    return { result: runJob(doc, name, args) };
  } catch (error) {
    const refusal = Refusal.ofInput(error);
    if (!refusal) throw error;
    return { refusal: { code: refusal.code, message: refusal.message } };
  } finally {
    doc.free();
  }
}
