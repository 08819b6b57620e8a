import assert from "node:assert/strict";
import { test } from "node:test";
import { combineChanges, Document } from "varve";
import { createRandom } from "../support/random.js";
import {
  http,
  openClient,
  post,
  put,
  read,
  settle,
  startServer,
  typeRevisions,
  until,
} from "./support/harness.js";
import { join } from "./support/wire.js";

const presenceNamed = (name) => ({ type: "presence", presence: { name, color: "", selections: [] } });

for (const [limit, code] of [
  ["maxMessageBytes", "MESSAGE_TOO_LARGE"],
  ["maxDocumentLength", "LIMIT_EXCEEDED"],
]) {
  test(`an edit over ${limit} is refused and stays local; once it is deleted, syncing goes on`, async (t) => {
    const server = await startServer(t, { [limit]: 2000 });
    const client = openClient(t, server, { initial: "ok" });
    await settle(client);
    client.doc.insert(2, "x".repeat(3000));
    await assert.rejects(client.connection.synced(), { code, message: /limit of 2000/ });
    assert.deepEqual([client.connection.status, client.errors, client.doc.length], ["refused", [code], 3002]);
    assert.deepEqual(await read(server), { text: "ok", revision: 1 });

    client.doc.delete(3, 2999);
    client.connection.reconnect();
    await settle(client);
    assert.equal((await read(server)).text, "okx");
  });

  test(`initial text over ${limit} is refused`, async (t) => {
    const server = await startServer(t, { [limit]: 2000 });
    await assert.rejects(openClient(t, server, { initial: "x".repeat(3000) }).connection.synced(), { code });
    assert.equal((await read(server)).revision, 0);
  });
}

test("offline edits that together pass the message limit go in several batches", async (t) => {
  const server = await startServer(t, { maxMessageBytes: 1024 });
  const client = openClient(t, server);
  await settle(client);
  client.connection.disconnect();
  const random = createRandom(1);
  for (let count = 0; count < 300; count++)
    client.doc.insert(random.offset(client.doc.text), random.text(20));
  client.connection.reconnect();
  await client.connection.synced();
  assert.equal((await read(server)).text, client.doc.text);
});

test("so do offline edits that a comparison of whole states has joined into one change", async (t) => {
  const server = await startServer(t, { maxMessageBytes: 1024, maxDocumentBytes: 100_000, ringSize: 1 });
  const [client, random] = [openClient(t, server), createRandom(1)];
  await settle(client);
  client.connection.disconnect();
  for (let count = 0; count < 300; count++)
    client.doc.insert(random.offset(client.doc.text), random.text(20));
  for (const baseRevision of [0, 1]) await post(server, { baseRevision, start: 0, end: 0, text: "x" });
  client.connection.reconnect();
  await client.connection.synced();
  assert.deepEqual([await read(server), client.errors], [{ text: client.doc.text, revision: 3 }, []]);

  await server.restart({ messagesPerSecond: 10_000 });
  client.connection.disconnect();
  client.doc.insert(0, "x".repeat(200_000));
  client.connection.reconnect();
  await assert.rejects(client.connection.synced(), { code: "LIMIT_EXCEEDED" });
});

test("history thins to fit, but never a pin", async (t) => {
  const [server, random] = [await startServer(t, { maxDocumentBytes: 40_000 }), createRandom(1)];
  const [client, pinned] = [openClient(t, server), random.text(4000)];
  await typeRevisions(client, 1, pinned);
  await client.connection.pin("first");
  for (let count = 0; count < 45; count++) {
    client.doc.delete(0, client.doc.length);
    await typeRevisions(client, 1, random.text(4000));
  }
  const shared = await client.connection.sharedHistory();
  assert.deepEqual([shared.textAt(1), shared.text, client.errors], [pinned, client.doc.text, []]);
  assert.ok(await server.read("doc", (doc) => doc.save().length <= 40_000));
  await server.restart();
  assert.deepEqual((await http(server, "/docs/doc/landmarks")).body, shared.landmarks());
});

test("a document that its pins fill takes shrinking, unpinning and forgetting, and then edits again", async (t) => {
  const [server, random] = [await startServer(t, { adminToken: "admin" }), createRandom(1)];
  const client = openClient(t, server);
  for (let count = 0; count < 4; count++) {
    client.doc.splice(0, client.doc.length, random.text(4000));
    await client.connection.pin(`draft ${count}`);
  }
  const pinBytes = (await server.read("doc", (doc) => doc.save().length)) / 4;
  await server.restart({ maxDocumentBytes: Math.round(2.5 * pinBytes) });
  const append = async () => (await put(server, { text: `${(await read(server)).text}x` })).status;
  assert.equal(await append(), 413);
  client.doc.delete(0, client.doc.length);
  await client.connection.synced();
  await assert.rejects(client.connection.pin("one more"), { code: "LIMIT_EXCEEDED" });
  await client.connection.unpin(1);
  assert.equal(await append(), 413);
  await http(server, "/docs/doc/forget", { body: { serial: 2 }, headers: { authorization: "Bearer admin" } });
  assert.equal(await append(), 200);
});

test("marks that would take quadratic memory are refused, and what was acknowledged opens", async (t) => {
  const [server, random, initial] = [await startServer(t), createRandom(1), "x".repeat(100_000)];
  const peer = await join(t, server, { initial });
  // No one replica would make them all.
  const changes = [];
  for (let replica = 0; replica < 100; replica++) {
    const doc = new Document(initial);
    doc.subscribeChanges((change) => changes.push(change));
    for (let count = 0; count < 100; count++) {
      const start = random.below(99_000);
      doc.mark(start, start + 1000, `key ${replica} ${count}`, true);
    }
    doc.free();
  }
  peer.send({ type: "batch" }, combineChanges(changes));
  assert.equal((await peer.next("error")).code, "LIMIT_EXCEEDED");
  const late = openClient(t, server);
  await typeRevisions(late, 1);
  assert.deepEqual([late.doc.length, late.doc.marks()], [100_001, []]);
});

test("a document still opens, and can be cut down, after its length limit is lowered", async (t) => {
  const server = await startServer(t);
  await post(server, { baseRevision: 0, start: 0, end: 0, text: "0123456789" });
  await server.restart({ maxDocumentLength: 5 });
  assert.equal((await post(server, { baseRevision: 1, start: 0, end: 0, text: "x" })).status, 413);
  assert.equal((await post(server, { baseRevision: 1, start: 0, end: 2, text: "" })).status, 200);
  assert.equal((await read(server)).text, "23456789");
});

test("formatting cannot grow a document past maxDocumentBytes", async (t) => {
  const server = await startServer(t, { maxDocumentBytes: 4000 });
  const client = openClient(t, server, { initial: "short" });
  await settle(client);
  const random = createRandom(1);
  const addSpans = async () => {
    for (let count = 0; count < 20; count++) {
      client.doc.addSpan(0, 1, { note: random.text(2000) });
      await client.connection.synced();
    }
  };
  await assert.rejects(addSpans, { code: "LIMIT_EXCEEDED", message: /4000 bytes/ });
  await server.restart();
  assert.equal((await read(server)).text, "short");
});

test("a presence over its limit is refused", async (t) => {
  const peer = await join(t, await startServer(t));
  peer.send(presenceNamed("x".repeat(5000)));
  assert.equal((await peer.next("error")).code, "PRESENCE_TOO_LARGE");
});

test("a flood of messages or requests is refused", async (t) => {
  const server = await startServer(t, { messagesPerSecond: 5, requestsPerSecond: 2 });
  const peer = await join(t, server);
  for (let count = 0; count < 500; count++) peer.send(presenceNamed(`${count}`));
  const { code, retry } = await peer.next("error");
  assert.deepEqual([code, retry], ["RATE_LIMITED", true]);
  const replies = await Promise.all(Array.from({ length: 60 }, () => http(server, "/docs/doc")));
  assert.equal(replies.find(({ status }) => status === 429)?.headers["retry-after"], "1");
  await until(async () => (await http(server, "/docs/doc")).status === 200);
});

test("a reader that falls too far behind is dropped, and holds nobody up", async (t) => {
  const server = await startServer(t, { maxBacklogBytes: 2 ** 20 });
  const [writer, slow] = [openClient(t, server), await join(t, server)];
  slow.socket.pause();
  // The system's own buffers take the first several megabytes.
  for (let count = 0; count < 200 && !server.log.some(({ code }) => code === "TOO_SLOW"); count++) {
    writer.doc.delete(0, writer.doc.length);
    await typeRevisions(writer, 1, "語".repeat(150_000));
  }
  await until(() => server.stats().connections === 1);
  assert.deepEqual(
    server.log.filter(({ code }) => code).map(({ code }) => code),
    ["TOO_SLOW"],
  );
  assert.deepEqual(writer.errors, []);
});
