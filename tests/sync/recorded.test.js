// One entry, as commit f2d1042 stored and sent it in `second-release`, and as version 3 does in `v3`. The JSON beside the
// files is what the writer itself read back.

import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { toMarkdown } from "varve/markdown";
import { http, openClient, settle, startServer, temporaryFolder, until } from "./support/harness.js";
import { query, startPostgres } from "./support/postgres.js";
import { createProfile } from "./support/tabs.js";
import { openSocket, startScriptedServer, unframe } from "./support/wire.js";

const pathOf = (name) => new URL(`../fixtures/${name}`, import.meta.url);
const readText = (name) => readFileSync(pathOf(name), "utf8");

let postgres;
before(async () => (postgres = await startPostgres()));
after(() => postgres.remove());

function contentOf(doc) {
  const spans = doc.spans().map(({ start, end, attributes }) => [start, end, attributes.comment]);
  return { markdown: toMarkdown(doc.blocks()), spans };
}

for (const folder of ["second-release", "v3"]) {
  const { landmarks, draft, ...content } = JSON.parse(readText(`${folder}/server.json`));
  const session = JSON.parse(readText(`${folder}/session.json`));
  const sentBy = (end) =>
    session.flatMap(([from, bytes]) => (from === end ? [Buffer.from(bytes, "base64")] : []));
  const [properties, suggestions] = folder === "v3" ? [{ title: "Layers" }, ["wet"]] : [{}, []];

  function checkDocument(doc) {
    assert.deepEqual(contentOf(doc), content);
    assert.deepEqual([doc.properties, doc.suggestions().map(({ id }) => id)], [properties, suggestions]);
  }

  async function checkServer(t, server) {
    const get = async (path) => (await http(server, `/docs/doc${path}`)).body;
    const client = openClient(t, server);
    await settle(client);
    checkDocument(client.doc);
    assert.deepEqual(
      (await get("/landmarks")).map(({ serial, reason, label }) => [serial, label ?? reason]),
      landmarks,
    );
    assert.equal((await get("/versions/4?format=markdown")).markdown, draft);
    client.doc.insert(0, "All ");
    await settle(client);
    await server.restart();
    assert.match((await get("")).text, /^All Two Layers/);
  }

  test(`${folder}: the SQLite database opens, and takes an edit`, async (t) => {
    const data = temporaryFolder(t);
    cpSync(pathOf(`${folder}/sqlite.db`), join(data, "varve.db"));
    await checkServer(t, await startServer(t, { data }));
  });

  test(`${folder}: so does the PostgreSQL database`, async (t) => {
    const databaseUrl = await postgres.createDatabase();
    await query(databaseUrl, readText(`${folder}/postgres.sql`));
    await checkServer(t, await startServer(t, { databaseUrl }));
  });

  test(`${folder}: what the client sent makes the same entry on this server`, async (t) => {
    const server = await startServer(t);
    const peer = await openSocket(t, server);
    const answers = { hello: "welcome", batch: "changes", pin: "reply", history: "reply" };
    for (const message of sentBy("client")) {
      const answer = answers[unframe(message).type];
      peer.socket.send(message);
      if (answer) assert.equal((await peer.next(answer)).error, undefined);
    }
    // The last edits were another client's.
    const own = content.markdown.replace("Two ", "").replace("wet ", "");
    assert.equal(await server.read("doc", (doc) => contentOf(doc).markdown), own);
    assert.equal((await http(server, "/docs/doc/versions/4?format=markdown")).body.markdown, draft);
  });

  test(`${folder}: what the server sent makes it in this client`, async (t) => {
    const [welcome, ...later] = sentBy("server");
    const news = later.filter((message) => unframe(message).type === "changes" && !unframe(message).ack);
    const server = await startScriptedServer(t, (socket) =>
      [welcome, ...news].forEach((each) => socket.send(each)),
    );
    const { doc, errors } = openClient(t, server);
    for (const message of sentBy("client").map(unframe))
      if (message.type === "batch") message.payloads.forEach((change) => doc.receive(change));
    await until(() => doc.text.startsWith("Two"));
    checkDocument(doc);
    assert.deepEqual(errors, []);
  });
}

test("second-release: the records in IndexedDB open with their undo steps, and so does the rescue copy", async (t) => {
  const { stored, rescued } = JSON.parse(readText("second-release/expected.json")).browser;
  const page = await (await createProfile(t))(null);
  const read = async () => [
    toMarkdown(await page.evaluate(() => doc.blocks())),
    await page.evaluate(() => doc.history.versions().flatMap(({ label }) => label ?? [])),
  ];
  await page.evaluate(
    async (json) => (await restore(JSON.parse(json), 1), openStored()),
    readText("second-release/indexeddb.json"),
  );
  assert.deepEqual(await read(), [stored, ["draft"]]);
  await page.evaluate(
    async (json) => (await stored.close(), localStorage.setItem('varve:"doc":1', json), openStored()),
    readText("second-release/rescue.json"),
  );
  assert.deepEqual(await read(), [rescued, ["draft", "last"]]);
  assert.deepEqual(
    await page.evaluate(
      () => (doc.undo(), doc.undo(), [doc.slice(0, 6), doc.blocks()[0].attributes, errors]),
    ),
    ["Layers", { level: 1 }, []],
  );
});
