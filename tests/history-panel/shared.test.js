// `<varve-history>` with a connection: the server's history, and this device's when that is not to be had.

import assert from "node:assert/strict";
import { test } from "node:test";
import { createRandom } from "../support/random.js";
import { openPage, server } from "./support.js";

async function join(id, author, token) {
  const tools = await openPage();
  const start = async ({ url, author, token }) => {
    const doc = new Doc("", { author });
    const connection = connect(doc, url, { token });
    connection.setPresence({ name: author, color: "#123456" });
    await connection.synced();
    await show(doc, connection);
  };
  await tools.run(start, { url: `${server.url}/docs/${id}`, author, token });
  return { ...tools, write: (text) => tools.run((text) => (doc.update(text), connection.synced()), text) };
}

test("a name is seen by everybody, who can restore that version", async () => {
  const [ana, ben] = [await join("named", "Ana"), await join("named", "Ben")];
  await ana.write("The first draft");
  await ana.name("Draft");
  await ana.says("Named “Draft”.");
  await ana.write("Something else");
  await ben.row("Present").filter({ hasNotText: "Draft" }).waitFor();
  await ben.row("Draft").click();
  const inserted = ben.page.locator(".page ins");
  assert.equal(await inserted.evaluate(({ style }) => style.getPropertyValue("--author")), "#123456");
  await ben.button("Restore").click();
  await ana.page.waitForFunction(() => doc.text === "The first draft");

  await ben.button("Rename").click();
  await ben.button("Remove name").click();
  await ana.row("Draft").waitFor({ state: "detached" });
});

test("offline, it shows this device's history, and says so", async () => {
  const { page, run, row, write, name, says } = await join("offline", "Ana");
  await write("Online");
  await name("Shared name");
  await row("Shared name").waitFor();
  await run(() => (connection.disconnect(), doc.insert(6, " and off")));
  await says("The shared history is out of reach");
  await name("Own name");
  await says("Named “Own name”, on this device only.");
  await run(() => connection.reconnect());
  await row("Shared name").waitFor();
  await says("Some versions are named on this device only.");
  assert.equal(await row("Own name").count(), 0);
  await page.getByLabel("Whose history").selectOption("device");
  await row("Own name").waitFor();
});

test("a reader can look but not change, and a guest without the grant sees only their own", async () => {
  const ana = await join("grants", "Ana");
  await ana.write("A secret");
  await ana.name("With the secret");
  await ana.says("Named");
  await ana.write("Public");

  const reader = await join("grants", "Ben", "reader");
  await reader.row("With the secret").click();
  assert.deepEqual(await reader.texts(".main button:visible:not(:empty)"), []);

  const guest = await join("grants", "Cy", "guest");
  assert.deepEqual(await guest.texts(".page p"), ["Public"]);
  assert.equal((await guest.rows()).length, 1);
  assert.deepEqual(await guest.texts("#side [role=status]"), [""]);
  assert.equal(await guest.page.getByLabel("Whose history").isVisible(), false);
});

test("an open panel less than doubles what a minute's typing in 100 kB sends and receives", async () => {
  async function trafficOf(id, isOpen) {
    await server.edit(id, (doc) => doc.insert(0, createRandom(1).text(100_000)));
    const { page, run } = await openPage();
    let bytes = 0;
    page.on("websocket", (socket) =>
      ["framesent", "framereceived"].forEach((type) =>
        socket.on(type, ({ payload }) => (bytes += payload.length)),
      ),
    );
    await run(
      async ([url, isOpen]) => {
        const doc = new Doc("", { author: "Ana" });
        const connection = connect(doc, url);
        await connection.synced();
        await show(doc, connection);
        panel.hidden = !isOpen;
      },
      [`${server.url}/docs/${id}`, isOpen],
    );
    bytes = 0;
    for (let pause = 0; pause < 15; pause++) {
      await run(async () => {
        for (const key of "four words at once. ") await (doc.insert(doc.length, key), connection.synced());
        if (!panel.hidden) await panel.refresh();
      });
    }
    return bytes;
  }
  const [closed, open] = [await trafficOf("closed", false), await trafficOf("open", true)];
  assert.ok(closed < open && open < 2 * closed, `${open} bytes, against ${closed}`);
});
