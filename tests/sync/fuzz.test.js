// Seeded, well-formed-looking nonsense at every route and message. Raise CASES for a longer run.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import { forSeeds } from "../support/random.js";
import { http, openClient, settle, startServer, until } from "./support/harness.js";
import { mutateBytes, mutateJson } from "./support/mutate.js";
import { changeOf, frame, join } from "./support/wire.js";

const BLOCKS = [
  { type: "heading", attributes: { level: 1 }, delta: [{ insert: "Title", attributes: { bold: true } }] },
  {
    parents: [{ type: "bulletList", id: "a" }, { type: "listItem" }],
    delta: [{ insert: { type: "image", attributes: { src: "/a.png" } } }],
  },
];
const REQUESTS = [
  ["GET /docs?after=a&limit=2"],
  ["GET /docs/ID?format=markdown"],
  ["GET /docs/ID?format=html"],
  ["GET /docs/ID/landmarks"],
  ["GET /docs/ID/versions/1?format=blocks"],
  ["GET /docs/ID/compare?from=1&to=2"],
  ["GET /docs/ID/deleted?query=(l"],
  ["POST /docs/ID/changes", { baseRevision: 1, start: 1, end: 2, text: "😀", author: "A" }],
  [
    "POST /docs/ID/changes",
    {
      baseRevision: 1,
      patch: [
        [0, 2],
        [-1, 3],
        [1, "x"],
      ],
    },
  ],
  ["PUT /docs/ID", { text: "Hello\r\nworld", baseRevision: 1 }],
  ["PUT /docs/ID", { markdown: "# a\n\n- [x] b\n\n| c |\n|-|\n| d |", baseRevision: 2 }],
  ["PUT /docs/ID", { html: "<ul><li><b>a</b><img src=x></li></ul><pre>b\nc</pre>" }],
  ["PUT /docs/ID", { blocks: BLOCKS, baseRevision: 1 }],
  ["PUT /docs/ID/versions/1/pin", { label: "draft" }],
  ["DELETE /docs/ID/versions/1/pin"],
  ["POST /docs/ID/versions/1/restore", { start: 0, end: 3 }],
  ["POST /docs/ID/versions/2/restore", {}],
  ["POST /docs/ID/forget", { before: 2 }],
  ["POST /docs/ID/forget", { serial: 1 }],
];

/** Whatever was taken, a live client, a new one and a restarted server agree on it, and nothing was the server's fault. */
async function fuzz(t, cases, attack) {
  const authorize = () => ({ access: "write", list: true, forget: true });
  const server = await startServer(t, {
    authorize,
    requestsPerSecond: 1_000_000,
    messagesPerSecond: 1_000_000,
  });
  const [stateOf, states, outcomes] = [(doc) => [doc.blocks(), doc.spans().length], new Map(), new Set()];
  await forSeeds(cases, async (random) => {
    const id = `doc${random.below(1e9)}`;
    const bystander = openClient(t, server, { id, initial: "Hello" });
    await settle(bystander);
    await attack({ server, id, random, note: (outcome) => outcomes.add(outcome) });
    const late = openClient(t, server, { id });
    await settle(bystander, late);
    assert.deepEqual([stateOf(late.doc), bystander.errors], [stateOf(bystander.doc), []]);
    assert.deepEqual(
      server.log.splice(0).filter(({ level }) => level === "error"),
      [],
    );
    states.set(id, stateOf(late.doc));
    for (const { connection } of [bystander, late]) connection.close();
  });
  await server.restart();
  for (const [id, state] of states) assert.deepEqual(await server.read(id, stateOf), state, id);
  if (!process.env.SEED) assert.ok(outcomes.size >= 4, [...outcomes].join());
}

test("no HTTP request makes the server fail, or leaves a document that differs or will not open", (t) =>
  fuzz(t, 40, async ({ server, id, random, note }) => {
    for (let count = 0; count < 20; count++) {
      const [route, sample] = random.pick(REQUESTS);
      const [method, validPath] = route.replace("ID", id).split(" ");
      let path = validPath;
      if (random.chance(0.2))
        path = path.replace(
          /(?<=[=/])\d\b/,
          random.pick(["0", "-1", "1e3", "9".repeat(15), "9".repeat(30), "%00", "%ff", ""]),
        );
      let body = sample && random.chance(0.6) ? mutateJson(random, sample) : sample;
      if (body && random.chance(0.15)) body = mutateBytes(random, Buffer.from(JSON.stringify(body)));
      const headers = random.chance(0.2)
        ? { "idempotency-key": random.pick(["a", "b", "", "k".repeat(300)]) }
        : {};
      const reply = await http(server, path, { method, body, headers });
      assert.ok(
        reply.status < 500,
        `${method} ${path} ${JSON.stringify(body)}: ${JSON.stringify(server.log.filter(({ error }) => error))}`,
      );
      note(reply.body.code ?? "ok");
    }
  }));

test("no run of messages does so either", (t) =>
  fuzz(t, 60, async ({ server, id, random, note }) => {
    const hello = { version: 2, blocks: BLOCKS };
    const peer = await join(t, server, hello, { path: `/docs/${id}` });
    const doc = Document.load(peer.welcome.payloads[0]);
    const edits = [
      () => doc.insert(random.offset(doc.text), random.text(5)),
      () => doc.updateBlocks(BLOCKS.slice(random.below(2))),
      () => doc.addSpan(0, 0, { a: 1 }),
    ];
    for (let count = 0; count < 12; count++) {
      const change = Buffer.from(changeOf(random.pick(edits), doc) ?? changeOf(edits[0], doc));
      const cut = 1 + random.below(change.length - 1);
      const script = [
        [{ type: "part" }, change.subarray(0, cut)],
        [{ type: "batch", landmark: true }, change.subarray(cut)],
      ];
      const request = random.pick([
        { type: "history" },
        { type: "pin", revision: random.below(4), label: "x" },
        { type: "unpin", revision: 1 },
      ]);
      for (const [fields, ...payloads] of [...script, [request]]) {
        const message = frame(random.chance(0.05) ? mutateJson(random, fields) : fields, ...payloads);
        peer.socket.send(random.chance(0.03) ? mutateBytes(random, message) : message);
      }
      const find = (wanted) =>
        peer.messages.find(({ type, ack }) => type === wanted || (ack && wanted === "ack"));
      await until(() => find("error") || (find("ack") && find("reply")));
      note(find("error")?.code ?? find("reply").error?.code ?? "ok");
      if (find("error")) break;
      peer.messages.length = 0;
    }
    peer.socket.terminate();
  }));
