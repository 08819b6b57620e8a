import assert from "node:assert/strict";
import { test } from "node:test";
import { createServer } from "varve-server";
import {
  defer,
  http,
  openClient,
  post,
  settle,
  startServer,
  temporaryFolder,
  until,
} from "./support/harness.js";
import { changeOf, join, openSocket } from "./support/wire.js";

const bearer = (token) => ({ authorization: `Bearer ${token}` });

/** The statuses that HTTP and WebSocket give these headers. */
async function statuses(t, server, headers) {
  const upgrade = openSocket(t, server, { headers }).then(
    () => 101,
    ({ message }) => Number(message.slice(-3)),
  );
  return [(await http(server, "/docs/doc", { headers })).status, await upgrade];
}

test("other origins and host names are refused, over HTTP and WebSocket alike", async (t) => {
  const server = await startServer(t, {
    allowedOrigins: ["https://App.example/"],
    allowedHosts: ["sync.example"],
  });
  const allowed = [
    {},
    { origin: server.url },
    { origin: "https://app.example" },
    { host: `localhost:${server.port}` },
    { host: "[::1]:80" },
    { host: "sync.example", origin: "https://sync.example" },
  ];
  const refused = [
    { origin: "https://other.example" },
    { origin: "http://app.example" },
    { origin: "https://app.example.other.example" },
    { origin: "http://127.0.0.1:1" },
    { origin: "null" },
    { host: "rebound.example", origin: "http://rebound.example" },
    { host: "localhost.other.example" },
    { host: "other.example@localhost" },
  ];
  for (const headers of allowed)
    assert.deepEqual(await statuses(t, server, headers), [200, 101], JSON.stringify(headers));
  for (const headers of refused)
    assert.deepEqual(await statuses(t, server, headers), [403, 403], JSON.stringify(headers));
});

test("an allowed origin gets CORS headers, and its preflight needs no token", async (t) => {
  const origin = "https://app.example";
  const server = await startServer(t, { allowedOrigins: [origin], token: "secret" });
  const preflight = await http(server, "/docs/doc/changes", { method: "OPTIONS", headers: { origin } });
  assert.deepEqual([preflight.status, preflight.headers["access-control-allow-origin"]], [204, origin]);
  assert.match(preflight.headers["access-control-allow-headers"], /authorization/);
  const other = await http(server, "/docs/doc", { headers: { origin: "https://other.example" } });
  assert.equal(other.headers["access-control-allow-origin"], undefined);
});

test("a public address needs a token, and a wrong option is an error", async (t) => {
  const refuses = (options, message) =>
    assert.rejects(createServer({ port: 0, data: temporaryFolder(t), ...options }), message);
  for (const host of ["0.0.0.0", "::"]) await refuses({ host }, /--token.*--allow-unauthenticated/);
  await refuses({ token: "" }, /token must be a string that is not empty/);
  await refuses({ authorise() {} }, /no option 'authorise'/);
  await refuses({ ringSize: 0 }, /ringSize must be a whole number from 1/);
  await refuses({ allowedOrigins: ["app.example"] }, /must be like https/);
  await refuses({ databaseUrl: "postgres://127.0.0.1/varve" }, /not both/);
});

test("the token is needed for every document route, and stays out of the log", async (t) => {
  const server = await startServer(t, { token: "right-secret" });
  for (const path of ["/docs/doc", "/docs/doc/versions", "/docs/doc/versions/0"]) {
    assert.equal((await http(server, `${path}?token=right-secret`)).status, 401);
    assert.equal((await http(server, path, { headers: bearer("wrong-secret") })).status, 401);
    assert.equal((await http(server, path, { headers: bearer("right-secret") })).status, 200);
  }
  assert.equal((await post(server, { baseRevision: 0, start: 0, end: 0, text: "a" })).status, 401);
  assert.equal((await http(server, "/health")).status, 200);

  const intruder = openClient(t, server, { token: "wrong-secret", initial: "mine" });
  await assert.rejects(intruder.connection.synced(), { code: "UNAUTHORIZED" });
  assert.equal(intruder.connection.status, "refused");
  const member = openClient(t, server, { token: "right-secret" });
  await settle(member);
  assert.equal(member.doc.text, "");
  assert.ok(server.log.some(({ code }) => code === "UNAUTHORIZED"));
  assert.doesNotMatch(JSON.stringify(server.log), /secret/);
});

const GRANTS = new Map([
  ["editor", { access: "write", author: "Editor" }],
  ["reader", { access: "read" }],
  ["vague", true],
]);

async function authorize({ documentId, token }) {
  if (token === "malformed-secret") throw new Error(`cannot parse ${token}`);
  return documentId === "doc" && GRANTS.get(token);
}

test("authorize decides for each document, and its own failure grants nothing", async (t) => {
  const server = await startServer(t, { authorize });
  const status = async (id, token) => (await http(server, `/docs/${id}`, { headers: bearer(token) })).status;
  assert.deepEqual(
    [await status("doc", "editor"), await status("other", "editor"), await status("doc", "nobody")],
    [200, 403, 403],
  );
  assert.deepEqual([await status("doc", "vague"), await status("doc", "malformed-secret")], [500, 500]);
  assert.match(JSON.stringify(server.log), /cannot parse \[token\]/);
  assert.doesNotMatch(JSON.stringify(server.log), /secret/);
  await assert.rejects(openClient(t, server, { id: "other", token: "editor" }).connection.synced(), {
    code: "FORBIDDEN",
  });
});

test("the author that authorize names cannot be forged", async (t) => {
  const server = await startServer(t, { authorize });
  const [forger, reader] = [
    await join(t, server, { token: "editor" }),
    openClient(t, server, { token: "reader" }),
  ];
  const forged = changeOf((doc) => ((doc.author = "Chief"), doc.insert(0, "ab")));
  forger.send({ type: "batch" }, forged);
  forger.send({ type: "presence", presence: { name: "Chief", color: "", selections: [] } });
  await forger.next("changes");
  const body = { baseRevision: 1, start: 2, end: 2, text: "c", author: "Chief" };
  await http(server, "/docs/doc/changes", { body, headers: bearer("editor") });
  await until(() => reader.doc.text === "abc" && reader.connection.peers.length === 1);
  assert.deepEqual(reader.doc.blame(), [{ start: 0, end: 3, author: "Editor" }]);
  assert.equal(reader.connection.peers[0].name, "Editor");

  await server.restart();
  const versions = (await http(server, "/docs/doc/versions", { headers: bearer("reader") })).body;
  assert.deepEqual(
    versions.map(({ authors }) => authors),
    [["Editor"], ["Editor"]],
  );
});

test("a reader follows the document; its own edit is refused and stays local", async (t) => {
  const server = await startServer(t, { authorize });
  const reader = openClient(t, server, { token: "reader", initial: "ignored" });
  await settle(reader);
  const editor = openClient(t, server, { token: "editor", initial: "shared" });
  await settle(editor, reader);
  assert.deepEqual(
    [reader.connection.readOnly, editor.connection.readOnly, editor.doc.author],
    [true, false, "Editor"],
  );

  // As from a second tab that heard the server first.
  reader.connection.disconnect();
  editor.doc.insert(6, "!");
  await settle(editor);
  reader.doc.merge(editor.doc);
  reader.connection.reconnect();
  await settle(reader);

  reader.doc.insert(0, "not ");
  await assert.rejects(reader.connection.synced(), { code: "READ_ONLY" });
  assert.deepEqual([reader.connection.status, reader.doc.text], ["refused", "not shared!"]);
  const body = { baseRevision: 2, start: 0, end: 0, text: "not " };
  assert.equal((await http(server, "/docs/doc/changes", { body, headers: bearer("reader") })).status, 403);
  await settle(editor);
  assert.equal(editor.doc.text, "shared!");
});

test("guards that the options inherit are kept", async (t) => {
  for (const [guard, status] of [
    [{ authorize: () => false }, 403],
    [{ token: "secret" }, 401],
  ]) {
    const server = await createServer(
      Object.assign(Object.create(guard), { port: 0, data: temporaryFolder(t), logLevel: "silent" }),
    );
    defer(t, () => server.close());
    assert.equal((await http(server, "/docs/doc")).status, status);
  }
});
