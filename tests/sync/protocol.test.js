// Each side of the protocol against a scripted other side.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import { forSeeds } from "../support/random.js";
import { readMessages } from "./support/fixtures.js";
import { openClient, read, settle, startServer, until } from "./support/harness.js";
import { mutateBytes, mutateJson } from "./support/mutate.js";
import { changeOf, frame, join, openSocket, startScriptedServer, unframe } from "./support/wire.js";

const [V1, V2] = [1, 2].map(readMessages);

function mutate(random, message) {
  const { payloads, ...fields } = unframe(message);
  return random.chance(0.6) ? mutateBytes(random, message) : frame(mutateJson(random, fields), ...payloads);
}

test("the server understands a client of version 1", async (t) => {
  const server = await startServer(t, { token: "secret" });
  const peer = await openSocket(t, server);
  peer.socket.send(V1.hello);
  const welcome = await peer.next("welcome");
  assert.deepEqual(Object.keys(welcome), Object.keys(unframe(V1.welcome)));
  assert.equal(Document.load(welcome.payloads[0]).text, "Hello");
  for (const message of [V1.heartbeat, V1.batch, V1.presence]) peer.socket.send(message);
  assert.equal((await peer.next("changes")).ack, true);

  const watcher = openClient(t, server, { token: "secret" });
  const { name, selections } = await until(() => watcher.connection.peers[0]);
  assert.deepEqual([watcher.doc.text, name, selections[0].head.index], ["Hello, world", "Writer", 9]);
});

test("the client understands a server of version 1", async (t) => {
  let link;
  const server = await startScriptedServer(t, (socket, hello) => {
    link = { socket, hello };
    for (const type of ["welcome", "heartbeat", "changes", "peers"]) socket.send(V1[type]);
  });
  const client = openClient(t, server, { token: "secret", initial: "Hello" });
  const { name, color, selections } = await until(() => client.connection.peers[0]);
  assert.deepEqual(unframe(link.hello), { ...unframe(V1.hello), version: 3 });
  assert.deepEqual(
    [client.doc.text, name, color, selections[0].head.index],
    ["Hello, world", "Writer", "#336699", 9],
  );
  await assert.rejects(client.connection.unpin(1), { code: "UNSUPPORTED_PROTOCOL" });
  link.socket.send(V1.error);
  await until(() => client.connection.status === "refused");
  assert.deepEqual(client.errors, ["READ_ONLY"]);
});

test("the server understands a client of version 2", async (t) => {
  const peer = await openSocket(t, await startServer(t));
  peer.socket.send(V2.hello);
  assert.deepEqual(Object.keys(await peer.next("welcome")), Object.keys(unframe(V2.welcome)));
  for (const message of [V2.part, V2.batch]) peer.socket.send(message);
  await peer.next("changes");
  const ask = (request) => (peer.socket.send(request), peer.next("reply"));
  const reasons = async () =>
    Document.load((await ask(V2.history)).payloads[0])
      .history.landmarks()
      .map(({ reason }) => reason);
  await ask(V2.pin);
  assert.deepEqual(await reasons(), ["restore", "pin"]);
  await ask(V2.unpin);
  assert.deepEqual(await reasons(), ["restore", "latest"]);
});

test("the client understands a server of version 2", async (t) => {
  const server = await startScriptedServer(t, (socket) => {
    socket.send(V2.welcome);
    socket.on("message", (message) => {
      const { type } = unframe(message);
      if (type === "batch")
        socket.send(frame({ type: "changes", position: unframe(V2.welcome).position, ack: true }));
      if (message.equals(V2.history)) for (const answer of [V2.edition, V2.reply]) socket.send(answer);
    });
  });
  const { doc, connection } = openClient(t, server);
  const heard = new Promise((resolve) => connection.on("pins", resolve));
  const shared = await connection.sharedHistory();
  assert.deepEqual(
    [doc.blocks()[0].type, shared.text, shared.landmarks().at(-1).label],
    ["heading", "Hello, world", "draft"],
  );
  await heard;
});

test("a bad message closes its connection with a reason, is not stored, and disturbs nobody", async (t) => {
  const server = await startServer(t);
  const bystander = openClient(t, server, { initial: "Hello" });
  await settle(bystander);
  const change = changeOf((doc) => doc.insert(0, "x"));
  const cases = [
    ["text", "BAD_MESSAGE"],
    [Buffer.alloc(0), "BAD_MESSAGE"],
    [Buffer.of(2, 0, 0, 0, 0), "UNSUPPORTED_PROTOCOL"],
    [Buffer.of(1, 255, 255, 255, 255), "BAD_MESSAGE"],
    [Buffer.alloc(4_000_001).fill(1, 0, 1), "BAD_MESSAGE"],
    [frame({ type: "constructor" }), "BAD_MESSAGE"],
    [frame({ type: "hello" }), "BAD_MESSAGE"],
    [frame({ type: "presence", presence: { name: 1 } }), "BAD_MESSAGE"],
    [frame({ type: "batch" }, change, change), "BAD_MESSAGE"],
    [frame({ type: "batch" }, change.subarray(0, -1)), "DAMAGED"],
    [frame({ type: "batch" }, new Document("x").save()), "DAMAGED"],
    [
      frame(
        { type: "batch" },
        changeOf((doc) => doc.insert(1, "x"), new Document("unrelated")),
      ),
      "MISSING_DEPENDENCY",
    ],
  ];
  for (const [message, code] of cases) {
    const peer = await join(t, server);
    peer.socket.send(message);
    assert.deepEqual([(await peer.next("error")).code, await peer.closed], [code, 1008]);
  }
  const hasty = await openSocket(t, server);
  hasty.send({ type: "batch" }, change);
  assert.match((await hasty.next("error")).message, /before the welcome/);

  await settle(bystander);
  assert.deepEqual(bystander.errors, []);
  await server.restart();
  assert.deepEqual(await read(server), { text: "Hello", revision: 1 });
});

test("a client that hears nothing, as during a long download, shows that it is still there", async (t) => {
  const heard = [];
  const server = await startScriptedServer(t, (socket) => {
    const { payloads, ...welcome } = unframe(V1.welcome);
    socket.send(frame({ ...welcome, terms: { ...welcome.terms, heartbeatMs: 20 } }, ...payloads));
    socket.on("message", (message) => heard.push(message));
  });
  openClient(t, server);
  await until(() => heard.some((message) => message.equals(V1.heartbeat)));
});

test("a client told of a missing dependency starts again from whole states", async (t) => {
  const positions = [];
  const server = await startScriptedServer(t, (socket, hello) => {
    positions.push(unframe(hello).position?.revision);
    if (positions.length > 2) return;
    socket.send(V1.welcome);
    const code = positions.length === 1 ? "SHUTTING_DOWN" : "MISSING_DEPENDENCY";
    socket.send(frame({ type: "error", code, message: "", retry: true }));
  });
  openClient(t, server);
  await until(() => positions.length === 3);
  assert.deepEqual(positions, [undefined, 1, undefined]);
});

test("no damaged message makes the server fail", async (t) => {
  const server = await startServer(t, { token: "secret" });
  const bystander = openClient(t, server, { token: "secret", initial: "Hello" });
  await settle(bystander);
  const outcomes = new Set();
  await forSeeds(400, async (random) => {
    const type = random.pick(["hello", "batch", "presence"]);
    const peer = await (type === "hello" ? openSocket(t, server) : join(t, server, { token: "secret" }));
    peer.socket.send(mutate(random, V1[type]));
    if (type === "presence") peer.send({ type: "batch" });
    const answer = await until(() =>
      peer.messages.find(({ type, ack }) => type === "error" || type === "welcome" || ack),
    );
    outcomes.add(answer.code ?? answer.type);
    peer.socket.terminate();
    assert.deepEqual(
      server.log.filter(({ level }) => level === "error"),
      [],
    );
  });
  await settle(bystander);
  assert.match(bystander.doc.text, /^Hello(, world)?$/);
  assert.deepEqual(bystander.errors, []);
  if (!process.env.SEED) assert.ok(outcomes.size >= 5, [...outcomes].join());
});

test("no damaged message harms the client's document", async (t) => {
  let messages;
  const server = await startScriptedServer(t, (socket) => {
    for (const message of messages) socket.send(message);
    socket.close();
  });
  const known = /^(BAD_MESSAGE|UNSUPPORTED_PROTOCOL|DAMAGED|NEWER_FORMAT|CONNECTION_FAILED|TIMED_OUT)$/;
  await forSeeds(400, async (random) => {
    messages = [V1.welcome, V1.changes, V1.peers, V1.heartbeat];
    const index = random.below(messages.length);
    messages[index] = mutate(random, messages[index]);
    const { doc, connection } = openClient(t, server, { doc: new Document("Hello") });
    const error = await new Promise((resolve) => connection.on("error", resolve));
    connection.close();
    assert.match(error.code, known);
    // Anything else would be a fault that got past the decoder.
    assert.ok(!(error.cause instanceof TypeError || error.cause instanceof RangeError), error.message);
    doc.insert(0, "> ");
    assert.match(doc.text, /^> Hello(, world)?$/);
  });
});
