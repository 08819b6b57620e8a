// Several clients type while their connections are cut and their servers are killed.

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { openClient, read, settle, spawnServer } from "./harness.js";
import { startProxy } from "./proxy.js";

const CLIENTS = 4;
const STEPS = 400;
const KILL_EVERY = 130;

/** Each character typed is a different one, so the right text is known whatever the order. */
export async function runChaos(t, random, { storage, nodes }) {
  const spawnNode = () => spawnServer(t, ["--port", 0, "--ring-size", 20, ...storage]);
  const servers = await Promise.all(Array.from({ length: nodes }, spawnNode));
  const clients = [];
  for (let index = 0; index < CLIENTS; index++) {
    const proxy = await startProxy(t, servers[index % nodes]);
    clients.push({ ...openClient(t, proxy, { author: `client ${index}` }), proxy });
  }
  const [typed, deleted, acknowledged] = [new Set(), new Set(), new Set()];

  function type({ doc, connection }) {
    const character = String.fromCharCode(0x4e00 + typed.size);
    typed.add(character);
    doc.insert(random.below(doc.length + 1), character);
    connection.synced().then(
      () => acknowledged.add(character),
      () => {},
    );
  }

  function erase({ doc }) {
    if (doc.length === 0) return;
    const index = random.below(doc.length);
    deleted.add(doc.text[index]);
    doc.delete(index, 1);
  }

  async function killAndReplace(index) {
    const { port, kill } = servers[index];
    await kill("SIGKILL");
    const promised = [...acknowledged];
    servers[index] = await spawnNode();
    // No client knows the new port yet, so none can have sent it anything again.
    const { text } = await read(servers[index]);
    const lost = promised.filter((character) => !text.includes(character) && !deleted.has(character));
    assert.deepEqual(lost, [], "acknowledged edits were lost");
    for (const { proxy } of clients) if (proxy.port === port) proxy.port = servers[index].port;
  }

  await settle(...clients);
  for (let step = 1; step <= STEPS; step++) {
    const client = random.pick(clients);
    if (random.chance(0.8)) type(client);
    else erase(client);
    if (random.chance(0.03)) client.proxy.drops[random.pick(["up", "down"])] = true;
    if (random.chance(0.1)) heal(client);
    if (step % KILL_EVERY === 0) await killAndReplace(random.below(nodes));
    else await sleep(random.below(4));
  }
  assert.notEqual(acknowledged.size, 0, "the run never got an edit through");
  clients.forEach(heal);
  await settle(...clients);

  const { text } = await read(servers[0]);
  assert.deepEqual(
    [...text].sort(),
    [...typed].filter((character) => !deleted.has(character)),
  );
  for (const { doc } of clients) assert.equal(doc.text, text);
  for (const server of servers) assert.equal((await read(server)).text, text);
  for (const { connection } of clients) connection.close();
  await Promise.all(servers.map(({ kill }) => kill()));
}

function heal({ proxy }) {
  proxy.cut();
  proxy.drops = { up: false, down: false };
}
