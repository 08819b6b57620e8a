// Landmarks, pins and forgetting in browser storage, in Chromium.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Document } from "varve";
import { fixture } from "./support/fixtures.js";
import { filesHolding, read, until } from "./support/harness.js";
import {
  createProfile,
  flush,
  startSiteServer,
  sync,
  textOf,
  typeAndReloadWhileBusy,
} from "./support/tabs.js";

const landmarksOf = (page) =>
  page.evaluate(() =>
    doc.history.landmarks().map(({ serial, reason, label }) => `${serial} ${label ?? reason}`),
  );
const holdsSecret = async (page) => {
  const { log, saves } = await page.evaluate(() => dump());
  const snapshot = Uint8Array.from(new Map(saves).get("snapshot").bytes);
  return (
    log.some(([, { change }]) => Buffer.from(change.bytes).includes("hunter2")) ||
    Document.load(snapshot).history.findDeleted("hunter2").length > 0
  );
};

test("landmarks survive in the log and through a fold, unless they are turned off", async (t) => {
  for (const [landmarks, expected] of [
    [true, ["1 pause", "2 deletion", "3 restore"]],
    [false, []],
  ]) {
    const openTab = await createProfile(t);
    const page = await openTab({ landmarks });
    await page.evaluate(() => {
      const { now } = Date;
      doc.insert(0, "Evening. ".repeat(30));
      Date.now = () => now() + 8 * 3600_000;
      doc.insert(0, "Morning. ");
      doc.delete(9, 270);
      doc.restore(2);
      return stored.close();
    });
    const second = await openTab({ landmarks });
    assert.deepEqual(await landmarksOf(second), [...expected, "4 latest"]);
    await second.evaluate(() => (doc.insert(0, "x".repeat(100_000)), stored.close()));
    assert.deepEqual((await second.evaluate(() => dump())).log, []);
    assert.deepEqual(await landmarksOf(await openTab()), [...expected, "5 latest"]);
  }
});

test("a pin is stored with no edit or flush, and each tab's pins stay", async (t) => {
  const openTab = await createProfile(t);
  const [left, right] = [await openTab(), await openTab()];
  await left.evaluate(() => (doc.insert(0, "one"), doc.insert(3, " two"), stored.flush()));
  await flush(right);
  await left.evaluate(() => doc.history.pin("left", 1));
  await until(async () => (await left.evaluate(() => dump())).head[0][1].edition === 1);
  await right.evaluate(() => (doc.history.pin("right"), stored.flush()));
  assert.deepEqual(await landmarksOf(await openTab()), ["1 left", "2 right"]);
  await left.evaluate(() => (doc.history.unpin(1), stored.flush()));
  assert.deepEqual(await landmarksOf(await openTab()), ["2 right"]);
});

for (const forgetter of ["the tab that stored its history last", "another tab"]) {
  test(`what ${forgetter} forgets leaves the database, is not sent, and no tab brings it back`, async (t) => {
    const [server, openTab] = [await startSiteServer(t), await createProfile(t)];
    const [left, right] = [await openTab(), await openTab()];
    await sync(left, server);
    await left.evaluate(
      () => (
        connection.close(),
        doc.insert(0, "Notes"),
        doc.insert(5, " hunter2"),
        doc.delete(5, 8),
        stored.flush()
      ),
    );
    await flush(right);
    await left.evaluate(() => (doc.history.pin("notes", 1), stored.flush()));
    assert.equal(await holdsSecret(left), true);
    const [first, second] = forgetter === "another tab" ? [right, left] : [left, right];
    await first.evaluate(() => (doc.history.forget({ serial: 2 }), stored.flush()));
    assert.equal(await holdsSecret(first), false);
    await second.evaluate(() => (doc.history.pin("clean"), stored.flush()));
    assert.equal(await holdsSecret(first), false);

    const reopened = await openTab();
    assert.deepEqual(await landmarksOf(reopened), ["1 notes", "3 clean"]);
    await sync(reopened, server);
    assert.deepEqual([(await read(server)).text, filesHolding(server.data, "hunter2")], ["Notes", []]);
  });
}

for (const [member, call] of [
  ["thin", () => (doc.history.thin(0), stored.flush())],
  ["forget", () => (doc.history.forget({ serial: 1 }), stored.flush())],
]) {
  test(`${member} in a tab that has not seen another tab's pin leaves it, although the texts are alike`, async (t) => {
    const openTab = await createProfile(t);
    const [left, right] = [await openTab(), await openTab()];
    await left.evaluate(
      () => (doc.insert(0, "same"), doc.insert(4, "!"), doc.delete(4, 1), doc.insert(0, "?"), stored.flush()),
    );
    await flush(right);
    await left.evaluate(() => (doc.history.pin("kept", 3), stored.flush()));
    await right.evaluate(call);
    assert.deepEqual(await landmarksOf(await openTab()), ["3 kept", "4 latest"]);
  });
}

test("forgetting that is stored late spares what another tab has pinned since", async (t) => {
  const openTab = await createProfile(t);
  const [late, other] = [await openTab(), await openTab()];
  await late.evaluate(
    () => (doc.insert(0, "Notes"), doc.insert(5, " hunter2"), doc.delete(5, 8), stored.flush()),
  );
  const forgotten = await late.evaluate(async () => {
    IDBDatabase.prototype.transaction = new Proxy(IDBDatabase.prototype.transaction, {
      apply(...call) {
        if (!window.hasRoom) throw new DOMException("no room", "QuotaExceededError");
        return Reflect.apply(...call);
      },
    });
    // A write that is under way would store the forgetting.
    await stored.flush().catch(() => {});
    doc.history.forget({ serial: 2 });
    return Date.now();
  });
  await other.waitForFunction((time) => Date.now() > time, forgotten);
  await flush(other);
  for (const label of ["one", "two"])
    await other.evaluate((label) => (doc.insert(0, label), doc.history.pin(label), stored.flush()), label);
  await other.evaluate(() => (doc.insert(0, "three"), doc.history.pin("three"), stored.close()));
  assert.equal(await holdsSecret(other), true);

  await late.evaluate(() => ((window.hasRoom = true), stored.flush()));
  const reopened = await openTab();
  assert.deepEqual(
    [await landmarksOf(reopened), await holdsSecret(reopened)],
    [["4 one", "5 two", "6 three"], false],
  );
});

test("pins and forgetting that a reload cuts off survive, with the edits around them", async (t) => {
  const [server, page] = [await startSiteServer(t), await (await createProfile(t))()];
  await page.evaluate(() => (doc.insert(0, "Notes"), doc.insert(5, " hunter2"), doc.delete(5, 8)));
  await sync(page, server);
  await page.evaluate(() => (connection.close(), stored.flush()));
  await page.evaluate(() => occupyDatabase());
  await page.evaluate(() => (doc.history.forget({ serial: 2 }), doc.insert(5, "!"), doc.history.pin("last")));
  await typeAndReloadWhileBusy(page, "?", { isOccupied: true });
  await page.evaluate(() => openStored());
  assert.deepEqual(await landmarksOf(page), ["4 last", "5 latest"]);
  await sync(page, server);
  await page.waitForFunction(() => localStorage.length === 0);
  await page.reload();
  await page.evaluate(() => openStored());
  assert.deepEqual(
    [await landmarksOf(page), await holdsSecret(page), (await read(server)).text],
    [["4 last", "5 latest"], false, "Notes!?"],
  );
  assert.equal(await page.evaluate(() => (doc.undo(), doc.text.includes("?"))), false);
});

test("records and a rescue copy with blocks, landmarks and pins open", async (t) => {
  const page = await (await createProfile(t))(null);
  const [records, left] = ["indexeddb-v2.json", "rescue-v2.json"].map((name) =>
    readFileSync(fixture(name), "utf8"),
  );
  await page.evaluate(async (json) => (await restore(JSON.parse(json), 1), openStored()), records);
  assert.deepEqual(
    [await textOf(page), await landmarksOf(page)],
    ["Hello, world", ["1 draft", "2 restore", "3 latest"]],
  );
  await page.evaluate(
    async (json) => (await stored.close(), localStorage.setItem('varve:"doc":1', json), openStored()),
    left,
  );
  assert.deepEqual(
    [await textOf(page), await landmarksOf(page)],
    ["Hello, world?", ["1 draft", "2 restore", "4 last"]],
  );
  assert.deepEqual(await page.evaluate(() => [doc.blocks()[0].type, errors]), ["heading", []]);
});
