// The files in tests/fixtures/sync/ were written by the first release of each format. Never regenerate them.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../../scripts/lib/shell.js";
import { http, openClient, post, read, settle } from "./harness.js";

export function fixture(name) {
  return join(root, "tests", "fixtures", "sync", name);
}

/** Both databases of version 1 hold the same document: a snapshot at revision 4, and a log from 2 to 5. */
export async function checkStoredFixture(t, server) {
  assert.deepEqual(await read(server), { text: "Hello, wide world 😀!", revision: 5 });
  assert.equal((await http(server, "/docs/doc/versions/2")).body.text, "Hello, world");
  assert.equal((await post(server, { baseRevision: 2, start: 7, end: 8, text: "W" })).body.revision, 6);
  const client = openClient(t, server);
  await settle(client);
  assert.deepEqual(client.doc.toDelta(), [
    { insert: "Hello", attributes: { bold: true } },
    { insert: ", wide World 😀!" },
  ]);
  client.connection.close();
}

/** Both of version 2 hold a heading that was named, edited with an idempotency key and restored, and the marker of a deleted document. */
export async function checkSecondFixture(server) {
  // Receipts last a day, but go only when a later one is stored.
  const retry = {
    body: { baseRevision: 1, start: 11, end: 11, text: "!" },
    headers: { "idempotency-key": "one" },
  };
  assert.deepEqual((await http(server, "/docs/doc/changes", retry)).body, { revision: 2 });
  assert.deepEqual((await http(server, "/docs/doc?format=markdown")).body, {
    markdown: "# Hello\n\nworld\n",
    revision: 3,
  });
  const landmarks = (await http(server, "/docs/doc/landmarks")).body;
  assert.deepEqual(
    landmarks.map(({ reason, label }) => label ?? reason),
    ["draft", "restore", "latest"],
  );
  assert.equal((await read(server, "gone")).code, "DELETED");
}

/** One message of each type that this version of the protocol brought. */
export function readMessages(version) {
  const encoded = JSON.parse(readFileSync(fixture(`protocol-v${version}.json`), "utf8"));
  return Object.fromEntries(
    Object.entries(encoded).map(([type, base64]) => [type, Buffer.from(base64, "base64")]),
  );
}
