// The files in tests/fixtures/sync/ were written by the first release of each format. Never regenerate them.

import assert from "node:assert/strict";
import { join } from "node:path";
import { root } from "../../../scripts/lib/shell.js";
import { http, openClient, post, read, settle } from "./harness.js";

export function fixture(name) {
  return join(root, "tests", "fixtures", "sync", name);
}

/** Both databases hold the same document: a snapshot at revision 4, and a log from 2 to 5. */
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
