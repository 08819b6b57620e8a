// Threads and suggestions over HTTP.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { Document } from "varve";
import { fromMarkdown, toMarkdown } from "varve/markdown";
import { root } from "../../scripts/lib/shell.js";
import { marked, pendingIds } from "../support/marked.js";
import { forSeeds } from "../support/random.js";
import { http, openClient, post, put, read, settle, startServer } from "./support/harness.js";

async function start(t, markdown, { server, id } = {}) {
  server ??= await startServer(t);
  const client = openClient(t, server, { author: "A", id, initial: fromMarkdown(markdown) });
  await settle(client);
  const get = async (path) => (await http(server, `/docs/${id ?? "doc"}${path}`)).body;
  return { server, doc: client.doc, get, sync: () => settle(client) };
}

const replacing = (doc, old, text) => () => doc.splice(doc.text.indexOf(old), old.length, text);
const changes = (doc) => doc.suggestions().map(({ deleted, inserted }) => `${deleted}>${inserted}`);

test("reading leaves out what is pending, unless it is asked for, in the present and in a version", async (t) => {
  const { doc, get, sync } = await start(t, "# Day\n\n**A cold** {++day++}\n\nBye");
  doc.suggest(replacing(doc, "cold", "<warm>"));
  doc.suggest(() => doc.insert(doc.length - 1, "\n"));
  doc.suggest(() => doc.mark(0, 3, "italic", true));
  await sync();
  const { revision } = await get("");
  const check = async (path) => {
    const as = async (format, showing) =>
      (await get(`${path}?format=${format}&suggestions=${showing}`))[format];
    assert.equal((await get(path)).text, "Day\nA cold {++day++}\nBye");
    assert.equal(await as("markdown", "rejected"), "# Day\n\n**A cold** {++day++}\n\nBye\n");
    assert.match(
      await as("html", "accepted"),
      /^<h1><em>Day<\/em><\/h1><p><strong>A &lt;warm&gt;<.*<p>By<\/p><p>e<\/p>$/,
    );
    assert.equal(await as("text", "inline"), "Day\nA cold<warm> {++day++}\nBy\ne");
    assert.equal(
      await as("markdown", "inline"),
      "# Day\n\n**A {--cold--}{++\\<warm>++}** {\\++day++\\}\n\nBy{++\n\n++}e\n",
    );
    assert.equal(
      await as("html", "inline"),
      '<h1>Day</h1><p><strong>A <del>cold</del><ins>&lt;warm&gt;</ins></strong> <span data-varve-verbatim="">{++day++}</span></p><p>By<ins></ins></p><p>e</p>',
    );
  };
  await check("");
  doc.accept(pendingIds(doc));
  await sync();
  await check(`/versions/${revision}`);
  assert.equal((await get("?suggestions=all")).code, "INVALID_ARGUMENT");
});

test("a write is against the text that was read, and leaves what is pending", async (t) => {
  const { server, doc, sync } = await start(t, "A cold day in May");
  const id = doc.suggest(replacing(doc, "cold", "warm"));
  await sync();
  const { revision } = await read(server);
  await post(server, { baseRevision: revision, start: 7, end: 10, text: "night" });
  await put(server, { baseRevision: revision, markdown: "A cold day in **June**" });
  await http(server, "/docs/doc/changes?suggestions=accepted", {
    body: { find: "A warm", replace: "One warm" },
  });
  await sync();
  assert.equal(marked(doc), "One [-cold-]{+warm+} night in June");
  await put(server, { text: "One night in June" });
  await sync();
  assert.deepEqual([pendingIds(doc), marked(doc)], [[id], "One {+warm+}night in June"]);
  const inline = await http(server, "/docs/doc?suggestions=inline", {
    method: "PUT",
    body: { html: "<p>x</p>" },
  });
  assert.match(inline.body.message, /can be read, but not written/);
});

test("a rewrite becomes one suggestion for each separate change, cut at whole words", async (t) => {
  const before = "# Plan\n\nWe recieve teh goods and walk home.\n\nGone.\n\n- one\n- two\n\nLast words\n";
  const after = "## Plan\n\nWe receive the goods and walked **home**.\n\n- one\n- new\n- two\n\nLast words\n";
  const { server, doc, get, sync } = await start(t, before);
  const { body } = await put(server, { markdown: after, suggest: true, note: "Why", author: "Model" });
  await sync();
  assert.deepEqual(changes(doc), [">", "recieve teh>receive the", "walk>walked", ">", "\nGone.>", ">\nnew"]);
  assert.deepEqual(body.suggestions, pendingIds(doc));
  assert.deepEqual((await get("/suggestions")).suggestions, doc.suggestions());
  assert.ok(doc.suggestions().every(({ note, author }) => note === "Why" && author === "Model"));
  assert.equal((await get("?format=markdown")).markdown, before);
  await http(server, "/docs/doc/suggestions/accept", { body: { ids: body.suggestions } });
  assert.equal((await get("?format=markdown")).markdown, after);
  assert.equal(
    (await put(server, { properties: { title: "x" }, suggest: true })).body.code,
    "NOT_SUGGESTIBLE",
  );
});

/** A function that gives some Markdown, a little different at each call. */
function revisions(random) {
  const words = [
    "cat",
    "cart",
    "dog",
    "**dog**",
    "*sun*",
    "sunny",
    "語",
    "😀",
    "![a](/a.png)",
    "![b](/b.png)",
  ];
  const line = () => [random.pick(["", "", "# ", "- ", "> "]), ...[1, 2, 3].map(() => random.pick(words))];
  const first = Array.from({ length: 1 + random.below(5) }, line);
  return (edits = 1 + random.below(4)) => {
    const lines = structuredClone(first);
    for (; edits > 0; edits--) {
      const [index, field] = [random.below(lines.length), random.below(4)];
      if (random.chance(0.6)) lines[index][field] = line()[field];
      else
        lines.splice(index, lines.length > 1 ? random.below(2) : 0, ...(random.chance(0.5) ? [line()] : []));
    }
    return toMarkdown(fromMarkdown(lines.map(([kind, ...rest]) => kind + rest.join(" ")).join("\n\n")));
  };
}

test("a suggested rewrite gives the old document if it is rejected and the new if accepted, and outlasts a write", async (t) => {
  const server = await startServer(t, { requestsPerSecond: 10_000 });
  await forSeeds(40, async (random, seed) => {
    const [id, revise] = [`d${seed}`, revisions(random)];
    const [before, suggested, second, written] = [revise(0), revise(), revise(), revise()];
    const as = async (showing) =>
      (await http(server, `/docs/${id}?format=markdown&suggestions=${showing}`)).body.markdown;
    const write = async (body) => assert.equal((await put(server, body, id)).body.message, undefined);
    const inserted = () =>
      server.read(id, (doc) =>
        doc
          .suggestions()
          .flatMap(({ inserted }) => inserted.trim() || [])
          .sort(),
      );
    await write({ markdown: before });
    await write({ markdown: suggested, suggest: true });
    assert.deepEqual([await as("rejected"), await as("accepted")], [before, suggested]);
    await write({ markdown: second, suggest: true });
    assert.equal(await as("rejected"), before);
    const pending = await inserted();
    await write({ markdown: written });
    assert.deepEqual([await as("rejected"), await inserted()], [written, pending]);
  });
});

test("find must match exactly once, and only the words that differ are suggested", async (t) => {
  const { server, doc, sync } = await start(t, "a cold day, a cold night");
  for (const find of ["cold", "warm"]) {
    const { status, body } = await post(server, { find, replace: "x", suggest: true });
    assert.deepEqual([status, body.code], [409, "NO_SINGLE_MATCH"]);
  }
  for (const body of [{ find: "", replace: "x" }, { find: "day" }, { find: "day", replace: "x", note: "n" }])
    assert.equal((await post(server, body)).status, 400);
  await post(server, { find: "a cold night", replace: "a colder night", suggest: true });
  await sync();
  assert.equal(marked(doc), "a cold day, a [-cold-]{+colder+} night");
});

test("among suggestions, inserts at one offset land in order, and replacing words with themselves does nothing", async (t) => {
  const { server, doc, sync } = await start(t, "A cold **day**");
  doc.suggest(replacing(doc, "cold", "warm"));
  await sync();
  const { revision } = await read(server);
  for (const text of "12345") await post(server, { baseRevision: revision, start: 7, end: 7, text });
  for (const suggest of [false, true])
    assert.equal((await post(server, { find: "day", replace: "day", suggest })).body.revision, revision + 5);
  await sync();
  assert.equal(marked(doc), "A [-cold-]{+warm+} 12345day");
});

test("a passage is restored by the offsets that were read, and the request must say which those are", async (t) => {
  const { server, doc, get, sync } = await start(t, "A cold day. Rain fell. Keep this.");
  doc.suggest(replacing(doc, "cold", "tropical"));
  await sync();
  const { text, revision } = await get("");
  await put(server, { text: "A cold day. Snow lay deep. Gone." });
  const body = { start: text.indexOf("Keep"), end: text.length, replace: true };
  const restore = (query) => http(server, `/docs/doc/versions/${revision}/restore${query}`, { body });
  assert.match((await restore("")).body.message, /say which text/);
  await restore("?suggestions=rejected");
  assert.equal((await get("")).text, "A cold day. Snow lay deep. Keep this.");
});

test("threads can be listed, started, answered, changed and removed", async (t) => {
  const { server, doc, get, sync } = await start(t, "A cold day");
  const suggestion = doc.suggest(() => doc.insert(0, "Oh! "));
  await sync();
  const send = async (method, path, body) =>
    (await http(server, `/docs/doc/threads${path}`, { method, body })).body;
  const { id } = await send("POST", "", { find: "cold", text: "How cold?", author: "B" });
  const reply = await send("POST", `/${encodeURIComponent(id)}/comments`, { text: "Very", author: "C" });
  await send("PUT", `/${id}/comments/${reply.id}`, { text: "Very cold" });
  await send("PUT", `/${id}`, { resolved: true });
  const [thread] = (await get("/threads")).threads;
  assert.deepEqual([thread.start, thread.end, thread.quote, thread.resolved], [2, 6, "cold", true]);
  assert.deepEqual(
    thread.comments.map(({ author, text }) => `${author}: ${text}`),
    ["B: How cold?", "C: Very cold"],
  );

  await send("POST", "", { suggestion, text: "Too much" });
  await send("DELETE", `/${id}/comments/${reply.id}`);
  await sync();
  assert.deepEqual(
    doc.threads().map((each) => [each.suggestion, each.comments.length]),
    [
      [suggestion, 1],
      [undefined, 1],
    ],
  );
  await send("DELETE", `/${id}`);
  assert.equal((await send("POST", `/${id}/comments`, { text: "Late" })).code, "NOT_FOUND");
  assert.match((await send("POST", "", { start: 0, end: 1, text: "x" })).message, /baseRevision/);
});

test("the docs' proofreading script leaves suggestions, and no more on a second run", async (t) => {
  const authorize = ({ token }) => (token === "bot" ? { access: "suggest" } : { access: "write" });
  const server = await startServer(t, { authorize });
  const { doc, sync } = await start(t, "# Wait untill May\n\nWe recieve **teh** goods", { server });
  const [, script] = /```js\n(.*?)```/s.exec(readFileSync(join(root, "docs", "proofreading.md"), "utf8"));
  const args = ["--input-type=module", "--eval", script, "proofread.mjs", `${server.url}/docs/doc`];
  const run = async () =>
    (await promisify(execFile)(process.execPath, args, { env: { VARVE_TOKEN: "bot" } })).stdout;
  assert.deepEqual([await run(), await run()], ["3 suggested\n", "0 suggested\n"]);
  await sync();
  assert.deepEqual(changes(doc), ["untill>until", "recieve>receive", "teh>the"]);
  assert.deepEqual(
    [doc.suggestions()[2].author, doc.suggestions()[2].note],
    ["Proofreader", "“teh” is spelled “the”."],
  );
  doc.accept(pendingIds(doc));
  assert.equal(
    toMarkdown(Document.load(doc.save()).blocks()),
    "# Wait until May\n\nWe receive **the** goods\n",
  );
});
