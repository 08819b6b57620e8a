// A second `sharedHistory()` downloads only what has changed, and gives what a first one would.

import assert from "node:assert/strict";
import { test } from "node:test";
import { createRandom, forSeeds } from "../support/random.js";
import { http, openClient, settle, startServer, typeRevisions } from "./support/harness.js";

const everything = (history) => ({
  // Counts depend a little on when versions were squashed together, but their difference does not.
  landmarks: history
    .landmarks()
    .map(({ inserted, deleted, ...rest }) => ({ ...rest, growth: inserted - deleted })),
  deleted: history.findDeleted(),
  texts: history.landmarks().map(({ serial }) => history.textAt(serial)),
});

async function fetchCounting({ connection, traffic }) {
  const before = traffic.received;
  return [await connection.sharedHistory(), traffic.received - before];
}

test("it costs what changed, and earlier copies stay as they were", async (t) => {
  const server = await startServer(t);
  const client = openClient(t, server, { initial: createRandom(1).text(50_000) });
  await settle(client);
  const [first, whole] = await fetchCounting(client);
  const { text } = first;
  await typeRevisions(client, 3, " word");
  await client.connection.pin("three words");
  await settle(client);
  const [second, difference] = await fetchCounting(client);
  assert.ok(whole > 10_000 && difference < 400, `${whole} and then ${difference} bytes`);
  assert.deepEqual([first.text, second.text], [text, client.doc.text]);
  assert.equal(second.landmarks().at(-1).label, "three words");
  second.free();
  const [third, nothing] = await fetchCounting(client);
  assert.ok(nothing < 100, `${nothing} bytes`);
  assert.equal(third.text, client.doc.text);
});

test("a copy that follows equals a new one, through pauses, pins, restores, forgetting and restarts", (t) =>
  forSeeds(6, async (random, seed) => {
    const server = await startServer(t, { ringSize: 12, keepLandmarks: 8, adminToken: "admin" });
    const id = `doc${seed}`;
    const [follower, writer] = ["A", "B"].map((author) => openClient(t, server, { id, author }));
    const { now } = Date;
    let later = 0;
    const clock = t.mock.method(Date, "now", () => now() + later);
    const landmark = async () => random.pick((await http(server, `/docs/${id}/landmarks`)).body).serial;
    const { doc, connection } = writer;
    const type = () =>
      doc.insert(random.below(doc.length + 1), random.text(1 + random.below(90), [..."abc "]));
    const cut = (start = random.below(doc.length + 1)) =>
      doc.delete(start, random.below(doc.length - start + 1));
    const acts = [
      type,
      type,
      type,
      cut,
      () => doc.undo(),
      () => (later += 3600_000),
      async () => connection.pin(`pin ${later}`, await landmark()),
      async () => connection.unpin(await landmark()),
      async () => http(server, `/docs/${id}/versions/${await landmark()}/restore`, { body: {} }),
    ];
    const forget = async () =>
      http(server, `/docs/${id}/forget`, {
        body: { before: await landmark() },
        headers: { authorization: "Bearer admin" },
      });
    await typeRevisions(writer, 1);
    for (let round = 0; round < 12; round++) {
      for (let count = random.below(random.pick([4, 4, 20])); count > 0; count--) {
        await random.pick(acts)();
        await settle(writer);
      }
      if (random.chance(0.15)) await random.pick([forget, () => server.restart()])();
      const newcomer = openClient(t, server, { id });
      await settle(follower, newcomer);
      const [followed, fresh] = await Promise.all(
        [follower, newcomer].map((each) => each.connection.sharedHistory()),
      );
      assert.deepEqual(everything(followed), everything(fresh));
      newcomer.connection.close();
    }
    clock.mock.restore();
  }));
