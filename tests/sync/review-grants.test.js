// Each grant against each kind of change, as an honest client and a hand-made one would send it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { combineChanges, Document } from "varve";
import * as release from "../fixtures/sync/client-v1.js";
import * as secondRelease from "../fixtures/sync/client-v2.js";
import { marked, pendingIds } from "../support/marked.js";
import { http, openClient, settle, startServer, until } from "./support/harness.js";
import { join } from "./support/wire.js";

const ACCESSES = ["read", "comment", "suggest", "write"];
const authorize = ({ token = "write" }) => ({ access: token, author: token === "write" ? "W" : "Me" });

/** With a thread and a suggestion of somebody else's, and one of each by "Me". */
async function prepare(server, id) {
  await server.edit(id, (doc) => doc.update("one two three four five"), { author: "W" });
  for (const [author, at] of [
    ["Other", 14],
    ["Me", 4],
  ]) {
    const review = (doc) => {
      doc.addThread(at, at + 3, author);
      doc.suggest(() => doc.splice(at, 3, "new"), { id: author });
    };
    await server.edit(id, review, { author });
  }
}

const thread = (doc, author) => doc.threads().find(({ comments }) => comments[0].author === author);
const suggesting = (edit) => (doc) => doc.suggest(() => edit(doc));
const DIRECT = {
  insert: (doc) => doc.insert(0, "x"),
  delete: (doc) => doc.delete(0, 1),
  mark: (doc) => doc.mark(0, 3, "bold", true),
  block: (doc) => doc.setBlock(0, 0, { type: "heading" }),
  embed: (doc) => doc.insertEmbed(0, "image", { src: "/a.png" }),
};

/** For each kind of change, the least access that allows it. */
const CHANGES = {
  comment: {
    "start a thread": (doc) => doc.addThread(0, 3, "Why?"),
    "start one on a suggestion": (doc) => doc.addThread("Other", "Why?"),
    reply: (doc) => thread(doc, "Other").reply("Yes"),
    "edit one's own comment": (doc) => thread(doc, "Me").editComment(thread(doc, "Me").id, "New"),
    "resolve one's own thread": (doc) => thread(doc, "Me").resolve(),
    "remove one's own thread": (doc) => thread(doc, "Me").remove(),
  },
  suggest: {
    ...Object.fromEntries(
      Object.entries(DIRECT).map(([name, edit]) => [`suggest: ${name}`, suggesting(edit)]),
    ),
    "withdraw one's own": (doc) => doc.reject("Me"),
    "suggest deleting another's pending text": suggesting((doc) =>
      doc.delete(doc.text.lastIndexOf("new"), 1),
    ),
  },
  write: {
    ...DIRECT,
    ...Object.fromEntries(
      Object.entries(DIRECT).map(([name, edit]) => [
        `${name} hidden among suggestions`,
        (doc) =>
          [suggesting(DIRECT.insert), (doc) => (doc.undo(), edit(doc)), suggesting(DIRECT.insert)].map(
            (step) => step(doc),
          ),
      ]),
    ),
    "type directly in one's own pending text": (doc) => doc.insert(doc.text.indexOf("new") + 1, "x"),
    "delete another's pending text directly": (doc) => doc.delete(doc.text.lastIndexOf("new"), 1),
    "accept one's own": (doc) => doc.accept("Me"),
    "accept a new one at once": (doc) => doc.accept(suggesting(DIRECT.insert)(doc)),
    "accept a new format at once": (doc) => doc.accept(suggesting(DIRECT.mark)(doc)),
    "reject another's": (doc) => doc.reject("Other"),
    "extend another's": (doc) => (
      (doc.author = "Other"),
      doc.suggest(() => doc.insert(0, "x"), { id: "Other" })
    ),
    "edit another's comment": (doc) => thread(doc, "Other").editComment(thread(doc, "Other").id, "New"),
    "resolve another's thread": (doc) => thread(doc, "Other").resolve(),
    "remove another's thread": (doc) => thread(doc, "Other").remove(),
    "add a span that is no thread": (doc) => doc.addSpan(0, 3, { style: "red" }),
    "set a property": (doc) => doc.setProperties({ title: "x" }),
  },
};

const stateOf = (doc) =>
  JSON.stringify([
    doc.blocks(),
    doc.properties,
    doc.suggestions().length,
    marked(doc),
    doc.spans().length,
    doc.threads().map(({ resolved, comments }) => [resolved, comments.map(({ text }) => text)]),
  ]);

for (const [rank, access] of ACCESSES.entries()) {
  test(`a socket with ${access} access gets just the changes that it allows stored`, async (t) => {
    const server = await startServer(t, { authorize, requestsPerSecond: 10_000 });
    const kinds = Object.entries(CHANGES).flatMap(([least, all]) =>
      Object.entries(all).map((kind) => [least, ...kind]),
    );
    for (const [index, [least, name, change]] of kinds.entries()) {
      const id = `d${index}`;
      await prepare(server, id);
      const peer = await join(t, server, { version: 3, token: access }, { path: `/docs/${id}` });
      const doc = Document.load(peer.welcome.payloads[0], { author: "Me" });
      const [before, made] = [stateOf(doc), []];
      doc.subscribeChanges((bytes) => made.push(bytes));
      change(doc);
      assert.notEqual(stateOf(doc), before, name);
      peer.send({ type: "batch" }, combineChanges(made));
      const { code } = await until(() => peer.messages.find(({ type, ack }) => ack || type === "error"));
      const isAllowed = rank >= ACCESSES.indexOf(least);
      assert.equal(code, isAllowed ? undefined : access === "read" ? "READ_ONLY" : "FORBIDDEN", name);
      assert.equal(await server.read(id, stateOf), isAllowed ? stateOf(doc) : before, name);
    }
  });
}

test("each route needs its access", async (t) => {
  const server = await startServer(t, { authorize, requestsPerSecond: 10_000 });
  const routes = [
    ["read", "GET /threads"],
    ["read", "GET /suggestions"],
    ["comment", "POST /threads", { find: "one", text: "Why?" }],
    ["comment", "POST /threads/Other/comments", { text: "Yes" }],
    ["comment", "PUT /threads/Me", { resolved: true }],
    ["comment", "DELETE /threads/Me"],
    ["suggest", "PUT ", { text: "Other words", suggest: true }],
    ["suggest", "POST /changes", { find: "one", replace: "1", suggest: true }],
    ["suggest", "POST /suggestions/reject", { ids: ["Me"] }],
    ["write", "PUT ", { text: "Other words" }],
    ["write", "POST /changes", { find: "one", replace: "1" }],
    ["write", "POST /suggestions/reject", { ids: ["Other"] }],
    ["write", "POST /suggestions/accept", { ids: ["Me"] }],
    ["write", "PUT /threads/Other/comments/Other", { text: "New" }],
    ["write", "DELETE /threads/Other"],
    ["write", "POST /versions/1/restore", {}],
  ];
  for (const [index, [least, route, body]] of routes.entries()) {
    for (const [rank, access] of ACCESSES.entries()) {
      const [id, [method, template]] = [`d${index}${access}`, route.split(" ")];
      await prepare(server, id);
      const path = await server.read(id, (doc) =>
        template.replace(/Me|Other/g, (author) => thread(doc, author).id),
      );
      const headers = { authorization: `Bearer ${access}` };
      const reply = await http(server, `/docs/${id}${path}`, { method, body, headers });
      const isAllowed = rank >= ACCESSES.indexOf(least);
      assert.equal(reply.status, isAllowed ? 200 : 403, `${access}: ${route}`);
      assert.equal(await server.read(id, (doc) => doc.serial), 3 + Number(isAllowed && method !== "GET"));
    }
  }
});

test("a connection tells its access, and a suggester is credited whatever name it claims", async (t) => {
  let access = "suggest";
  const server = await startServer(t, {
    authorize: ({ token }) => (token ? { access, author: "Me" } : { access: "write" }),
  });
  const [writer, client] = [
    openClient(t, server, { initial: "text" }),
    openClient(t, server, { token: "t" }),
  ];
  const { doc, connection } = client;
  const heard = [];
  connection.on("access", (value) => heard.push([value, connection.readOnly]));
  await settle(writer, client);
  doc.author = "Somebody else";
  doc.suggest(() => doc.insert(0, "x"));
  doc.addThread(0, 1, "Why?").reply("So");
  await settle(writer, client);
  const authors = [...writer.doc.suggestions(), ...writer.doc.threads()[0].comments].map(
    ({ author }) => author,
  );
  assert.deepEqual(authors, ["Me", "Me", "Me"]);
  access = "comment";
  await server.reauthorize();
  await until(() => heard.length === 2);
  assert.deepEqual(
    [heard, client.errors],
    [
      [
        ["suggest", false],
        ["comment", true],
      ],
      [],
    ],
  );
});

test("a suggester who was offline while it was decided is not refused", async (t) => {
  const server = await startServer(t, { authorize });
  const [writer, client] = [
    openClient(t, server, { initial: "one" }),
    openClient(t, server, { token: "suggest" }),
  ];
  await settle(writer, client);
  const { doc, connection } = client;
  doc.suggest(() => (doc.insert(3, " two"), doc.mark(0, 3, "bold", true)));
  await settle(writer, client);
  connection.disconnect();
  doc.reject(pendingIds(doc));
  doc.suggest(() => doc.insert(0, "zero "));
  writer.doc.accept(pendingIds(writer.doc));
  await settle(writer);
  connection.reconnect();
  await settle(writer, client);
  for (const each of [writer.doc, doc])
    assert.deepEqual([marked(each), each.marks().map(({ key }) => key)], ["{+zero +}one two", ["bold"]]);
});

for (const [name, old] of Object.entries({ first: release, second: secondRelease })) {
  test(`a client of the ${name} release keeps threads, is refused suggestions, and keeps its edits`, async (t) => {
    const server = await startServer(t);
    const [live, away] = [1, 2].map(() => openClient(t, server, { release: old, initial: "Title" }));
    await settle(live, away);
    await server.edit("doc", (doc) => doc.addThread(0, 5, "Why?").reply("So"));
    live.doc.insert(0, "A ");
    await settle(live, away);
    away.connection.disconnect();
    away.doc.insert(7, " offline");
    await server.edit("doc", (doc) => doc.suggest(() => doc.insert(0, "! ")));
    away.connection.reconnect();
    for (const { connection, errors } of [live, away, openClient(t, server, { release: old })]) {
      await until(() => connection.status === "refused");
      assert.deepEqual(errors, ["NEWER_FORMAT"]);
    }
    const upgraded = openClient(t, server, { doc: Document.load(away.doc.save()) });
    await settle(upgraded);
    assert.deepEqual(
      [marked(upgraded.doc), upgraded.doc.threads()[0].comments.length],
      ["{+! +}A Title offline", 2],
    );
  });
}
