// Clients and databases of the releases, with this server.

import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Document } from "varve";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import * as release from "../fixtures/sync/client-v1.js";
import * as secondRelease from "../fixtures/sync/client-v2.js";
import { createRandom, forSeeds } from "../support/random.js";
import { fixture } from "./support/fixtures.js";
import {
  http,
  openClient,
  put,
  read,
  runCommand,
  settle,
  startServer,
  temporaryFolder,
  typeRevisions,
  until,
} from "./support/harness.js";
import { sqliteStorage } from "./support/storages.js";

test("released and present clients edit together, through pins, restores, forgetting and whole states", (t) =>
  forSeeds(3, async (random) => {
    const server = await startServer(t, { ringSize: 4, adminToken: "admin", messagesPerSecond: 10_000 });
    const clients = [release, release, secondRelease, undefined, undefined].map((release, index) =>
      openClient(t, server, { release, author: `${index}`, initial: "start" }),
    );
    const present = clients.at(-1);
    const actions = [
      ({ doc }) => doc.insert(random.offset(doc.text), random.text(1 + random.below(300))),
      ({ doc }) => doc.insert(random.offset(doc.text), random.text(1)),
      ({ doc }) => doc.update(doc.text.slice(random.offset(doc.text))),
      ({ doc }) => doc.length > 0 && doc.mark(0, doc.length, "bold", random.pick([true, null])),
      ({ doc }) => doc.undo(),
      (client) => client !== present && client.connection.disconnect(),
      ({ connection }) => (connection.reconnect(), connection.synced()),
      () => present.connection.pin("pinned"),
      async () => {
        const shared = await present.connection.sharedHistory();
        present.doc.restore(random.pick(shared.landmarks()).serial, { from: shared });
      },
      async () =>
        http(server, "/docs/doc/forget", {
          body: { before: (await read(server)).revision },
          headers: { authorization: "Bearer admin" },
        }),
    ];
    await settle(...clients);
    for (let step = 0; step < 100; step++) await random.pick(actions)(random.pick(clients));
    for (const { connection } of clients) connection.reconnect();
    await settle(...clients);
    clients.push(...[release, secondRelease].map((release) => openClient(t, server, { release })));
    await settle(...clients);
    const expected = await server.read("doc", (doc) => doc.toDelta());
    for (const { doc, errors } of clients) assert.deepEqual([doc.toDelta(), errors], [expected, []]);
  }));

test("a client of the second release follows blocks that newer clients edit, and its offline edits merge", async (t) => {
  const server = await startServer(t, { ringSize: 2 });
  await put(server, { markdown: "Shop\n\n- milk\n- eggs\n- tea" });
  const [live, away] = [1, 2].map(() => openClient(t, server, { release: secondRelease }));
  const present = openClient(t, server);
  await settle(live, away, present);
  away.connection.disconnect();
  away.doc.insert(9, " 2l");
  for (const edit of [
    (doc) => doc.updateBlocks(fromMarkdown("Shop\n\n- milk\n- bread\n- eggs\n- tea")),
    (doc) => doc.setBlock(0, 0, { type: "heading", attributes: { level: 1 } }),
    (doc) => doc.updateBlocks(doc.blocks().slice(0, -1)),
  ]) {
    edit(present.doc);
    await settle(present);
  }
  away.connection.reconnect();
  const clients = [live, away, present, openClient(t, server, { release: secondRelease })];
  await settle(...clients);
  for (const { doc, errors } of clients)
    assert.deepEqual([toMarkdown(doc.blocks()), errors], ["# Shop\n\n- milk 2l\n- bread\n- eggs\n", []]);
  const shared = await live.connection.sharedHistory();
  assert.equal(shared.textAt(shared.serial), present.doc.text);
});

test("released clients follow a move and a forgotten link, and do not bring its address back", async (t) => {
  const server = await startServer(t, { adminToken: "admin" });
  const initial = "The ferry left the harbour at nine.\nSee the map";
  const clients = [undefined, release, secondRelease].map((release) =>
    openClient(t, server, { release, initial }),
  );
  const [{ doc }, ...old] = clients;
  await settle(...clients);
  const comment = doc.addSpan(4, 9, { note: "which?" });
  doc.mark(40, 47, "link", "https://a.example/hunter2");
  await settle(...clients);
  old.forEach(({ connection }) => connection.disconnect());
  doc.delete(39, 8);
  doc.update("See\nThe ferry left the harbour at nine.");
  await settle(clients[0]);
  const body = { before: (await read(server)).revision };
  await http(server, "/docs/doc/forget", { body, headers: { authorization: "Bearer admin" } });
  old.forEach((client) => (client.doc.insert(0, "!"), client.connection.reconnect()));
  const late = openClient(t, server);
  await settle(...clients, late);
  for (const client of [...clients, late])
    assert.deepEqual([client.doc.toDelta(), client.errors], [doc.toDelta(), []]);
  assert.deepEqual([doc.slice(comment.start, comment.end), doc.marks()], ["ferry", []]);
  assert.ok(!Buffer.from(late.doc.changeFor(new Document())).includes("hunter2"));
});

test("on a document with blocks, a released client is refused with NEWER_FORMAT, and loses nothing", async (t) => {
  const server = await startServer(t);
  const [live, away] = [1, 2].map(() => openClient(t, server, { release, initial: "Title" }));
  await settle(live, away);
  away.connection.disconnect();
  away.doc.insert(5, " offline");
  await put(server, { markdown: "# Title" });
  away.connection.reconnect();
  for (const { connection, errors } of [live, away, openClient(t, server, { release })]) {
    await until(() => connection.status === "refused");
    assert.deepEqual(errors, ["NEWER_FORMAT"]);
  }

  const { Document } = await import("varve");
  await settle(openClient(t, server, { doc: Document.load(away.doc.save()) }));
  assert.equal((await http(server, "/docs/doc?format=markdown")).body.markdown, "# Title offline\n");
});

for (const [name, clientRelease] of [
  ["released", release],
  ["present", undefined],
]) {
  test(`after a restore, a ${name} reader that returns before any writer stays connected`, async (t) => {
    const [backup, server] = [
      temporaryFolder(t),
      await startServer(t, { authorize: ({ token }) => ({ access: token }) }),
    ];
    const writer = openClient(t, server, { token: "write", initial: "old" });
    const reader = openClient(t, server, { token: "read", release: clientRelease });
    await settle(writer, reader);
    await runCommand("backup", join(backup, "varve.db"), "--data", server.data);
    await typeRevisions(writer, 2);
    await settle(reader);
    for (const { connection } of [writer, reader]) connection.disconnect();

    await server.restart({ data: backup });
    reader.connection.reconnect();
    await settle(reader);
    writer.connection.reconnect();
    await typeRevisions(writer, 1, "!");
    await settle(reader);
    assert.deepEqual([reader.doc.text, reader.errors], ["oldxx!", []]);
    reader.doc.insert(0, "mine");
    await assert.rejects(reader.connection.synced(), { code: "READ_ONLY" });
  });
}

test("a released client that needs the whole of a large document gets it", async (t) => {
  const [server, text] = [await startServer(t), createRandom(1).text(500_000)];
  await put(server, { text });
  const client = openClient(t, server, { release });
  await settle(client);
  assert.equal(client.doc.text, text);
});

test("a released database is checked and backed up as it is, and a migration that fails leaves it so", async (t) => {
  const { data, flags, sql } = sqliteStorage(t);
  const version = async () => (await sql("SELECT user_version FROM pragma_user_version"))[0].user_version;
  cpSync(fixture("sqlite-v1.db"), join(data, "varve.db"));
  assert.match((await runCommand("check", ...flags)).stdout, /checked 1 document: 0 damaged/);
  assert.equal((await runCommand("backup", join(temporaryFolder(t), "copy.db"), ...flags)).status, 0);
  await sql("CREATE TABLE set_aside (obstacle)");
  await assert.rejects(startServer(t, { data }), /already exists/);
  assert.equal(await version(), 1);

  await sql("DROP TABLE set_aside");
  const server = await startServer(t, { data });
  assert.deepEqual(
    (await server.list()).map(({ id, revision }) => [id, revision]),
    [["doc", 5]],
  );
  assert.equal(await version(), 3);
});
