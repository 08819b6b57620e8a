import assert from "node:assert/strict";
import { test } from "node:test";
import { http, openClient, post, read, settle, startServer, until } from "./support/harness.js";

test("a new document is empty at revision 0, and ids differ by case", async (t) => {
  const server = await startServer(t);
  assert.deepEqual((await post(server, { baseRevision: 0, start: 0, end: 0, text: "a" }, "Doc")).body, {
    revision: 1,
  });
  assert.deepEqual(await read(server, "doc"), { text: "", revision: 0 });
  assert.deepEqual(await read(server, "Doc"), { text: "a", revision: 1 });
  assert.deepEqual(await read(server, "__proto__"), { text: "", revision: 0 });
  assert.deepEqual((await http(server, "/health")).body, { status: "ok" });
});

test("three inserts at one offset with one base land in order of arrival", async (t) => {
  const server = await startServer(t);
  const client = openClient(t, server, { initial: "[]" });
  await settle(client);
  for (const text of ["one ", "two ", "three"])
    await post(server, { baseRevision: 1, start: 1, end: 1, text });
  assert.deepEqual(await read(server), { text: "[one two three]", revision: 4 });
  await until(() => client.doc.text === "[one two three]");
});

test("a range or a patch is rebased over a live client's edits", async (t) => {
  const server = await startServer(t);
  const client = openClient(t, server, { initial: "Hello world", author: "Typist" });
  await settle(client);
  client.doc.insert(0, "Oh! ");
  await settle(client);
  await post(server, {
    baseRevision: 1,
    patch: [
      [0, 3],
      [-1, 2],
      [1, "p,"],
      [0, 6],
      [1, "!"],
    ],
    author: "Script",
  });
  await post(server, { baseRevision: 1, start: 6, end: 7, text: "W" });
  await until(() => client.doc.text === "Oh! Help, World!");

  const versions = (await http(server, "/docs/doc/versions")).body;
  assert.deepEqual(
    versions.map(({ serial, authors }) => `${serial} ${authors}`),
    ["1 ", "2 Typist", "3 Script", "4 "],
  );
  assert.deepEqual((await http(server, "/docs/doc/versions/2")).body, { serial: 2, text: "Oh! Hello world" });
  assert.equal((await http(server, "/docs/doc/versions/5")).status, 404);
});

test("a base that has left the ring, or is yet to come, gets 409", async (t) => {
  const server = await startServer(t, { ringSize: 3 });
  const insertAt = (baseRevision) => post(server, { baseRevision, start: 0, end: 0, text: "x" });
  for (let revision = 0; revision < 5; revision++) await insertAt(revision);
  for (const base of [1, 6]) {
    const { status, body } = await insertAt(base);
    assert.deepEqual([status, body.code], [409, "OUTSIDE_WINDOW"]);
    assert.match(body.message, /2 to 5/);
  }
  assert.deepEqual((await insertAt(2)).body, { revision: 6 });
});

test("an edit that changes nothing takes no revision", async (t) => {
  const server = await startServer(t);
  assert.deepEqual((await post(server, { baseRevision: 0, start: 0, end: 0, text: "" })).body, {
    revision: 0,
  });
});

test("a bad edit gets its cause, and changes nothing", async (t) => {
  const server = await startServer(t, { maxMessageBytes: 2048, maxDocumentLength: 100 });
  await post(server, { baseRevision: 0, start: 0, end: 0, text: "a😀" });
  const edit = { baseRevision: 1, start: 0, end: 0, text: "x" };
  const cases = [
    ["{", 400, "INVALID_ARGUMENT"],
    ["[]", 400, "INVALID_ARGUMENT"],
    [Buffer.from(JSON.stringify(edit).replace('"x"', '"\xff"'), "latin1"), 400, "INVALID_ARGUMENT"],
    [{ ...edit, baseRevision: "1" }, 400, "INVALID_ARGUMENT"],
    [{ ...edit, start: -1 }, 400, "INVALID_ARGUMENT"],
    [{ ...edit, end: 1.5 }, 400, "INVALID_ARGUMENT"],
    [{ ...edit, text: null }, 400, "INVALID_ARGUMENT"],
    [{ ...edit, patch: [[0, 3]] }, 400, "INVALID_ARGUMENT"],
    [{ ...edit, end: 4 }, 400, "OUT_OF_RANGE"],
    [{ ...edit, start: 1 }, 400, "OUT_OF_RANGE"],
    [{ ...edit, end: 2 }, 400, "SPLIT_SURROGATE"],
    [{ baseRevision: 1, patch: [[0, 9]] }, 400, "LENGTH_MISMATCH"],
    [{ baseRevision: 1, patch: [[7, 3]] }, 400, "INVALID_ARGUMENT"],
    [{ ...edit, author: "x".repeat(1100) }, 413, "LIMIT_EXCEEDED"],
    [{ ...edit, text: "x".repeat(98) }, 413, "LIMIT_EXCEEDED"],
    [{ ...edit, text: "x".repeat(3000) }, 413, "MESSAGE_TOO_LARGE"],
  ];
  for (const [body, status, code] of cases) {
    const reply = await post(server, body);
    assert.deepEqual([reply.status, reply.body.code], [status, code], JSON.stringify(body).slice(0, 80));
  }
  const chunked = { body: "x".repeat(3000), headers: { "transfer-encoding": "chunked" } };
  assert.equal((await http(server, "/docs/doc/changes", chunked)).status, 413);
  assert.deepEqual(await read(server), { text: "a😀", revision: 1 });
});

test("bad ids, paths and methods are told apart", async (t) => {
  const server = await startServer(t);
  for (const id of ["", "a.b", "..", "%41", "x".repeat(129)])
    assert.equal((await read(server, id)).code, "INVALID_ID", id);
  assert.equal((await read(server, "x".repeat(128))).revision, 0);
  assert.equal((await http(server, "/docs/doc/other")).status, 404);
  const { status, headers } = await http(server, "/docs/doc/changes");
  assert.deepEqual([status, headers.allow], [405, "POST"]);
  for (const id of ["a.b", "../notes", ".."])
    await assert.rejects(openClient(t, server, { id }).connection.synced(), { code: "INVALID_ID" });
});

test("an offer to upgrade to HTTP/2 is passed over", async (t) => {
  const server = await startServer(t);
  const headers = { connection: "Upgrade, HTTP2-Settings", upgrade: "h2c", "http2-settings": "" };
  const body = { baseRevision: 0, start: 0, end: 0, text: "plain" };
  assert.deepEqual((await http(server, "/docs/doc/changes", { body, headers })).body, { revision: 1 });
  assert.equal((await http(server, "/docs/doc", { headers })).body.text, "plain");
});

test("onRequest gets other paths after the Host check, and its failure is contained", async (t) => {
  const onRequest = async ({ url }, response) => {
    if (url === "/broken") throw new Error("no such page");
    response.end(url);
  };
  const server = await startServer(t, { onRequest });
  assert.equal((await http(server, "/page?a")).body, "/page?a");
  assert.equal((await http(server, "/page", { headers: { host: "other.example" } })).status, 403);
  assert.equal((await http(server, "/broken")).status, 500);
  assert.equal((await read(server)).revision, 0);
});

test("an idle document leaves memory, and one with a client stays", async (t) => {
  const server = await startServer(t, { idleMs: 20 });
  const client = openClient(t, server, { initial: "busy" });
  await settle(client);
  await post(server, { baseRevision: 0, start: 0, end: 0, text: "idle" }, "other");
  await until(() => server.stats().documents === 1);
  await post(server, { baseRevision: 1, start: 4, end: 4, text: "!" });
  await until(() => client.doc.text === "busy!");
  client.connection.close();
  await until(() => server.stats().documents === 0);
  assert.equal((await post(server, { baseRevision: 0, start: 0, end: 0, text: "!" }, "other")).status, 200);
  assert.equal((await read(server, "other")).text, "idle!");
});
