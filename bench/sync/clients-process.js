// All of one contender's clients, in one process so that they share a clock.

import { setTimeout as sleep } from "node:timers/promises";
import { answer } from "./answer.js";

const { openClient } = await import(`./contenders/${process.argv[2]}-client.js`);

/** How many clients of each document time what reaches them. */
const OBSERVERS = 5;
/** Each keystroke in a document is a different character, from this one on, so it names itself. */
const FIRST_CHARACTER = 0x100;
const PATIENCE_MS = 120_000;

const documents = [];
let keystrokesPerSecond;
let latencies = [];

async function connect({ port, clientsEach, ...load }) {
  keystrokesPerSecond = load.keystrokesPerSecond;
  for (let index = 0; index < load.documents; index++) {
    const [id, typedAt] = [`doc${index}`, []];
    const observe = (text) => {
      for (const character of text)
        latencies.push(performance.now() - typedAt[character.charCodeAt(0) - FIRST_CHARACTER]);
    };
    const opening = Array.from({ length: clientsEach }, (_, seat) =>
      openClient(port, id, seat < OBSERVERS && observe),
    );
    documents.push({ id, typedAt, clients: await Promise.all(opening) });
  }
}

/** Latency counts from when a keystroke was due, so falling behind the schedule hides nothing. */
async function type(seconds) {
  // A document's clients take turns at even intervals, each at its own place in the text.
  const typists = documents[0].clients.flatMap((_, seat, { length }) =>
    documents.map(({ clients, typedAt }) => ({ client: clients[seat], typedAt, place: (seat + 1) / length })),
  );
  const edits = seconds * keystrokesPerSecond * typists.length;
  const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
  latencies = [];
  for (let count = 0; count < edits; count++) {
    const due = start + (count / edits) * seconds * 1000;
    if (due > performance.now()) await sleep(due - performance.now());
    const { client, typedAt, place } = typists[count % typists.length];
    const character = String.fromCharCode(FIRST_CHARACTER + typedAt.length);
    typedAt.push(Math.min(due, performance.now()));
    client.insert(Math.floor(place * client.length()), character);
  }
  const isDelivered = ({ clients, typedAt }) => clients.every((client) => client.length() === typedAt.length);
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline && !documents.every(isDelivered);)
    await sleep(10);

  const elapsedMs = performance.now() - start;
  const { user, system } = process.cpuUsage(cpuBefore);
  const sorted = Float64Array.from(latencies).sort();
  const [p50, p99] = [0.5, 0.99].map((share) => sorted[Math.floor(share * sorted.length)]);
  return { edits, seconds: elapsedMs / 1000, p50, p99, cpuShare: (user + system) / 1000 / elapsedMs };
}

function disconnect() {
  let [typed, missing] = [0, 0];
  for (const { id, clients, typedAt } of documents) {
    const complete = clients.filter((client) => client.length() === typedAt.length);
    if (new Set(complete.map((client) => client.text())).size > 1)
      throw new Error(`the clients of ${id} differ`);
    typed += typedAt.length;
    missing += typedAt.length - Math.min(...clients.map((client) => new Set(client.text()).size));
    for (const client of clients) client.close();
  }
  return { typed, missing };
}

async function countStored(port) {
  let stored = 0;
  for (const { id } of documents) {
    const client = await openClient(port, id);
    stored += client.length();
    client.close();
  }
  return stored;
}

answer({ connect, type, disconnect, countStored });
