// Two servers on one PostgreSQL.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import pg from "pg";
import { forSeeds } from "../support/random.js";
import { runChaos } from "./support/chaos.js";
import { checkSecondFixture, checkStoredFixture, fixture } from "./support/fixtures.js";
import {
  defer,
  http,
  openClient,
  post,
  read,
  runCommand,
  settle,
  spawnServer,
  startServer,
  typeRevisions,
  until,
} from "./support/harness.js";
import { query, startPostgres } from "./support/postgres.js";
import { join } from "./support/wire.js";

let postgres;
before(async () => (postgres = await startPostgres()));
after(() => postgres.remove());

/** Both start at once on an empty database, so they also race to make the schema. */
async function startNodes(t, options) {
  const databaseUrl = await postgres.createDatabase();
  const nodes = await Promise.all([1, 2].map(() => startServer(t, { databaseUrl, ...options })));
  return {
    databaseUrl,
    nodes,
    clients: nodes.map((node, index) => openClient(t, node, { author: "AB"[index], initial: "start" })),
  };
}

const names = ({ connection }) => connection.peers.map(({ name }) => name).join();

test("edits and presence cross between nodes", async (t) => {
  const { nodes, clients } = await startNodes(t);
  const [a, b] = clients;
  await settle(a, b);
  a.doc.insert(5, ` ${"long ".repeat(5000)}`);
  a.connection.setPresence({ selections: [{ anchor: a.doc.getCursor(7), head: a.doc.getCursor(9) }] });
  await until(() => b.connection.peers[0]?.selections[0]?.head.index === 9);
  assert.equal(b.doc.text, a.doc.text);
  assert.deepEqual(await read(nodes[1]), { text: a.doc.text, revision: 2 });

  await until(() => names(a) === "B");
  b.connection.close();
  await until(() => names(a) === "");
  const late = openClient(t, nodes[1]);
  await until(() => names(late) === "A");
});

test("edits that race on two nodes get one order", async (t) => {
  const { nodes, clients } = await startNodes(t);
  await settle(...clients);
  const letters = [..."abcdefghijklmnopqrst"];
  const replies = await Promise.all(
    letters.map((text, index) => post(nodes[index % 2], { baseRevision: 1, start: 0, end: 0, text })),
  );
  const ordered = [];
  replies.forEach(({ body }, index) => (ordered[body.revision - 2] = letters[index]));
  const expected = { text: `${ordered.join("")}start`, revision: 21 };
  for (const node of nodes) assert.deepEqual(await read(node), expected);
  await until(() => clients.every(({ doc }) => doc.text === expected.text));
  const [first, second] = await Promise.all(nodes.map((node) => http(node, "/docs/doc/versions")));
  assert.deepEqual(first.body, second.body);
});

test("a node catches up from the table when it misses notifications", async (t) => {
  const { databaseUrl, nodes, clients } = await startNodes(t);
  await settle(...clients);
  await until(() => names(clients[1]) === "A");
  await query(
    databaseUrl,
    `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
     WHERE datname = current_database() AND (query LIKE 'LISTEN%' OR query LIKE 'SELECT pg_notify%')`,
  );
  await until(() => nodes[1].log.some(({ message }) => message === "lost the database's notifications"));
  await typeRevisions(clients[0], 1, "!");
  await until(() => clients[1].doc.text === "start!");
});

test("a node that fell behind a fold loads the document again", async (t) => {
  const { databaseUrl, nodes, clients } = await startNodes(t, { ringSize: 3 });
  await settle(...clients);
  clients[1].connection.close();
  await until(() => nodes[1].stats().connections === 0);
  await typeRevisions(clients[0], 20, "x".repeat(20_000));
  // Keys do not wait for a fold, so it may come after them.
  await until(
    async () => (await query(databaseUrl, "SELECT 1 FROM varve_changes WHERE revision <= 10")).length === 0,
  );
  assert.equal((await post(nodes[1], { baseRevision: 20, start: 0, end: 5, text: "" })).body.revision, 22);
  await until(() => clients[0].doc.text === "x".repeat(400_000));
});

test("a killed node's peers disappear from the others", async (t) => {
  const databaseUrl = await postgres.createDatabase();
  const doomed = await spawnServer(t, ["--port", 0, "--heartbeat-ms", 300], {
    env: { VARVE_DATABASE_URL: databaseUrl },
  });
  const watcher = openClient(t, await startServer(t, { databaseUrl, heartbeatMs: 300 }));
  openClient(t, doomed, { author: "Gone" });
  await until(() => names(watcher) === "Gone");
  await doomed.kill("SIGKILL");
  await until(() => watcher.connection.status === "synced" && names(watcher) === "");
});

test("the nodes ride out a crash and restart of PostgreSQL", async (t) => {
  const { nodes, clients } = await startNodes(t);
  const [a, b] = clients;
  await settle(a, b);
  await typeRevisions(a, 1, " before");
  await postgres.crash();
  try {
    a.doc.insert(12, " during");
    b.doc.insert(0, "re");
    await until(() => clients.every(({ errors }) => errors.includes("STORAGE_FAILED")));
    assert.equal((await http(nodes[0], "/docs/doc")).status, 503);
    assert.equal((await http(nodes[0], "/health")).status, 200);
    assert.equal((await http(nodes[0], "/health/ready")).status, 503);
  } finally {
    await postgres.start();
  }
  await until(() => clients.every(({ doc }) => doc.text === "restart before during"));
  await until(() => names(a) === "B" && names(b) === "A");
  assert.equal((await http(nodes[0], "/health/ready")).status, 200);
});

test("the edits of many documents share their commits", async (t) => {
  const databaseUrl = await postgres.createDatabase();
  const server = await startServer(t, { databaseUrl });
  await Promise.all(
    Array.from({ length: 100 }, (_, index) => server.edit(`doc${index}`, (doc) => doc.insert(0, "x"))),
  );
  assert.deepEqual(
    await query(
      databaseUrl,
      "SELECT count(*)::int AS changes, count(DISTINCT xmin::text)::int AS commits FROM varve_changes",
    ),
    [{ changes: 100, commits: 1 }],
  );
});

test("a document whose lock another server sits on holds up no other", async (t) => {
  const databaseUrl = await postgres.createDatabase();
  const [server, frozen] = [await startServer(t, { databaseUrl }), new pg.Client(databaseUrl)];
  await frozen.connect();
  await frozen.query("SELECT pg_advisory_lock($1)", [
    createHash("sha256").update("varve doc").digest().readIntBE(0, 6),
  ]);
  const [blocked, free] = ["doc", "other"].map((id) => server.edit(id, (doc) => doc.insert(0, "x")));
  await free;
  await server.edit("other", (doc) => doc.insert(0, "y"));
  assert.deepEqual(
    (await server.list()).map(({ id }) => id),
    ["other"],
  );
  await frozen.end();
  assert.deepEqual(await blocked, { revision: 1 });
});

for (const encoding of ["WIN1252", "SQL_ASCII"]) {
  test(`any name, of any length, crosses between nodes on a ${encoding} database`, async (t) => {
    const databaseUrl = await postgres.createDatabase(`ENCODING '${encoding}' TEMPLATE template0`);
    const nodes = await Promise.all(
      [1, 2].map(() => startServer(t, { databaseUrl, maxPresenceBytes: 7000 })),
    );
    const [peer, watcher] = [await join(t, nodes[0]), openClient(t, nodes[1])];
    for (const name of ["Łukasz 😀\0", "語".repeat(2300)]) {
      peer.send({ type: "presence", presence: { name, color: "", selections: [] } });
      await until(() => names(watcher) === name);
    }
    await watcher.connection.pin("Łódź");
    assert.equal((await http(nodes[0], "/docs/doc/landmarks")).body[0].label, "Łódź");
  });
}

test("a self-signed certificate is refused with a hint, and both of its remedies work", async (t) => {
  const [certificate, url] = [await postgres.offerTls(), await postgres.createDatabase()];
  await assert.rejects(
    spawnServer(t, ["--port", 0, "--database-url", `${url}?sslmode=require`]),
    /self-signed.*sslrootcert=FILE.*sslmode=no-verify/s,
  );
  for (const parameters of [`sslmode=verify-full&sslrootcert=${certificate}`, "sslmode=no-verify"]) {
    const server = await startServer(t, {
      databaseUrl: `${url.replace("127.0.0.1", "localhost")}?${parameters}`,
    });
    assert.equal((await read(server)).revision, 0);
  }
});

for (const [mode, isHeard] of [
  ["session", true],
  ["transaction", false],
]) {
  test(`behind a pooler in ${mode} mode, it ${isHeard ? "is ready" : "says that it hears no notices"}`, async (t) => {
    const pooler = await postgres.startPooler(mode);
    defer(t, pooler.stop);
    const databaseUrl = (await postgres.createDatabase()).replace(postgres.port, pooler.port);
    await until(() => query(databaseUrl, "SELECT 1").catch(() => false));
    const server = await startServer(t, { databaseUrl });
    assert.deepEqual(
      (await http(server, "/health/ready")).body,
      isHeard
        ? { status: "ready" }
        : { status: "unavailable", reason: "the database's notices do not arrive" },
    );
    assert.equal(
      server.log.some(({ level, message }) => level === "error" && /session mode/.test(message)),
      !isHeard,
    );
    await typeRevisions(openClient(t, server), 2);
    assert.equal((await read(server)).text, "xx");
  });
}

test("clients repair a database that is rolled back under running nodes", async (t) => {
  const { databaseUrl, nodes, clients } = await startNodes(t);
  await settle(...clients);
  await typeRevisions(clients[0], 3);
  await settle(...clients);
  await query(databaseUrl, "DELETE FROM varve_changes WHERE revision > 1");
  await post(nodes[1], { baseRevision: 1, start: 0, end: 0, text: "re" });
  await settle(...clients);
  for (const { text } of [clients[0].doc, clients[1].doc, await read(nodes[0])])
    assert.equal(text, "restartxxx");
});

test("a stray notification is ignored", async (t) => {
  const { databaseUrl, nodes } = await startNodes(t);
  for (const payload of [
    "{",
    `node 0 ${btoa("null")}`,
    `node 0 ${btoa('[{"type":"peer","document":"doc"}]')}`,
  ])
    await query(databaseUrl, `NOTIFY varve_2, '${payload}'`);
  await until(() => nodes[0].log.filter(({ message }) => message.includes("malformed")).length === 3);
});

test("a database of schema version 1 opens, and one from a newer release is refused", async (t) => {
  const databaseUrl = await postgres.createDatabase();
  await query(databaseUrl, readFileSync(fixture("postgres-v1.sql"), "utf8"));
  assert.match((await runCommand("check", "--database-url", databaseUrl)).stdout, /1 document: 0 damaged/);
  assert.deepEqual(await query(databaseUrl, "SELECT version FROM varve_schema"), [{ version: 1 }]);
  await checkStoredFixture(t, await startServer(t, { databaseUrl }));
  await assert.rejects(
    query(databaseUrl, "INSERT INTO varve_changes VALUES ('as version 1 wrote', 1, 1, 1, '')"),
    /landmark/,
  );
  await query(databaseUrl, "UPDATE varve_schema SET version = 4");
  await assert.rejects(startServer(t, { databaseUrl }), /schema version 4/);
});

test("a database of schema version 2 opens", async (t) => {
  const databaseUrl = await postgres.createDatabase();
  await query(databaseUrl, readFileSync(fixture("postgres-v2.sql"), "utf8"));
  await checkSecondFixture(await startServer(t, { databaseUrl }));
});

test("a database that cannot be opened is reported without its password", async (t) => {
  const url = `postgres://varve:hunter2@127.0.0.1:${postgres.port}/absent`;
  await assert.rejects(spawnServer(t, ["--port", 0, "--database-url", url]), ({ message }) => {
    assert.match(message, /exited with 1.*"absent" does not exist/);
    return !message.includes("hunter2");
  });
});

test("nothing is lost while connections are cut and either node is killed", (t) =>
  forSeeds(2, async (random) =>
    runChaos(t, random, { nodes: 2, storage: ["--database-url", await postgres.createDatabase()] }),
  ));
