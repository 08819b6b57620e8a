// Reading and writing a whole document over HTTP.

import assert from "node:assert/strict";
import { test } from "node:test";
import { forSeeds } from "../support/random.js";
import { http, openClient, put, read, settle, startServer, typeRevisions } from "./support/harness.js";

const MARKDOWN = "# Plan\n\nBuy **milk** today\n\n- one\n- two\n";
const get = async (server, format) => (await http(server, `/docs/doc?format=${format}`)).body;

test("each format gives the same document, and writing back what was read changes nothing", async (t) => {
  const server = await startServer(t);
  assert.deepEqual((await put(server, { markdown: MARKDOWN })).body, { revision: 1 });
  assert.deepEqual(await get(server, "markdown"), { markdown: MARKDOWN, revision: 1 });
  assert.equal((await get(server, "text")).text, "Plan\nBuy milk today\none\ntwo");
  assert.match((await get(server, "html")).html, /^<h1>Plan<\/h1>.*<strong>milk<\/strong>/s);
  await server.edit("doc", (doc) => {
    doc.mark(5, 8, "suggestion", { by: "A" });
    doc.insert(doc.length, "  spaced  \n\n\n");
    doc.setBlock(5, 5, { type: "callout" });
  });
  for (const format of ["text", "markdown", "html", "blocks"]) {
    const { revision, ...content } = await get(server, format);
    assert.deepEqual(
      (await put(server, { ...content, baseRevision: revision })).body,
      { revision: 2 },
      format,
    );
  }
});

for (const format of ["text", "markdown", "html", "blocks"]) {
  test(`a write as ${format} is diffed, and rebased over what people did meanwhile`, async (t) => {
    const server = await startServer(t);
    await put(server, { markdown: MARKDOWN });
    const { doc, ...client } = openClient(t, server, { author: "Person" });
    await settle(client);
    const comment = doc.addSpan(9, 13, { note: "oat?" });
    doc.mark(5, 8, "suggestion", true);
    await settle(client);
    const { revision, [format]: seen } = await get(server, format);

    doc.insert(doc.length, " and three");
    doc.delete(20, 4);
    doc.setBlock(0, 0, { attributes: { level: 2 } });
    doc.mark(0, 4, "italic", true);
    await settle(client);
    const edited = JSON.parse(JSON.stringify(seen).replace("today", "tomorrow"));
    await put(server, { [format]: edited, baseRevision: revision, author: "Model" });
    await settle(client);

    assert.equal(
      (await get(server, "markdown")).markdown,
      "## *Plan*\n\nBuy **milk** tomorrow\n\n- two and three\n",
    );
    assert.equal(doc.slice(comment.start, comment.end), "milk");
    assert.ok(doc.marks().some(({ key }) => key === "suggestion"));
    assert.match(
      doc
        .blame()
        .flatMap(({ start, end, author }) => (author === "Model" ? doc.slice(start, end) : []))
        .join(),
      /^(to)?morrow$/,
    );
  });
}

test("a late write and live typing both survive, wherever they fall", async (t) => {
  const server = await startServer(t, { messagesPerSecond: 10_000 });
  await forSeeds(20, async (random) => {
    const id = `doc${random.below(1e9)}`;
    const lines = Array.from(
      { length: 8 },
      (_, index) => `${random.pick(["", "# ", "- ", "> "])}line${index}`,
    );
    await put(server, { markdown: lines.join("\n\n") }, id);
    const { doc, connection } = openClient(t, server, { id });
    await connection.synced();
    const typed = random.below(8);
    doc.insert(doc.text.indexOf(`line${typed}`) + 5, " typed");
    await connection.synced();

    const [changed, removed] = [random.below(8), random.below(8)];
    lines[changed] += "\n\n1. added";
    if (removed !== changed) lines.splice(removed, 1);
    assert.equal((await put(server, { markdown: lines.join("\n\n"), baseRevision: 1 }, id)).status, 200);
    const words = (text) => text.match(/line\d|added|typed/g).sort();
    assert.deepEqual(words((await read(server, id)).text), words(`${lines} typed`));
    connection.close();
  });
});

test("a base may be any version that is kept; one that is not gets 409", async (t) => {
  const server = await startServer(t, { ringSize: 2, messagesPerSecond: 10_000 });
  const client = openClient(t, server, { initial: "teh start " });
  await client.connection.pin("sent to the model");
  await typeRevisions(client, 130);
  assert.equal((await put(server, { text: "the start ", baseRevision: 1 })).status, 200);
  assert.equal((await read(server)).text, `the start ${"x".repeat(130)}`);
  for (const baseRevision of [7, 999])
    assert.equal((await put(server, { text: "", baseRevision })).body.code, "OUTSIDE_WINDOW");
});

test("a bad write gets its cause, and changes nothing", async (t) => {
  const server = await startServer(t, { maxDocumentLength: 50 });
  await put(server, { text: "safe" });
  for (const body of [
    {},
    { text: 1 },
    { text: "a", html: "a" },
    { blocks: "a" },
    { blocks: [{ delta: [{ insert: "a\nb" }] }] },
    { text: "a", baseRevision: -1 },
  ]) {
    assert.equal((await put(server, body)).body.code, "INVALID_ARGUMENT", JSON.stringify(body));
  }
  assert.equal((await put(server, { markdown: "x".repeat(60) })).status, 413);
  assert.deepEqual(await read(server), { text: "safe", revision: 1 });
});

test("users' text stays text in HTML, and no address that could run a script is written", async (t) => {
  const server = await startServer(t);
  await put(server, {
    blocks: [{ delta: [{ insert: "<script>", attributes: { link: "javascript:alert(1)" } }] }],
  });
  assert.doesNotMatch((await get(server, "html")).html, /<script|javascript:/);
});

test("two clients that start a document with blocks get one copy", async (t) => {
  const server = await startServer(t);
  const initial = [{ type: "heading", attributes: { level: 1 }, delta: [{ insert: "Title" }] }];
  await settle(openClient(t, server, { initial }), openClient(t, server, { initial }));
  assert.deepEqual(await get(server, "markdown"), { markdown: "# Title\n", revision: 1 });
});
