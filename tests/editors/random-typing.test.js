import assert from "node:assert/strict";
import { test } from "node:test";
import { forSeeds } from "../support/random.js";
import { KINDS, openTestPage } from "./support/chromium.js";

const { page, run, mount, press, compose, commit } = await openTestPage();

const KEYS = `a b c Space ( Enter Enter Backspace Backspace Delete Mod+Backspace Mod+z Mod+z Mod+Shift+z
  ArrowLeft ArrowRight ArrowUp ArrowDown Home End Shift+ArrowLeft Shift+ArrowDown`.split(/\s+/);
const RICH_KEYS = ["Mod+b", "Mod+i", "Mod+x", "Mod+v", "Shift+Enter"];
const AWKWARD = ["x", " ", "\r", "\n", "\r\n", "\uFEFF", "😀", "e\u0301"];

/** An edit, a mark or a span from a fourth client. Places are fractions, since its text may be any length. */
function meddle(random) {
  const edit = {
    at: random.next(),
    size: random.below(4),
    kind: random.below(4),
    text: random.text(2, AWKWARD),
  };
  return run(({ at, size, kind, text }) => {
    const snap = (offset) => peer.getCursor(Math.min(offset, peer.length)).index;
    const start = snap(Math.floor(at * peer.length));
    const end = snap(start + size);
    if (kind === 0) peer.mark(start, end, "code", true);
    else if (kind === 1) peer.addSpan(start, end, {});
    else peer.splice(start, end - start, text);
  }, edit);
}

async function act(random, kind) {
  if (random.chance(0.15)) return meddle(random);
  if (random.chance(0.05)) return commit("😀");
  if (random.chance(0.07)) {
    await compose("か");
    await meddle(random);
    await compose("かん");
    return commit("漢");
  }
  return press(random.pick(kind === "contenteditable" && random.chance(0.2) ? RICH_KEYS : KEYS));
}

test("random typing in all three editors, on and offline, ends with each showing the document", () =>
  forSeeds(4, async (random) => {
    await mount(KINDS[0], "\uFEFFone two\r\nthree\nfour\r", { doc: { undoGroupMs: 0 } });
    await run(async (kinds) => {
      window.clients = [{ doc, connection, ui }];
      for (const kind of kinds.slice(1)) {
        const client = await join();
        clients.push({ ...client, ...addEditor(kind, client) });
      }
    }, KINDS);

    for (let turn = 0; turn < 40; turn++) {
      const index = random.below(KINDS.length);
      const isOffline = random.chance(0.25);
      await run(
        ([index, isOffline]) => {
          clients[index].connection[isOffline ? "disconnect" : "reconnect"]();
          clients[index].ui.focus();
        },
        [index, isOffline],
      );
      for (let left = 1 + random.below(6); left > 0; left--) await act(random, KINDS[index]);
      for (const [text, shown] of await run(() => clients.map(({ doc, ui }) => [doc.text, ui.value()]))) {
        // A BOM that the user's own edit has brought to the front stays on show.
        assert.equal(shown.replace(/^\uFEFF+/, ""), text.replace(/^\uFEFF+/, "").replace(/\r\n?/g, "\n"));
      }
    }

    await run(() => {
      for (const { connection } of clients) connection.reconnect();
      return Promise.all(
        [peerConnection, ...clients.map(({ connection }) => connection)].map((each) => each.synced()),
      );
    });
    await page.waitForFunction(() => {
      const state = (doc) => JSON.stringify([doc.toDelta(), doc.spans()]);
      return clients.every(({ doc }) => state(doc) === state(peer));
    });
    const { kept, fresh } = await run((kinds) => {
      const lookOf = ({ element, value }, kind) =>
        (kind === "contenteditable" ? element.innerHTML : value())
          .replaceAll("\uFEFF", "")
          .replace(/<br>|<(\w+)[^>]*><\/\1>/g, "");
      return {
        kept: kinds.map((kind, index) => lookOf(clients[index].ui, kind)),
        fresh: kinds.map((kind) => lookOf(addEditor(kind, { doc: peer }).ui, kind)),
      };
    }, KINDS);
    assert.deepEqual(kept, fresh);
  }));
