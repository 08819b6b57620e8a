import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Document } from "varve";
import { connect } from "varve/client";
import WebSocket from "ws";
import { createRandom } from "../support/random.js";
import {
  http,
  openClient,
  post,
  read,
  settle,
  startServer,
  typeRevisions,
  until,
} from "./support/harness.js";
import { startProxy } from "./support/proxy.js";
import { changeOf, join } from "./support/wire.js";

const LONG_TEXT = createRandom(1).text(100_000);

async function bytesDuring({ traffic }, action) {
  const before = traffic.sent + traffic.received;
  await action();
  return traffic.sent + traffic.received - before;
}

test("the status follows the connection and the unsent edits", async (t) => {
  const { doc, connection } = openClient(t, await startServer(t));
  const statuses = [connection.status];
  connection.on("status", (status) => statuses.push(status));
  await connection.synced();
  doc.insert(0, "a");
  await connection.synced();
  connection.disconnect();
  doc.insert(1, "b");
  connection.reconnect();
  await connection.synced();
  connection.close();
  connection.reconnect();
  const expected = "connecting synced syncing synced offline connecting syncing synced closed";
  assert.equal(statuses.join(" "), expected);
});

test("synced() waits while offline, and rejects on close", async (t) => {
  const { connection } = openClient(t, await startServer(t));
  connection.disconnect();
  const waiting = connection.synced();
  connection.close();
  await assert.rejects(waiting, { name: "VarveError", code: "CLOSED" });
  await assert.rejects(connection.synced(), { code: "CLOSED" });
});

test("text, marks, spans, authors and undo reach a peer", async (t) => {
  const server = await startServer(t);
  const [a, b] = ["A", "B"].map((author) => openClient(t, server, { author }));
  a.doc.insert(0, "red fox");
  await settle(a, b);
  b.doc.insert(4, "old ");
  b.doc.mark(4, 7, "bold", true);
  b.doc.addSpan(4, 7, { note: "how old?" });
  a.doc.undo();
  await settle(a, b);
  assert.deepEqual(a.doc.toDelta(), [{ insert: "old", attributes: { bold: true } }, { insert: " " }]);
  assert.deepEqual(a.doc.spans()[0].attributes, { note: "how old?" });
  assert.deepEqual(a.doc.blame(), [{ start: 0, end: 4, author: "B" }]);
});

test("a blank document adopts the shared history", async (t) => {
  const server = await startServer(t);
  await typeRevisions(openClient(t, server, { author: "A" }), 5);
  const late = openClient(t, server);
  await settle(late);
  assert.deepEqual(late.doc.history.versions(), (await http(server, "/docs/doc/versions")).body);
  assert.equal(late.doc.history.textAt(2), "xx");
});

test("typing behind a batch in flight goes as one more batch", async (t) => {
  const server = await startServer(t);
  const proxy = await startProxy(t, server);
  const [client, reader] = [openClient(t, proxy), openClient(t, server)];
  await settle(client, reader);
  proxy.holdReplies();
  const bytes = await bytesDuring(client, async () => {
    client.doc.insert(0, "a");
    await until(() => reader.doc.text === "a");
    for (let index = 1; index <= 500; index++) {
      client.doc.insert(index, "b");
      await nextTurn();
    }
    assert.equal((await read(server)).revision, 1);
    proxy.release();
    await settle(client);
  });
  assert.equal((await read(server)).revision, 2);
  assert.ok(bytes < 2000, `${bytes} bytes`);
});

test("returning within the ring costs bytes for the edits only, also across a restart", async (t) => {
  const server = await startServer(t, { ringSize: 10 });
  const [away, other] = [1, 2].map(() => openClient(t, server, { initial: LONG_TEXT }));
  await settle(away, other);
  away.connection.disconnect();
  away.doc.insert(0, "mine");
  await typeRevisions(other, 10);
  await server.restart();
  const bytes = await bytesDuring(away, () => (away.connection.reconnect(), away.connection.synced()));
  assert.ok(bytes < 2000, `${bytes} bytes`);
  for (const { text } of [away.doc, await read(server)]) assert.equal(text, `mine${LONG_TEXT}xxxxxxxxxx`);
});

test("returning from beyond the ring merges exactly, and uploads only the edits", async (t) => {
  const server = await startServer(t, { ringSize: 3 });
  const [away, other] = [1, 2].map(() => openClient(t, server, { initial: `abc${LONG_TEXT}` }));
  await settle(away, other);
  away.connection.disconnect();
  away.doc.splice(1, 1, "B");
  other.doc.delete(0, 1);
  await typeRevisions(other, 30);
  const { sent } = away.traffic;
  away.connection.reconnect();
  await settle(away, other);
  assert.ok(away.traffic.sent - sent < 1000);
  for (const { doc } of [away, other]) assert.equal(doc.text, `Bc${LONG_TEXT}${"x".repeat(30)}`);
});

test("what a document gets from elsewhere reaches the server, even if the server's change released it", async (t) => {
  const server = await startServer(t);
  const client = openClient(t, server);
  await settle(client);
  const source = new Document();
  const [first, second] = ["a", "b"].map((text) => changeOf((doc) => doc.insert(doc.length, text), source));
  client.doc.receive(second);
  (await join(t, server)).send({ type: "batch" }, first);
  await until(async () => (await read(server)).text === "ab");
  source.insert(2, "c");
  client.doc.merge(source);
  await settle(client);
  assert.equal((await read(server)).text, "abc");
});

test("one document can bridge two servers", async (t) => {
  const [servers, doc] = [[await startServer(t), await startServer(t)], new Document()];
  const bridges = servers.map((server) => openClient(t, server, { doc }));
  await post(servers[0], { baseRevision: 0, start: 0, end: 0, text: "across" });
  await settle(...bridges);
  assert.equal((await read(servers[1])).text, "across");
});

test("a listener may edit, or end the connection, while a change arrives", async (t) => {
  const server = await startServer(t);
  await post(server, { baseRevision: 0, start: 0, end: 0, text: "a" });
  const client = openClient(t, server);
  client.doc.subscribe(({ local }) => {
    if (local) return;
    client.doc.insert(client.doc.length, "!");
    client.connection.disconnect();
  });
  for (const expected of ["a!", "ba!!"]) {
    await until(() => client.doc.text === expected);
    assert.equal(client.connection.status, "offline");
    client.connection.reconnect();
    await settle(client);
    assert.equal((await read(server)).text, expected);
    if (expected === "a!") await post(server, { baseRevision: 1, start: 0, end: 0, text: "b" });
  }
});

test("a connection that falls silent is replaced, and the server drops its end", async (t) => {
  const server = await startServer(t, { heartbeatMs: 100 });
  const proxy = await startProxy(t, server);
  const client = openClient(t, proxy);
  await settle(client);
  client.connection.on(
    "status",
    (status) => status === "offline" && (proxy.drops = { up: false, down: false }),
  );
  proxy.drops.down = true;
  client.doc.insert(0, "through");
  await settle(client);
  assert.equal(client.errors[0], "TIMED_OUT");
  assert.equal((await read(server)).text, "through");

  const mute = await join(t, server, {}, { autoPong: false });
  assert.equal((await mute.next("error")).code, "TIMED_OUT");
});

test("retries back off with jitter, and one error stands for the outage", async (t) => {
  const server = await startServer(t);
  await server.close();
  const delays = [];
  const { setTimeout } = globalThis;
  t.mock.method(
    globalThis,
    "setTimeout",
    (action, delay) => (delay && delays.push(delay), setTimeout(action, 0)),
  );
  const { connection, errors } = openClient(t, server, { minRetryMs: 1000, maxRetryMs: 8000 });
  await until(() => delays.length >= 8);
  connection.close();
  const shares = [1000, 2000, 4000, 8000, 8000, 8000, 8000, 8000].map((most, index) => delays[index] / most);
  assert.ok(
    shares.every((share) => share >= 0.5 && share <= 1),
    `${delays}`,
  );
  assert.equal(new Set(shares).size, 8);
  assert.deepEqual(errors, ["CONNECTION_FAILED"]);
});

test("a token function is asked at each attempt, and its failure is retried", async (t) => {
  const server = await startServer(t, { token: "fresh" });
  const answers = [() => Promise.reject(new Error("no network")), async () => "stale", async () => "fresh"];
  const { connection, errors } = openClient(t, server, { token: () => answers.shift()() });
  await assert.rejects(connection.synced(), { code: "UNAUTHORIZED" });
  connection.reconnect();
  await connection.synced();
  assert.deepEqual(errors, ["CONNECTION_FAILED", "UNAUTHORIZED"]);
});

test("peers have a name, a safe colour and live selections, and leave with their connection", async (t) => {
  const server = await startServer(t);
  const [a, b] = ["A", "B"].map((author) => openClient(t, server, { author, initial: "one two" }));
  await settle(a, b);
  a.connection.setPresence({ color: "#F80" });
  a.connection.setPresence({ selections: [{ anchor: a.doc.getCursor(7), head: a.doc.getCursor(4) }] });
  const { name, color, selections } = await until(() =>
    b.connection.peers.find((peer) => peer.selections.length),
  );
  b.doc.insert(0, "zero ");
  assert.deepEqual(
    [name, color, selections[0].anchor.index, selections[0].head.index],
    ["A", "#ff8800", 12, 9],
  );

  a.connection.setPresence({ name: "<b>", color: "red; background: url(x)" });
  await until(() => b.connection.peers[0].name === "<b>");
  assert.match(b.connection.peers[0].color, /^#[\da-f]{6}$/);
  a.connection.disconnect();
  assert.deepEqual(a.connection.peers, []);
  await until(() => b.connection.peers.length === 0);
  a.connection.reconnect();
  await until(() => b.connection.peers[0]?.selections.length === 1);
  await settle(a, b);
  assert.equal((await read(server)).revision, 2);
});

test("a selection is held back until its text arrives, and a malformed one for good", async (t) => {
  const server = await startServer(t);
  const [watcher, peer] = [openClient(t, server), await join(t, server)];
  const shown = [];
  watcher.connection.on("peers", (peers) => shown.push(peers[0]?.selections.map(({ head }) => head.index)));
  const source = new Document();
  const change = changeOf((doc) => doc.insert(0, "late"), source);
  const cursor = String(source.getCursor(2));
  peer.send({
    type: "presence",
    presence: {
      name: "",
      color: "",
      selections: [
        [cursor, cursor],
        ["?", "?"],
      ],
    },
  });
  await until(() => shown.length > 0);
  peer.send({ type: "batch" }, change);
  await until(() => shown.at(-1).length > 0);
  assert.deepEqual([shown[0], shown.at(-1)], [[], [2]]);
});

test("presence is throttled, and cut to fit the server's limit", async (t) => {
  const server = await startServer(t, { messagesPerSecond: 20, maxPresenceBytes: 1024 });
  const [a, b] = [1, 2].map(() => openClient(t, server, { initial: "text" }));
  await settle(a, b);
  const selections = Array(500).fill({ anchor: a.doc.getCursor(1), head: a.doc.getCursor(2) });
  for (let count = 1; count <= 300; count++) {
    a.connection.setPresence({ name: `${count}`.padEnd(5000, "\0"), selections });
    a.doc.insert(4, "x");
    await nextTurn();
  }
  const peer = await until(() => b.connection.peers.find(({ name }) => name.startsWith("300")));
  assert.ok(peer.selections.length > 0 && peer.selections.length < 500);
  assert.deepEqual(a.errors, []);
});

test("bad arguments are refused by name", (t) => {
  const [doc, url] = [new Document(), "ws://127.0.0.1:1/docs/doc"];
  const refuses = (call, message) => assert.throws(call, { code: "INVALID_ARGUMENT", message });
  refuses(() => connect({}, url, { WebSocket }), /doc must be a Document/);
  refuses(() => connect(doc, "localhost/docs/doc", { WebSocket }), /url must be like/);
  refuses(() => connect(doc, url, { WebSocket: null }), /package "ws"/);
  refuses(() => connect(doc, url, { WebSocket, initial: 1 }), /initial must be a string/);
  const connection = connect(doc, url, { WebSocket });
  t.after(() => connection.close());
  connection.disconnect();
  refuses(() => connection.on("change", () => {}), /status, peers, error/);
  refuses(() => connection.setPresence({ selections: [{ anchor: 0, head: 1 }] }), /cursors/);
});
