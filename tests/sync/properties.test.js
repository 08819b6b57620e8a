// A document's properties on the server: read, written, listed and stored.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { Document } from "varve";
import { fromMarkdown } from "varve/markdown";
import { NOTES } from "../convert/notes.js";
import * as firstRelease from "../fixtures/sync/client-v1.js";
import * as secondRelease from "../fixtures/sync/client-v2.js";
import {
  filesHolding,
  http,
  openClient,
  put,
  read,
  runCommand,
  settle,
  startServer,
  temporaryFolder,
} from "./support/harness.js";
import { onBothDatabases } from "./support/storages.js";

const testBoth = onBothDatabases();
const listed = async (server) => (await server.list()).map(({ id, properties }) => [id, properties]);

testBoth(
  "properties from clients, PUT and edit are read and listed, also from a backup",
  async (t, storage) => {
    const [first, second] = await storage.start();
    const client = openClient(t, first);
    client.doc.setProperties({ title: "Nul \0 and \ud800", draft: true });
    await settle(client);
    await put(second, { properties: { draft: null, tags: ["a"] } });
    await put(first, { text: "plain" }, "plain");
    await second.edit("other", (doc) => doc.setProperties({ n: 1 }));
    const properties = { tags: ["a"], title: "Nul \0 and \ud800" };
    assert.deepEqual(await read(first), { text: "", properties, revision: 2 });
    assert.deepEqual(await first.read("other", (doc) => doc.properties), { n: 1 });
    assert.deepEqual((await http(first, "/docs/doc/versions/1")).body.properties, {
      draft: true,
      title: properties.title,
    });
    const all = [
      ["doc", properties],
      ["other", { n: 1 }],
      ["plain", undefined],
    ];
    assert.deepEqual(await listed(second), all);

    const [backup, data] = [join(temporaryFolder(t), "backup.db"), temporaryFolder(t)];
    await runCommand("backup", backup, ...storage.flags);
    await runCommand("restore", backup, "--data", data);
    assert.deepEqual(await listed(await startServer(t, { data })), all);

    await http(first, "/docs/doc/versions/0/restore", { body: {} });
    await first.delete("other");
    assert.deepEqual(await listed(second), [
      ["doc", undefined],
      ["plain", undefined],
    ]);
    assert.deepEqual(await storage.sql("SELECT document FROM varve_properties"), [{ document: "doc" }]);
  },
);

test("a PUT changes only the properties that differ from its base, in front matter or beside it", async (t) => {
  const server = await startServer(t);
  await put(server, { markdown: NOTES.obsidian });
  const { revision, ...body } = (await http(server, "/docs/doc?format=markdown")).body;
  assert.deepEqual([body.markdown, body.properties.cssclasses], [NOTES.obsidian, "wide"]);
  assert.deepEqual((await put(server, { ...body, baseRevision: revision })).body, { revision });

  await put(server, { properties: { title: "A person's" } });
  const markdown = body.markdown.replace("cssclasses: wide\n", "").replace("2026-03-04", "2026-03-05");
  await put(server, { ...body, markdown, baseRevision: revision });
  const wanted = markdown.replace('"Lake survey: day 2"', "A person's");
  assert.equal((await http(server, "/docs/doc?format=markdown")).body.markdown, wanted);
  await put(server, { markdown: "No front matter" });
  assert.equal((await read(server)).properties.title, "A person's");
});

test("bad properties are refused with the rest of their write", async (t) => {
  const server = await startServer(t);
  const tooMany = Object.fromEntries(Array.from({ length: 257 }, (_, index) => [index, 1]));
  for (const [properties, status] of [
    [[], 400],
    [null, 400],
    ["title", 400],
    [tooMany, 413],
    [{ a: "x".repeat(70_000) }, 413],
  ])
    assert.equal((await put(server, { text: "lost", properties })).status, status);
  assert.deepEqual(await read(server), { text: "", revision: 0 });
});

test("first content brings its properties, from a client and from onLoad", async (t) => {
  const blocks = fromMarkdown("---\ntitle: First\n---\n\ntext");
  const server = await startServer(t, {
    onLoad: ({ documentId }) => (documentId === "loaded" ? blocks : undefined),
  });
  const client = openClient(t, server, { initial: blocks });
  await settle(client);
  assert.deepEqual(
    [client.doc.properties, (await read(server, "loaded")).properties],
    [{ title: "First" }, { title: "First" }],
  );
  assert.equal(new Document(blocks).changeFor(client.doc), undefined);
});

test("a page of the list ends early when its properties are large, and the next goes on", async (t) => {
  const server = await startServer(t, { requestsPerSecond: 10_000 });
  const ids = Array.from({ length: 150 }, (_, index) => String(1000 + index));
  await Promise.all(
    ids.map((id) => server.edit(id, (doc) => doc.setProperties({ large: "x".repeat(65_000) }))),
  );
  const first = await server.list({ limit: 1000 });
  const second = await server.list({ limit: 1000, after: first.at(-1).id });
  assert.deepEqual([first.length, [...first, ...second].map(({ id }) => id)], [130, ids]);
});

test("an old value is gone from the database once it is forgotten", async (t) => {
  const server = await startServer(t, { adminToken: "admin" });
  for (const title of ["hunter2-in-a-title", "public"]) await put(server, { properties: { title } });
  assert.notDeepEqual(filesHolding(server.data, "hunter2"), []);
  await http(server, "/docs/doc/forget", { body: { before: 2 }, headers: { authorization: "Bearer admin" } });
  assert.deepEqual(
    [filesHolding(server.data, "hunter2"), (await read(server)).properties],
    [[], { title: "public" }],
  );
  const late = openClient(t, server);
  await settle(late);
  assert.ok(!Buffer.from(late.doc.changeFor(new Document())).includes("hunter2"));
});

test("released clients edit a document that has properties", async (t) => {
  const server = await startServer(t);
  await put(server, { text: "", properties: { title: "One" } });
  const clients = [firstRelease, secondRelease].map((release) => openClient(t, server, { release }));
  await settle(...clients);
  await put(server, { properties: { title: "Two" } });
  for (const { doc } of clients) doc.insert(0, "x");
  await settle(...clients);
  assert.deepEqual(
    clients.map(({ doc, errors }) => [doc.text, errors]),
    [
      ["xx", []],
      ["xx", []],
    ],
  );
  assert.deepEqual((await read(server)).properties, { title: "Two" });
});
