// How long other documents wait while the whole of a largest document is replaced, in each way that there is.

import { fork } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import WebSocket from "ws";
import { openClient } from "./contenders/varve-client.js";

const LENGTH = 5_000_000;
const ROUNDS = 2;

/** Lines of short random words, in a script that takes two bytes a letter: 10 MB. */
function noise() {
  const units = Uint16Array.from(randomBytes(LENGTH), (byte) =>
    byte < 4 ? 10 : byte < 40 ? 32 : 0x430 + (byte % 32),
  );
  return Buffer.from(units.buffer).toString("utf16le");
}

/** On a thread of its own, so that making the large edits delays none of its reads. */
async function watch(url) {
  let longest = 0;
  parentPort.on("message", () => (parentPort.postMessage(longest), (longest = 0)));
  for (; ; await sleep(5)) {
    const start = performance.now();
    // After a long stall, the server drops a kept-alive connection as idle.
    await (await fetch(url).catch(() => fetch(url))).json();
    longest = Math.max(longest, performance.now() - start);
  }
}

export async function measureStalls(data) {
  const server = fork(join(import.meta.dirname, "server-process.js"), ["varve", JSON.stringify({ data })]);
  server.send({ name: "port" });
  const [{ result: port }] = await once(server, "message");
  const base = `http://127.0.0.1:${port}/docs`;
  const watcher = new Worker(import.meta.filename, { workerData: `${base}/other` });
  const longestWait = async () => (watcher.postMessage(null), (await once(watcher, "message"))[0]);
  async function request(method, path, body) {
    const reply = await fetch(`${base}/${path}`, { method, body: JSON.stringify(body) });
    if (!reply.ok) throw new Error(`${method} ${path}: ${await reply.text()}`);
    return reply.json();
  }
  const ways = {
    async "a client"(id) {
      const client = await openClient(port, id, { WebSocket });
      client.replace(noise());
      await client.stored();
      client.close();
    },
    async POST(id) {
      const { text, revision } = await request("GET", id);
      await request("POST", `${id}/changes`, {
        baseRevision: revision,
        start: 0,
        end: text.length,
        text: noise(),
      });
    },
    PUT: (id) => request("PUT", id, { text: noise() }),
  };
  try {
    const stalls = {};
    for (const [name, replace] of Object.entries(ways)) {
      const id = name.replace(" ", "-");
      await longestWait();
      for (let round = 0; round <= ROUNDS; round++) await replace(id);
      // A thousand keystrokes later, the replacements leave the window and are squashed.
      const client = await openClient(port, id, { WebSocket });
      for (let count = 0; count < 1200; count++) await (client.replace("x", 1), client.stored());
      client.close();
      stalls[name] = { "longest wait ms": Math.round(await longestWait()) };
    }
    return stalls;
  } finally {
    await watcher.terminate();
    server.kill("SIGKILL");
  }
}

if (!isMainThread) void watch(workerData);
