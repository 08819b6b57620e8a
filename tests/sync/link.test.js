import assert from "node:assert/strict";
import { test } from "node:test";
import { Document } from "varve";
import { connect } from "varve/client";

/** Connects through a socket that sends only `events`, and resolves to the first error and the status after it. */
function failWith(t, events) {
  class Socket {
    constructor() {
      queueMicrotask(() => events.forEach((event) => this[`on${event.type}`](event)));
    }
    close() {}
  }
  const connection = connect(new Document(), "ws://127.0.0.1/docs/a", { WebSocket: Socket });
  t.after(() => connection.close());
  return new Promise((resolve) =>
    connection.on("error", ({ code, message }) => resolve([code, message, connection.status])),
  );
}

test("an error with no close after it, as Node 22 sends, ends the attempt", async (t) => {
  assert.deepEqual(await failWith(t, [{ type: "error", message: "refused" }]), [
    "CONNECTION_FAILED",
    "no connection to the server: refused",
    "offline",
  ]);
});

test("a close that follows an error still gives the reason", async (t) => {
  const [code, , status] = await failWith(t, [{ type: "error" }, { type: "close", code: 1009 }]);
  assert.deepEqual([code, status], ["MESSAGE_TOO_LARGE", "refused"]);
});
