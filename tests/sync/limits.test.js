import assert from "node:assert/strict";
import { test } from "node:test";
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
