// Browser storage, in Chromium.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Document } from "varve";
import { createRandom, forSeeds } from "../support/random.js";
import { fixture } from "./support/fixtures.js";
import { http, openClient, read, settle, temporaryFolder, typeRevisions, until } from "./support/harness.js";
import {
  createProfile,
  flush,
  site,
  startSiteServer,
  sync,
  textOf,
  typeAndReloadWhileBusy,
} from "./support/tabs.js";
import { changeOf } from "./support/wire.js";

const LONG_TEXT = createRandom(1).text(100_000);

test("text, formatting, history, pins and both undo stacks survive a closed tab", async (t) => {
  const openTab = await createProfile(t);
  const first = await openTab({ initial: "one", author: "A", undoGroupMs: 0 });
  const versions = await first.evaluate(async () => {
    doc.insert(3, " two");
    doc.history.pin("draft");
    await stored.flush();
    doc.mark(4, 7, "bold", true);
    doc.delete(0, 4);
    doc.insert(3, "!");
    doc.undo();
    await stored.close();
    return doc.history.versions().map(({ serial, authors, label }) => [serial, authors, label]);
  });
  await first.close();

  const second = await openTab({ initial: "ignored" });
  const seen = await second.evaluate(() => ({
    delta: doc.toDelta(),
    versions: doc.history.versions().map(({ serial, authors, label }) => [serial, authors, label]),
    texts: ["redo", "undo", "undo", "undo", "undo"].map((step) => (doc[step](), doc.text)),
  }));
  assert.deepEqual(seen, {
    delta: [{ insert: "two", attributes: { bold: true } }],
    versions,
    texts: ["two!", "two", "one two", "one two", "one"],
  });
  assert.deepEqual(versions[0], [1, ["A"], "draft"]);
});

test("an edit made just before a reload survives, with no flush", async (t) => {
  const page = await (await createProfile(t))();
  await flush(page);
  await Promise.all([
    page.waitForEvent("load"),
    page.evaluate(() => (doc.insert(0, "last word"), location.reload())),
  ]);
  await page.evaluate(() => openStored());
  assert.deepEqual(await page.evaluate(() => [doc.text, doc.undo(), doc.text]), ["last word", true, ""]);
});

test("an edit whose transaction a reload cuts off survives, and reaches the server", async (t) => {
  const [server, page] = [await startSiteServer(t), await (await createProfile(t))()];
  await sync(page, server);
  await flush(page);
  await page.evaluate(() => connection.close());
  await typeAndReloadWhileBusy(page, "last word");
  assert.deepEqual((await page.evaluate(() => dump())).log, []);

  await page.evaluate(() => openStored());
  await sync(page, server);
  assert.equal((await read(server)).text, "last word");
  await page.waitForFunction(() => localStorage.length === 0);
  await page.reload();
  await page.evaluate(() => openStored());
  assert.deepEqual(await page.evaluate(() => [doc.text, doc.undo(), doc.text]), ["last word", true, ""]);
});

test("edits left behind for a document go with it", async (t) => {
  const page = await (await createProfile(t))();
  for (const remove of [() => deleteDocument("doc"), () => void indexedDB.deleteDatabase("varve:doc")]) {
    await typeAndReloadWhileBusy(page, "secret");
    await page.evaluate(remove);
    await page.evaluate(() => openStored());
    assert.deepEqual(await page.evaluate(() => [doc.text, localStorage.length]), ["", 0]);
  }
});

test("edits that the first release left behind are taken in; unreadable ones are reported and kept", async (t) => {
  const page = await (await createProfile(t))({ initial: "Hello" });
  const left = readFileSync(fixture("rescue-v1.json"), "utf8");
  const attempt = (json) =>
    page.evaluate(async (value) => {
      await stored.close();
      localStorage.setItem('varve:"doc":1', value);
      await openStored();
      await stored.flush();
      return [doc.text, errors.splice(0), localStorage.length];
    }, json);
  assert.deepEqual(await attempt(left.replace('"version":1', '"version":3')), ["Hello", ["NEWER_FORMAT"], 1]);
  assert.deepEqual(await attempt(left.slice(0, -9)), ["Hello", ["DAMAGED"], 1]);
  assert.deepEqual(await attempt(left), ["Hello, world", [], 0]);
  assert.equal(await page.evaluate(() => (doc.undo(), doc.text)), "Hello");
});

test("a keystroke writes a few bytes, and the log does not grow without end", async (t) => {
  const openTab = await createProfile(t);
  const page = await openTab({ initial: LONG_TEXT });
  const written = await page.evaluate(async () => {
    const before = counters.written;
    for (let count = 0; count < 20; count++) {
      doc.insert(count, "x");
      await stored.flush();
    }
    return counters.written - before;
  });
  assert.ok(written < 20 * 500, `${written} bytes`);

  await page.evaluate(async () => {
    for (let count = 0; count < 3000; count++) doc.insert(20, "y");
    await stored.flush();
  });
  assert.equal((await page.evaluate(() => dump())).log.length, 0);
  assert.equal(await textOf(await openTab()), "x".repeat(20) + "y".repeat(3000) + LONG_TEXT);
});

test("opening and closing 200 times stores nothing", async (t) => {
  const page = await (await createProfile(t))({ initial: "a" });
  const [before, afterwards] = await page.evaluate(async () => {
    doc.insert(1, "b");
    await stored.close();
    const first = await dump();
    for (let count = 0; count < 200; count++) await (await openDocument("doc", { initial: "a" })).close();
    return [first, await dump()];
  });
  assert.deepEqual(afterwards, before);
  assert.notEqual(before.log.length, 0);
});

test("two tabs that open at once get one initial text, and see each other's edits", async (t) => {
  const openTab = await createProfile(t);
  const [left, right] = await Promise.all([1, 2].map(() => openTab({ initial: "middle" })));
  await Promise.all([
    left.evaluate(() => doc.insert(0, "left ")),
    right.evaluate(() => doc.insert(doc.length, " right")),
  ]);
  for (const page of [left, right, await openTab()])
    await until(async () => (await textOf(page)) === "left middle right");
});

test("a change that waited for another tab's edit is stored once that arrives", async (t) => {
  const openTab = await createProfile(t);
  const source = new Document();
  const [first, second] = ["a", "b"].map((text) => [
    ...changeOf((doc) => doc.insert(doc.length, text), source),
  ]);
  const receive = (bytes) => (doc.receive(Uint8Array.from(bytes)), stored.flush());
  const [left, right] = [await openTab(), await openTab()];
  await left.evaluate(receive, second);
  await right.evaluate(receive, first);
  await flush(left);
  assert.equal(await textOf(await openTab()), "ab");
});

test("a pin survives another tab's fold", async (t) => {
  const openTab = await createProfile(t);
  const [left, right] = [await openTab(), await openTab()];
  await left.evaluate(() => (doc.insert(0, "kept"), doc.history.pin("draft"), stored.close()));
  await right.evaluate(() => (doc.insert(0, "x".repeat(100_000)), stored.close()));
  assert.equal((await right.evaluate(() => dump())).log.length, 0);
  assert.equal(await (await openTab()).evaluate(() => doc.history.versions()[0].label), "draft");
});

test("edits made offline, ten rings behind and in a tab since closed, merge exactly", async (t) => {
  const [server, openTab] = [await startSiteServer(t, { ringSize: 3 }), await createProfile(t)];
  const other = openClient(t, server, { initial: "one two" });
  await settle(other);
  const first = await openTab();
  await sync(first, server);
  await first.evaluate(() => (connection.disconnect(), doc.splice(0, 3, "ONE"), stored.flush()));
  await first.close();
  await typeRevisions(other, 30);

  const second = await openTab();
  await sync(second, server);
  await settle(other);
  assert.deepEqual([await textOf(second), other.doc.text], Array(2).fill(`ONE two${"x".repeat(30)}`));
});

test("after a reload, reconnecting costs bytes for the edits only, even across a fold", async (t) => {
  const [server, openTab] = [await startSiteServer(t), await createProfile(t)];
  const other = openClient(t, server, { initial: LONG_TEXT });
  await settle(other);
  await typeRevisions(other, 3);
  const first = await openTab();
  await sync(first, server);
  await first.evaluate(() => stored.close());

  // This tab never connects.
  const second = await openTab();
  assert.deepEqual(
    await second.evaluate(() => doc.history.versions()),
    (await http(server, "/docs/doc/versions")).body,
  );
  await second.evaluate(async () => {
    for (let count = 0; count < 2000; count++) doc.insert(count, "a");
    await stored.flush();
    doc.insert(0, "b");
    await stored.close();
  });
  assert.ok((await second.evaluate(() => dump())).log.length < 10, "the log was not folded");
  await typeRevisions(other, 2);

  for (const most of [3500, 1000]) {
    const page = await openTab();
    await sync(page, server);
    const bytes = await page.evaluate(
      async () => (await stored.close(), connection.close(), counters.transferred),
    );
    assert.ok(bytes < most, `${bytes} bytes`);
    for (const text of [await textOf(page), (await read(server)).text])
      assert.equal(text, `b${"a".repeat(2000)}${LONG_TEXT}xxxxx`);
  }
});

test("stored edits repair a server that lost them, and fill a different one", async (t) => {
  const [server, openTab] = [await startSiteServer(t), await createProfile(t)];
  const first = await openTab();
  await first.evaluate(() => doc.insert(0, "acknowledged"));
  await sync(first, server);
  await flush(first);
  await first.close();
  await server.restart({ data: temporaryFolder(t) });
  for (const target of [server, await startSiteServer(t)]) {
    await sync(await openTab(), target);
    assert.equal((await read(target)).text, "acknowledged");
  }
  await server.close();
});

test("tabs that type, fold, go offline and close at random lose nothing", async (t) => {
  const server = await startSiteServer(t, { ringSize: 5 });
  const page = await (await createProfile(t))(null);
  await forSeeds(6, async (random) => {
    const id = `doc${random.below(1e9)}`;
    const actions = [
      "type",
      "type",
      "type",
      "paste",
      "pin",
      "connect",
      "connect",
      "disconnect",
      "sync",
      "flush",
      "reopen",
    ];
    const steps = Array.from({ length: 120 }, () => [random.below(3), random.pick(actions), random.next()]);
    const { typed, text } = await page.evaluate(
      (args) => runTabs(...args),
      [id, `${server.url}/docs/${id}`, steps],
    );
    assert.equal([...text].sort().join(""), typed);
    assert.equal((await read(server, id)).text, text);
  });
});

test("a full quota reaches the app, and the edit is stored once there is room", async (t) => {
  const openTab = await createProfile(t);
  const page = await openTab(null);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Storage.overrideQuotaForOrigin", { origin: site.url, quotaSize: 300_000 });
  await page.evaluate(() => openStored({ initial: "small" }));
  const large = createRandom(2).text(1_000_000);
  await page.evaluate((text) => doc.insert(5, text), large);
  await until(() => page.evaluate(() => errors.length));
  assert.equal(await page.evaluate(() => stored.flush().catch(({ code }) => code)), "QUOTA_EXCEEDED");
  assert.deepEqual(await page.evaluate(() => errors), ["QUOTA_EXCEEDED"]);
  assert.equal(await textOf(await openTab()), "small");

  await devtools.send("Storage.overrideQuotaForOrigin", { origin: site.url });
  await flush(page);
  assert.equal(await textOf(await openTab()), `small${large}`);
});

test("deleting a document tells the tabs that have it open", async (t) => {
  const openTab = await createProfile(t);
  const page = await openTab({ initial: "old" });
  await (await openTab(null)).evaluate(() => deleteDocument("doc"));
  assert.deepEqual(await page.evaluate(() => errors), ["STORAGE_LOST"]);
  assert.equal(await page.evaluate(() => stored.flush().catch(({ code }) => code)), "STORAGE_LOST");
  assert.equal(await textOf(await openTab({ initial: "new" })), "new");
});

/** Opens the document, and gives the page `breakConnection`, which does what WebKit's dying storage process does. */
async function openBreakable(openTab) {
  const page = await openTab(null);
  await page.evaluate(() => {
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (...args) {
      window.breakConnection = ({ isSilent } = {}) => {
        this.close();
        if (!isSilent) this.dispatchEvent(new Event("close"));
      };
      return transaction.apply(this, args);
    };
    return openStored({ initial: "a" });
  });
  return page;
}

test("a connection that the browser closes is opened again, and nothing is lost", async (t) => {
  const openTab = await createProfile(t);
  const page = await openBreakable(openTab);
  await page.evaluate(async () => {
    for (const letter of "bc") {
      doc.insert(doc.length, letter);
      breakConnection();
      doc.insert(doc.length, letter.toUpperCase());
      await stored.flush();
    }
  });
  assert.deepEqual(await page.evaluate(() => errors), []);
  await page.evaluate(() => [breakConnection({ isSilent: true }), doc.insert(doc.length, "d")]);
  await page.evaluate(() => stored.flush().catch(() => stored.flush()));
  await page.close();
  assert.equal(await textOf(await openTab()), "abBcCd");
});

test("edits made while the database will not open again survive a reload", async (t) => {
  const page = await openBreakable(await createProfile(t));
  await page.evaluate(() => {
    indexedDB.open = () => {
      throw new DOMException("Connection to Indexed Database server lost", "UnknownError");
    };
    breakConnection();
    doc.insert(1, "b");
  });
  assert.equal(await page.evaluate(() => stored.flush().catch(({ code }) => code)), "STORAGE_FAILED");
  await page.reload();
  await page.evaluate(() => openStored());
  assert.equal(await textOf(page), "ab");
});

test("a database that fails every transaction is tried a few times, and then left until the next edit", async (t) => {
  const page = await (await createProfile(t))(null);
  await page.clock.install();
  await page.evaluate(() => openStored().then(() => stored.flush()));
  await page.evaluate(() => {
    window.attempts = 0;
    IDBDatabase.prototype.transaction = () => {
      attempts += 1;
      throw new DOMException("Internal error", "UnknownError");
    };
    doc.insert(0, "a");
  });
  async function attemptsAfterAMinute() {
    await page.clock.runFor(60_000);
    // A flush waits for the passes before it, and is an attempt itself.
    return page.evaluate(() => stored.flush().catch(() => (attempts -= 1)));
  }
  const tried = await attemptsAfterAMinute();
  assert.ok(tried > 1, `${tried} attempts`);
  assert.equal(await attemptsAfterAMinute(), tried);
  assert.deepEqual(await page.evaluate(() => errors), ["STORAGE_FAILED"]);
});

for (const isWriting of [false, true]) {
  test(`clearing the site's data${isWriting ? " during a write" : ""} stops the storing, and brings nothing back`, async (t) => {
    const page = await (await createProfile(t))({ initial: "private" });
    await flush(page);
    if (isWriting) await page.evaluate(() => occupyDatabase().then(() => doc.insert(0, "more ")));
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Storage.clearDataForOrigin", { origin: site.url, storageTypes: "indexeddb" });
    await page.waitForFunction(() => errors.includes("STORAGE_LOST"));
    assert.equal(await page.evaluate(() => stored.flush().catch(({ code }) => code)), "STORAGE_LOST");
    assert.deepEqual(await page.evaluate(() => indexedDB.databases()), []);
  });
}

test("a database of layout version 1 opens; a damaged or newer one is refused and left alone", async (t) => {
  const page = await (await createProfile(t))(null);
  const records = JSON.parse(readFileSync(fixture("indexeddb-v1.json"), "utf8"));
  const attempt = (contents, version) =>
    page.evaluate(
      async (args) => {
        await restore(...args);
        const code = await openStored().catch((error) => error.code);
        return code ? [code, await dump()] : [doc.text, doc.undo(), doc.text, await stored.close()];
      },
      [contents, version],
    );
  assert.deepEqual(await attempt(records, 1), ["Hello, world!", true, "Hello, world", undefined]);
  assert.deepEqual(await attempt(records, 2), ["NEWER_FORMAT", records]);
  records.log[0][1].change.bytes[5] ^= 1;
  assert.deepEqual(await attempt(records, 1), ["DAMAGED", records]);
});
