// What a panic or a full memory leaves in the server's databases and the browser's.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { test } from "node:test";
import { leaveNoMemory, panic, takeSparePages } from "../support/traps.js";
import {
  CLI,
  http,
  openClient,
  put,
  read,
  runCommand,
  settle,
  spawnServer,
  startServer,
  temporaryFolder,
  typeRevisions,
  until,
} from "./support/harness.js";
import { onBothDatabases } from "./support/storages.js";
import { createProfile, flush, textOf } from "./support/tabs.js";

const testBoth = onBothDatabases();

/** 4 MB, which the large text does not fit in. */
const SMALL_MEMORY = ["--wasm-max-mem-pages=64"];
const LARGE_TEXT = randomBytes(1_500_000).toString("hex");

const rowsOf = (storage) =>
  Promise.all(
    ["snapshots", "changes"].map((table) => storage.sql(`SELECT * FROM varve_${table} ORDER BY 1, 2`)),
  );

testBoth("a write that fills the server's memory is refused, and the rest goes on", async (t, storage) => {
  const server = await spawnServer(t, ["--port", 0, ...storage.flags], { nodeFlags: SMALL_MEMORY });
  const clients = [1, 2].map(() => openClient(t, server, { id: "other" }));
  await typeRevisions(clients[0], 3);
  await put(server, { text: "safe" });
  const rows = await rowsOf(storage);

  const { status, body } = await put(server, { text: LARGE_TEXT });
  assert.deepEqual([status, body.code], [422, "JOB_OUT_OF_MEMORY"]);
  assert.match(body.message, /ran out of memory/);
  assert.deepEqual(await rowsOf(storage), rows);

  assert.deepEqual(await read(server), { text: "safe", revision: 1 });
  clients[1].doc.insert(3, "y");
  await settle(...clients);
  assert.deepEqual([clients[0].doc.text, (await read(server, "other")).text], ["xxxy", "xxxy"]);
});

testBoth("a document that is too large for the memory is not taken for damaged", async (t, storage) => {
  const writer = await startServer(t, storage.options);
  await put(writer, { text: LARGE_TEXT });
  await writer.close();
  const rows = await rowsOf(storage);

  const repair = spawnSync(process.execPath, [...SMALL_MEMORY, CLI, "check", "--repair", ...storage.flags]);
  assert.equal(repair.status, 1);
  assert.match(String(repair.stderr), /Varve's memory is full/);
  const server = await spawnServer(t, ["--port", 0, ...storage.flags], { nodeFlags: SMALL_MEMORY });
  assert.match((await http(server, "/docs/doc")).body.message, /ran out of memory/);
  assert.match((await put(server, { text: "over it" })).body.message, /ran out of memory/);
  await server.kill("SIGTERM");
  assert.doesNotMatch(server.output.stderr, /damaged/);

  assert.deepEqual(await rowsOf(storage), rows);
  assert.match((await runCommand("check", ...storage.flags)).stdout, /1 document: 0 damaged/);
});

testBoth("a panic in the app that holds the server loses no acknowledged edit", async (t, storage) => {
  t.mock.method(console, "error", () => {});
  const [server] = await storage.start();
  const before = openClient(t, server);
  await typeRevisions(before, 3);
  await before.connection.pin("three");
  panic();

  const after = openClient(t, server);
  await settle(after);
  await typeRevisions(after, 1, "y");
  assert.deepEqual(await read(server), { text: "xxxy", revision: 4 });
  assert.equal((await http(server, "/docs/doc/landmarks")).body[0].label, "three");

  // The first client shared the core, and learns of it with the server's next word.
  await until(() => before.connection.status === "refused");
  assert.deepEqual(before.errors, ["CRASHED"]);
  await assert.rejects(before.connection.synced(), { code: "CRASHED" });
});

test("a client that has crashed still delivers its earlier edits, and stops at the next from a peer", async (t) => {
  t.mock.method(console, "error", () => {});
  const server = await spawnServer(t, ["--port", 0, "--data", temporaryFolder(t)]);
  const { doc, connection, errors } = openClient(t, server);
  await typeRevisions({ doc, connection }, 2);
  doc.insert(2, "y");
  doc.insert(3, "z");
  panic();
  await connection.synced();
  assert.equal((await read(server)).text, "xxyz");

  await put(server, { text: "xxyz!" });
  await until(() => connection.status === "refused");
  assert.deepEqual(errors, ["CRASHED"]);
});

test("a client with no memory to join its edits is refused, and tells those who wait", async (t) => {
  const server = await spawnServer(t, ["--port", 0, "--data", temporaryFolder(t)]);
  const { doc, connection, errors } = openClient(t, server);
  await connection.synced();
  for (let count = 0; count < 150; count++) doc.insert(0, "y".repeat(10_000));
  leaveNoMemory();
  await assert.rejects(connection.synced(), { code: "OUT_OF_MEMORY" });
  assert.deepEqual([connection.status, errors], ["refused", ["OUT_OF_MEMORY"]]);
});

for (const [name, code, trap] of [
  ["a panic", "CRASHED", "panic()"],
  ["a full memory", "OUT_OF_MEMORY", "overfill(doc)"],
]) {
  test(`IndexedDB keeps every edit from before ${name}, and its history and undo`, async (t) => {
    const page = await (await createProfile(t))({ initial: "one", undoGroupMs: 0 });
    await page.evaluate(() => (doc.insert(3, " two"), doc.history.pin("draft")));
    await flush(page);
    const { saves } = await page.evaluate(() => dump());

    // In one task, so that the edit is not stored yet. It is large enough for the log to be due for folding.
    assert.equal(await page.evaluate(`doc.insert(7, "!".repeat(100_000)), ${trap}.code`), code);
    assert.equal(await page.evaluate(() => stored.flush().catch((error) => error.code)), code);
    assert.deepEqual(await page.evaluate(() => errors), [code]);
    assert.deepEqual((await page.evaluate(() => dump())).saves, saves);

    await page.evaluate(() => stored.close().then(() => openStored()));
    assert.equal(await textOf(page), `one two${"!".repeat(100_000)}`);
    assert.deepEqual(
      await page.evaluate(() => (doc.undo(), [doc.slice(0, 4), doc.history.versions()[0].label])),
      ["one!", "draft"],
    );
  });
}

test("a page that is left just after a trap keeps its last edit", async (t) => {
  const page = await (await createProfile(t))({ initial: "one" });
  await page.evaluate(() => occupyDatabase());
  await page.evaluate(() => void (doc.insert(3, " two"), panic()));
  await page.reload();
  await page.evaluate(() => openStored());
  assert.equal(await textOf(page), "one two");
});

test("a pin that was held in localStorage before a trap survives, with the edits since", async (t) => {
  const page = await (await createProfile(t))({ initial: "one" });
  await page.evaluate(() => occupyDatabase());
  await page.evaluate(() => {
    doc.insert(3, " two");
    doc.history.pin("draft");
    document.dispatchEvent(new Event("visibilitychange"));
    doc.insert(7, " three");
    panic();
  });
  await page.reload();
  await page.evaluate(() => openStored().then(() => stored.flush()));
  const pinned = () =>
    doc.history.textAt(doc.history.versions().find(({ label }) => label === "draft").serial);
  assert.deepEqual([await textOf(page), await page.evaluate(pinned)], ["one two three", "one two"]);
  await page.waitForFunction(() => localStorage.length === 0);
});

test("a stored document that does not fit in the memory is left as it is", async (t) => {
  const openTab = await createProfile(t);
  const first = await openTab({ initial: LARGE_TEXT });
  await first.evaluate(() => stored.close());

  const page = await openTab(null);
  const open = () =>
    page.evaluate(() =>
      openStored().then(
        () => doc.length,
        (error) => error.code,
      ),
    );
  await page.evaluate(() => takeSparePages());
  assert.deepEqual([await open(), await open()], ["OUT_OF_MEMORY", LARGE_TEXT.length]);
});
