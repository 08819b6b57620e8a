// Backups, restores, damage, and other programs at the database.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { copyFileSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import Database from "libsql";
import { root } from "../../scripts/lib/shell.js";
import { createRandom } from "../support/random.js";
import {
  defer,
  http,
  openClient,
  post,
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
import { checkStoredFixture, fixture } from "./support/fixtures.js";
import { startProxy } from "./support/proxy.js";
import { onBothDatabases, sqliteStorage } from "./support/storages.js";

const testBoth = onBothDatabases();
const DAMAGE = "'\\xf7430100'";

/** Keeps the clients typing until `work` settles. */
async function whileTyping(clients, work) {
  const typing = setInterval(() => clients.forEach(({ doc }) => doc.insert(doc.length, "x")), 20);
  try {
    return await work();
  } finally {
    clearInterval(typing);
  }
}

async function succeed(...args) {
  const { status, stdout, stderr } = await runCommand(...args);
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

testBoth(
  "backup, check and restore work under typing, and the clients refill what the backup lacks",
  async (t, storage) => {
    const [[server], file] = [await storage.start(), join(temporaryFolder(t), "backups", "monday.db")];
    const clients = [1, 2, 3].map(() => openClient(t, server, { initial: "start" }));
    await settle(...clients);
    await clients[0].connection.pin("draft");
    await server.delete("gone");
    await whileTyping(clients, async () => {
      await succeed("backup", file, ...storage.flags);
      assert.match(await succeed("check", ...storage.flags), /checked 1 document: 0 damaged/);
      await put(server, { text: "after the backup" }, "later");
      if (storage.data) {
        assert.match((await runCommand("restore", file, ...storage.flags)).stderr, /stop its server first/);
        await server.close();
      }
      await succeed("restore", file, ...storage.flags);
      if (storage.data) await server.restart();
    });
    const typed = clients[0].doc.length;
    await settle(...clients);
    const { text } = await read(server);
    assert.ok(text.length >= typed);
    for (const { doc } of clients) assert.equal(doc.text, text);
    assert.deepEqual(
      [(await read(server, "later")).revision, (await read(server, "gone")).code],
      [0, "DELETED"],
    );
    assert.equal((await http(server, "/docs/doc/landmarks")).body[0].label, "draft");
  },
);

test("a backup moves documents from SQLite to PostgreSQL and back", async (t) => {
  const [source, folder, databaseUrl] = [
    await startServer(t),
    temporaryFolder(t),
    await testBoth.createDatabase(),
  ];
  await put(source, { markdown: "# Łódź" });
  await succeed("backup", join(folder, "a.db"), "--data", source.data);
  await succeed("restore", join(folder, "a.db"), "--database-url", databaseUrl);
  await succeed("backup", join(folder, "b.db"), "--database-url", databaseUrl);
  await succeed("restore", join(folder, "b.db"), "--data", join(folder, "data"));
  for (const options of [{ databaseUrl }, { data: join(folder, "data") }]) {
    const server = await startServer(t, options);
    assert.deepEqual(
      [await read(server), await server.list()],
      [{ text: "Łódź", revision: 1 }, await source.list()],
    );
  }
});

testBoth("a backup from before an upgrade is restored as its own release left it", async (t, storage) => {
  const backup = join(temporaryFolder(t), "old.db");
  cpSync(fixture("sqlite-v1.db"), backup);
  const versionQuery = storage.data
    ? "SELECT user_version AS version FROM pragma_user_version"
    : "SELECT version FROM varve_schema";
  const version = async () => (await storage.sql(versionQuery))[0].version;
  const server = await startServer(t, storage.options);
  await put(server, { text: "after the upgrade" }, "later");
  if (!storage.data) {
    assert.match(await succeed("restore", backup, ...storage.flags), /migrated for the running servers/);
    assert.deepEqual([await version(), (await read(server)).revision], [3, 5]);
  }
  await server.close();

  await succeed("restore", backup, ...storage.flags);
  assert.equal(await version(), 1);
  // As the first release writes.
  await storage.sql("INSERT INTO varve_changes VALUES ('old', 1, 1, 1, '\\x00')");
  await storage.sql("DELETE FROM varve_changes WHERE document = 'old'");
  await server.restart();
  await checkStoredFixture(t, server);
  assert.equal((await read(server, "later")).revision, 0);
});

test(
  "rewriting a large file after a delete takes little memory",
  { skip: process.platform !== "linux" },
  async (t) => {
    const storage = sqliteStorage(t);
    const peakAtStart = async () => {
      const server = await spawnServer(t, ["--port", 0, ...storage.flags]);
      const peak = 1024 * /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"))[1];
      await server.kill("SIGTERM");
      return peak;
    };
    const empty = await peakAtStart();
    await storage.sql(`
    WITH RECURSIVE rows (n) AS (VALUES (1) UNION ALL SELECT n + 1 FROM rows WHERE n < 1000)
    INSERT INTO varve_snapshots SELECT n, 1, 1, zeroblob(150000) FROM rows;
    INSERT INTO unscrubbed VALUES (1)`);
    assert.ok((await peakAtStart()) - empty < 50e6);
    assert.deepEqual(await storage.sql("SELECT * FROM unscrubbed"), []);
  },
);

test("a command with a wrong file says so, and changes nothing", async (t) => {
  const [server, folder] = [await startServer(t), temporaryFolder(t)];
  await put(server, { text: "safe" });
  await server.close();
  writeFileSync(join(folder, "notes.txt"), "not a database, but long enough to be taken for one".repeat(50));
  writeFileSync(join(folder, "empty.db"), "");
  for (const [args, message] of [
    [
      ["restore", join(folder, "notes.txt"), "--data", server.data],
      /no backup that can be restored.*malformed/,
    ],
    [["restore", join(folder, "empty.db"), "--data", server.data], /no backup that can be restored/],
    [["restore", join(folder, "absent.db"), "--data", server.data], /there is no database at/],
    [["backup", join(folder, "notes.txt"), "--data", server.data], /exists already/],
    [["backup", join(folder, "new.db"), "--data", folder], /there is no database at/],
    [["bakup", "--data", server.data], /the commands are/],
  ]) {
    const { status, stderr } = await runCommand(...args);
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
  assert.deepEqual(readdirSync(folder), ["empty.db", "notes.txt"]);
  await server.restart();
  assert.equal((await read(server)).text, "safe");
});

test("a backup that is copied over a killed server's database is refused, and restore puts it right", async (t) => {
  const [{ data, flags }, file] = [sqliteStorage(t), join(temporaryFolder(t), "backup.db")];
  const killed = await spawnServer(t, ["--port", 0, ...flags]);
  await put(killed, { text: "backed up" });
  await succeed("backup", file, ...flags);
  await put(killed, { text: createRandom(1).text(50_000) });
  await killed.kill("SIGKILL");
  copyFileSync(file, join(data, "varve.db"));
  await assert.rejects(startServer(t, { data }), /write-ahead log.*varve-server restore/);
  await succeed("restore", file, ...flags);
  assert.equal((await read(await startServer(t, { data }))).text, "backed up");
});

test("a malformed file is not served, and a repair keeps what can be read", async (t) => {
  const [server, random] = [await startServer(t), createRandom(1)];
  const texts = Array.from({ length: 60 }, (_, index) => `<${index}>${random.text(300)}`);
  await Promise.all(texts.map((text, index) => put(server, { text }, `doc${index}`)));
  await server.close();
  const [path, data] = [join(server.data, "varve.db"), temporaryFolder(t)];
  const bytes = readFileSync(path);
  const isLeafWith = (page, text) => bytes[page] === 10 && bytes.subarray(page, page + 4096).includes(text);
  const page = Array.from({ length: bytes.length / 4096 }, (_, index) => index * 4096).find(
    (start) => isLeafWith(start, "<30>") || isLeafWith(start, "<31>"),
  );
  writeFileSync(join(data, "varve.db"), bytes.fill(0xff, page, page + 4096));

  await assert.rejects(spawnServer(t, ["--port", 0, "--data", data]), /malformed.*check --repair/);
  assert.equal((await runCommand("check", "--data", data)).status, 1);
  assert.match(await succeed("check", "--repair", "--data", data), /copied every readable row/);
  const repaired = await startServer(t, { data });
  const found = await Promise.all(texts.map((_, index) => read(repaired, `doc${index}`)));
  assert.ok(found.every(({ text }, index) => text === "" || text === texts[index]));
  assert.ok(found.filter(({ text }) => text).length >= 45);
});

testBoth(
  "a damaged or missing row that the snapshot covers costs a lagging client only the whole state",
  async (t, storage) => {
    const [server] = await storage.start();
    const [writer, ...lagging] = [1, 2, 3].map(() => openClient(t, server, { initial: "start" }));
    for (const client of lagging) {
      await settle(writer, client);
      client.connection.disconnect();
      await typeRevisions(writer, 3);
    }
    await writer.connection.pin("makes a snapshot");
    await storage.sql("DELETE FROM varve_changes WHERE revision = 3");
    await storage.sql(`UPDATE varve_changes SET change = ${DAMAGE} WHERE revision = 6`);
    await server.restart();
    for (const { connection } of lagging) connection.reconnect();
    await settle(...lagging);
    for (const { doc, errors } of lagging) assert.deepEqual([doc.text, errors], ["startxxxxxx", []]);
    assert.deepEqual(server.log.find(({ message }) => /damaged/.test(message)).revisions, [6]);
  },
);

for (const [part, damage, kept] of [
  [
    "a later row",
    `UPDATE varve_changes SET change = ${DAMAGE} WHERE document = 'doc' AND revision = 3`,
    "script start one",
  ],
  ["a missing row", "DELETE FROM varve_changes WHERE document = 'doc' AND revision = 3", "script start one"],
  ["the snapshot", `UPDATE varve_snapshots SET save = ${DAMAGE}`, "script start one two three"],
]) {
  testBoth(
    `a repair of ${part} keeps all that is readable, and clients refill the rest`,
    async (t, storage) => {
      const [server] = await storage.start({ idleMs: 0 });
      const client = openClient(t, server, { initial: "start" });
      await settle(client);
      await typeRevisions(client, 1, " one");
      await client.connection.pin("makes a snapshot");
      for (const text of [" two", " three"]) await typeRevisions(client, 1, text);
      client.connection.disconnect();
      await post(server, { baseRevision: 4, start: 0, end: 0, text: "script " });
      await storage.sql(damage);
      await server.restart();
      assert.equal((await read(server)).code, "STORAGE_FAILED");
      assert.ok(server.log.some(({ message }) => message.includes("check --repair")));

      const { status, stdout } = await runCommand("check", ...storage.flags);
      assert.deepEqual([status, /^doc: .*1 damaged/s.test(stdout)], [1, true]);
      if (storage.data) await server.close();
      assert.match(await succeed("check", "--repair", ...storage.flags), /doc: repaired/);
      if (storage.data) await server.restart();
      assert.deepEqual(
        [(await read(server)).text, (await http(server, "/docs/doc/versions/2")).body.text],
        [kept, "start one"],
      );
      client.connection.reconnect();
      await settle(client);
      assert.equal((await read(server)).text, "script start one two three");
      assert.ok((await storage.sql("SELECT revision FROM varve_set_aside")).length >= 5);
      await server.delete("doc");
      assert.deepEqual(await storage.sql("SELECT revision FROM varve_set_aside"), []);
    },
  );
}

test("a process that copies its own data folder keeps it locked, and its log safe from other programs", async (t) => {
  const server = await startServer(t);
  await put(server, { text: "before" });
  cpSync(server.data, temporaryFolder(t), { recursive: true });
  await assert.rejects(spawnServer(t, ["--port", 0, "--data", server.data]), /another server is using/);

  const look = `const database = new (require("libsql"))(process.argv[1]); database.exec("SELECT * FROM changes"); database.close()`;
  assert.equal(
    spawnSync(process.execPath, ["-e", look, join(server.data, "varve.db")], { cwd: root }).status,
    0,
  );
  assert.ok(existsSync(join(server.data, "varve.db-wal")));
});

test("the server waits for another program's write lock, and serves reads meanwhile", async (t) => {
  const server = await startServer(t);
  const client = openClient(t, await startProxy(t, server), { initial: "a" });
  await settle(client);
  const other = new Database(join(server.data, "varve.db"));
  defer(t, () => other.close());
  other.exec("BEGIN IMMEDIATE");
  const stored = typeRevisions(client, 1);
  const releaseAt = performance.now() + 250;
  await until(async () => (await read(server, "other")).revision === 0 && performance.now() > releaseAt);
  assert.equal(client.connection.status, "syncing");
  other.exec("COMMIT");
  await stored;
  assert.deepEqual([client.errors, (await read(server)).text], [[], "ax"]);
});
