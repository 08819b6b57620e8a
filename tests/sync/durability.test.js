// No acknowledged edit is lost, and no unacknowledged one is dropped by its client.

import assert from "node:assert/strict";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import Database from "libsql";
import { Document } from "varve";
import { createRandom, forSeeds } from "../support/random.js";
import { runChaos } from "./support/chaos.js";
import { checkSecondFixture, checkStoredFixture, fixture } from "./support/fixtures.js";
import {
  defer,
  filesHolding,
  http,
  openClient,
  post,
  read,
  runCommand,
  settle,
  spawnServer,
  startServer,
  temporaryFolder,
  typeRevisions,
  until,
} from "./support/harness.js";
import { startProxy } from "./support/proxy.js";

function openDatabase(t, folder) {
  const database = new Database(join(folder, "varve.db"));
  defer(t, () => database.close());
  return database;
}

test("two clients that open a new document with initial text get one copy, also after a restart", async (t) => {
  const server = await startServer(t);
  const clients = [1, 2].map(() => openClient(t, server, { initial: "Hello" }));
  await settle(...clients);
  await server.restart();
  clients.push(openClient(t, server, { initial: "Other" }));
  clients.push(openClient(t, server, { initial: "Hello", doc: new Document("Hello") }));
  await settle(...clients);
  for (const { doc } of clients) assert.equal(doc.text, "Hello");
  assert.deepEqual(await read(server), { text: "Hello", revision: 1 });
});

test("initial text does not return to a document that was emptied", async (t) => {
  const server = await startServer(t);
  const first = openClient(t, server, { initial: "Hello" });
  await settle(first);
  first.doc.delete(0, 5);
  await settle(first);
  await settle(openClient(t, server, { initial: "Other" }));
  assert.equal((await read(server)).text, "");
});

test("two replicas of one save both keep their edits", async (t) => {
  const server = await startServer(t);
  const save = new Document("middle").save();
  const [left, right] = [Document.load(save), Document.load(save)];
  left.insert(0, "left ");
  right.insert(6, " right");
  await settle(...[left, right].map((doc) => openClient(t, server, { doc })));
  for (const { text } of [left, right, await read(server)]) assert.equal(text, "left middle right");
});

test("an edit whose acknowledgement is lost is not doubled", async (t) => {
  const server = await startServer(t);
  const proxy = await startProxy(t, server);
  const [writer, reader] = [openClient(t, proxy), openClient(t, server)];
  await settle(writer, reader);
  proxy.drops.down = true;
  writer.doc.insert(0, "1");
  await until(() => reader.doc.text === "1");
  assert.equal(writer.connection.status, "syncing");
  proxy.cut();
  await until(() => writer.connection.status !== "syncing");
  writer.doc.insert(1, "2");
  proxy.cut();
  proxy.drops.down = false;
  await settle(writer, reader);
  assert.deepEqual([writer.doc.text, reader.doc.text], ["12", "12"]);
  assert.deepEqual(await read(server), { text: "12", revision: 2 });
});

test("an acknowledged edit survives SIGKILL", async (t) => {
  const args = ["--port", 0, "--data", temporaryFolder(t)];
  const server = await spawnServer(t, args);
  const client = openClient(t, server);
  await typeRevisions(client, 1, "kept");
  await server.kill("SIGKILL");
  client.connection.close();
  assert.deepEqual(await read(await spawnServer(t, args)), { text: "kept", revision: 1 });
});

test("opening and closing a document 200 times stores nothing", async (t) => {
  const server = await startServer(t, { idleMs: 0 });
  await typeRevisions(openClient(t, server, { initial: "start " }), 3);
  await server.restart();
  const stored = () => ["varve.db", "varve.db-wal"].map((name) => readFileSync(join(server.data, name)));
  const [files, versions] = [stored(), (await http(server, "/docs/doc/versions")).body];
  for (let round = 0; round < 200; round++) {
    const { connection } = openClient(t, server, { initial: "start " });
    await connection.synced();
    connection.close();
  }
  assert.deepEqual((await http(server, "/docs/doc/versions")).body, versions);
  assert.deepEqual(stored(), files);
});

test("text is kept exactly through sync, the log and a restart", async (t) => {
  const text = "\uFEFFa\0b\fc\u2028d\re\nf\r\n😀'); DROP TABLE changes; --";
  const server = await startServer(t);
  await typeRevisions(openClient(t, server, { initial: text }), 1, text);
  await post(server, { baseRevision: 2, start: 0, end: 0, text });
  await server.restart();
  const client = openClient(t, server);
  await settle(client);
  assert.deepEqual([client.doc.text, (await read(server)).text], [text.repeat(3), text.repeat(3)]);
});

test("the log is folded, and a restart gives the same text, versions and ring", async (t) => {
  const server = await startServer(t, { ringSize: 10, messagesPerSecond: 10_000 });
  const client = openClient(t, server, { author: "Writer" });
  await typeRevisions(client, 150, "x".repeat(2000));
  await post(server, { baseRevision: 150, start: 0, end: 0, text: "<" });
  const before = [await read(server), (await http(server, "/docs/doc/versions")).body];
  await server.restart();
  assert.deepEqual([await read(server), (await http(server, "/docs/doc/versions")).body], before);
  assert.equal((await post(server, { baseRevision: 141, start: 0, end: 0, text: ">" })).status, 200);

  const count = (table) =>
    openDatabase(t, server.data).prepare(`SELECT count(*) FROM ${table}`).raw().get()[0];
  assert.equal(count("snapshots"), 1);
  assert.ok(count("changes") < 80, `${count("changes")} changes are still in the log`);
});

test("a very large change is stored within a snapshot, and its clients go on after a restart", async (t) => {
  const [server, text] = [await startServer(t), "語".repeat(1_500_000)];
  const [writer, watcher, away] = [1, 2, 3].map(() => openClient(t, server, { initial: "start " }));
  await settle(writer, watcher, away);
  away.connection.disconnect();
  await typeRevisions(writer, 1, text);
  await typeRevisions(writer, 1);
  await settle(watcher);
  await server.restart();
  assert.deepEqual(filesHolding(server.data, "語語語語"), []);
  away.connection.reconnect();
  await settle(writer, watcher, away);
  for (const { doc } of [writer, watcher, away]) assert.equal(doc.text, `start ${text}x`);
  assert.equal((await runCommand("check", "--data", server.data)).status, 0);
});

test("while writes fail nothing is acknowledged or shown, and afterwards the edit arrives", async (t) => {
  const server = await startServer(t);
  const [writer, reader] = [openClient(t, server, { initial: "safe" }), openClient(t, server)];
  await settle(writer, reader);
  const database = openDatabase(t, server.data);
  database.exec("CREATE TRIGGER fault BEFORE INSERT ON changes BEGIN SELECT RAISE(FAIL, 'disk fault'); END");

  writer.doc.insert(4, " and sound");
  let isAcknowledged = false;
  const synced = writer.connection.synced().then(() => (isAcknowledged = true));
  await until(() => writer.errors.includes("STORAGE_FAILED"));
  writer.connection.disconnect();
  const refused = await post(server, { baseRevision: 1, start: 0, end: 0, text: "!" });
  assert.deepEqual([refused.status, refused.body.code], [503, "STORAGE_FAILED"]);
  await settle(reader);
  assert.deepEqual([isAcknowledged, reader.doc.text, (await read(server)).text], [false, "safe", "safe"]);
  assert.ok(server.log.some(({ error }) => error?.includes("disk fault")));

  database.exec("DROP TRIGGER fault");
  writer.connection.reconnect();
  await synced;
  assert.deepEqual(await read(server), { text: "safe and sound", revision: 2 });
});

test("a server with no room on disk keeps running, and loses nothing", async (t) => {
  const args = ["--port", 0, "--data", temporaryFolder(t)];
  const cramped = await spawnServer(t, args, { wrapper: ["sh", "-c", 'ulimit -f 400; exec "$@"', "sh"] });
  const proxy = await startProxy(t, cramped);
  const client = openClient(t, proxy);
  await typeRevisions(client, 1, "small");
  client.doc.insert(5, createRandom(1).text(600_000));
  await until(() => client.errors.includes("STORAGE_FAILED"));
  client.connection.disconnect();
  assert.equal(await until(async () => (await read(cramped)).text), "small");

  await cramped.kill();
  const roomy = await spawnServer(t, args);
  proxy.port = roomy.port;
  client.connection.reconnect();
  await settle(client);
  assert.equal((await read(roomy)).text, client.doc.text);
});

for (const [name, revisions] of [
  ["is behind its clients", 0],
  ["has since reached their revision", 3],
  ["has since passed it", 6],
]) {
  test(`clients repair a server restored from a backup that ${name}`, async (t) => {
    const [server, backup] = [await startServer(t), temporaryFolder(t)];
    const [writer, reader] = [openClient(t, server, { initial: "old " }), openClient(t, server)];
    await settle(writer, reader);
    openDatabase(t, server.data).exec(`VACUUM INTO '${join(backup, "varve.db")}'`);
    await typeRevisions(writer, 3, "a");
    await settle(reader);
    writer.connection.close();
    reader.connection.disconnect();

    await server.restart({ data: backup });
    assert.deepEqual(await read(server), { text: "old ", revision: 1 });
    for (let count = 0; count < revisions; count++)
      await post(server, { baseRevision: 1, start: 0, end: 0, text: "b" });
    reader.connection.reconnect();
    await settle(reader);
    const expected = `${"b".repeat(revisions)}old aaa`;
    assert.deepEqual([reader.doc.text, (await read(server)).text], [expected, expected]);
    await server.close();
  });
}

test("a copy of a stopped server's folder is a whole backup", async (t) => {
  const [server, copy] = [await startServer(t), temporaryFolder(t)];
  await typeRevisions(openClient(t, server), 2);
  await server.close();
  cpSync(server.data, copy, { recursive: true });
  rmSync(join(copy, "varve.db-wal"), { force: true });
  assert.deepEqual(await read(await startServer(t, { data: copy })), { text: "xx", revision: 2 });
});

test("a second server on the same folder refuses to start", async (t) => {
  const server = await startServer(t);
  await assert.rejects(startServer(t, { data: server.data }), /another server is using/);
  await assert.rejects(spawnServer(t, ["--port", 0, "--data", server.data]), /exited with 1.*another server/);
  assert.equal((await post(server, { baseRevision: 0, start: 0, end: 0, text: "a" })).status, 200);
});

test("a database from a newer release is refused", async (t) => {
  const data = temporaryFolder(t);
  openDatabase(t, data).exec("PRAGMA user_version = 4");
  await assert.rejects(startServer(t, { data }), /schema version 4/);
});

test("a damaged document is refused, not served as empty, and spares the others", async (t) => {
  const server = await startServer(t);
  for (const id of ["doc", "other"]) await post(server, { baseRevision: 0, start: 0, end: 0, text: "a" }, id);
  await server.restart();
  openDatabase(t, server.data).exec("UPDATE changes SET change = x'F743010000' WHERE document = 'doc'");
  assert.equal((await read(server)).code, "STORAGE_FAILED");
  assert.equal((await read(server, "other")).text, "a");
});

test("nothing is lost while connections are cut and the server is killed", (t) =>
  forSeeds(2, (random) => runChaos(t, random, { nodes: 1, storage: ["--data", temporaryFolder(t)] })));

test("a database of schema version 1 opens", async (t) => {
  const data = temporaryFolder(t);
  cpSync(fixture("sqlite-v1.db"), join(data, "varve.db"));
  await checkStoredFixture(t, await startServer(t, { data }));
});

test("a database of schema version 2 opens", async (t) => {
  const data = temporaryFolder(t);
  cpSync(fixture("sqlite-v2.db"), join(data, "varve.db"));
  await checkSecondFixture(await startServer(t, { data }));
});
