// Follows docs/tutorial.md in an empty folder, with its own commands and files, and the package as it is packed.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { after, test } from "node:test";
import { root } from "../../scripts/lib/shell.js";
import { launchChromium } from "../support/browser.js";
import { createConsumer, env } from "./consumer.js";

const running = new Set();
const browser = await launchChromium();
after(() => Promise.all([browser.close(), ...Array.from(running, stop)]));
const app = createConsumer();

/** The tutorial's ports may be in use here. */
const [pagePort, serverPort] = await freePorts(2);
const tutorial = readFileSync(join(root, "docs", "tutorial.md"), "utf8").replace(
  /\b(5173|8470)\b/g,
  (port) => (port === "5173" ? pagePort : serverPort),
);
const unused = Array.from(tutorial.matchAll(/^```(\w+)\n([^]*?)^```/gm), ([, language, code]) => ({
  language,
  code,
}));
const [ownAddress, guestAddress] = Array.from(tutorial.matchAll(/<(http:[^>]+)>/g), ([, address]) => address);

/** The next block of code in the tutorial. */
function next(language) {
  assert.equal(unused[0].language, language);
  return unused.shift().code;
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Runs a command as in a terminal of its own, until it has said where it listens. */
function start(command) {
  const child = spawn(command, { cwd: app.folder, env, shell: true, detached: true });
  running.add(child);
  return new Promise((resolve, reject) => {
    let output = "";
    const read = (data) => (output += data).includes("http://") && resolve(child);
    for (const stream of [child.stdout, child.stderr]) stream.on("data", read);
    child.on("close", () => {
      running.delete(child);
      reject(new Error(`${command} ended:\n${output}`));
    });
  });
}

/** Ctrl+C. */
function stop(child) {
  process.kill(-child.pid, "SIGINT");
  return once(child, "close");
}

const holds = (page, text) => page.locator("#editor", { hasText: text }).waitFor();
const hasStatus = (page, status) => page.locator("#status", { hasText: status }).waitFor();

async function typeAt(page, key, text) {
  await page.locator("#editor[contenteditable=true]").press(`ControlOrMeta+${key}`);
  await page.keyboard.type(text);
}

test("the tutorial leads from an empty folder to a shared editor with history and review", async () => {
  const errors = [];
  const [own, guest] = [await browser.newPage(), await browser.newPage()];
  for (const page of [own, guest]) page.on("pageerror", (error) => errors.push(error.stack));
  // Vite starts afresh, or else a new import would make it reload the pages in the middle of the next step.
  const rewrite = async (source) => {
    await Promise.all([own.goto("about:blank"), guest.goto("about:blank"), stop(vite)]);
    app.write({ "main.js": source });
    rmSync(join(app.folder, "node_modules", ".vite"), { recursive: true });
    vite = await start(serve);
    await Promise.all([own.goto(ownAddress), guest.goto(guestAddress)]);
    await Promise.all([hasStatus(own, "synced"), hasStatus(guest, "synced")]);
  };

  const { version } = JSON.parse(readFileSync(new URL("node_modules/vite/package.json", import.meta.url)));
  const install = next("sh")
    .replace("git+URL", await app.pack("."))
    .replace("vite", `--prefer-offline vite@${version}`);
  app.run("sh", ["-ec", install]);

  app.write({ "index.html": next("html"), "main.js": next("js") });
  const serve = next("sh");
  let vite = await start(serve);
  await own.goto(ownAddress);
  await typeAt(own, "End", "# Monday\nIt rained all day.");
  await own.reload();
  await own.getByRole("heading", { name: "Monday" }).waitFor();
  await own.locator("#editor").press("ControlOrMeta+z");
  await own.locator("#editor", { hasNotText: "all day." }).waitFor();
  await own.keyboard.press("ControlOrMeta+Shift+z");
  await holds(own, "It rained all day.");

  const sync = next("sh");
  const server = await start(sync);
  await rewrite(next("js"));
  await holds(guest, "It rained all day.");
  await typeAt(guest, "End", " Yes.");
  await own.locator(".varve-caret", { hasText: "Guest" }).waitFor();
  await stop(server);
  await typeAt(own, "Home", "Wet ");
  await typeAt(guest, "End", " Really.");
  await start(sync);
  for (const page of [own, guest]) await holds(page, /Wet Monday.*Yes\. Really\./);

  await rewrite(app.read("main.js") + next("js"));
  await own.getByLabel("Whose history").waitFor();
  await own.getByRole("button", { name: "Name" }).click();
  await own.keyboard.type("First draft\n");
  await guest.getByRole("listbox").getByText("First draft").waitFor();
  await typeAt(guest, "End", "");
  for (const _ of " Really.") await guest.keyboard.press("Backspace");
  await own.locator("#editor", { hasText: /Yes\.$/ }).waitFor();
  await own.getByRole("tab", { name: "Deleted text" }).click();
  await own.getByRole("option", { name: /^Really\..*Deleted by Guest/ }).click();
  await own.getByRole("button", { name: "Restore passage" }).click();
  await holds(guest, "Yes. Really.");

  app.write({ "index.html": String(app.read("index.html")).replace("<varve-history>", `${next("html")}$&`) });
  await rewrite(
    String(app.read("main.js")).replace(/^bindContentEditable/m, "const binding = $&") + next("js"),
  );
  await own.getByLabel("Suggesting").check();
  await typeAt(own, "End", " Twice.");
  await guest.locator("#editor .varve-inserted", { hasText: "Twice." }).waitFor();
  await guest.getByRole("button", { name: "Accept", exact: true }).click();
  await own.locator("#editor .varve-inserted").waitFor({ state: "detached" });

  const { text } = JSON.parse(app.run("sh", ["-c", next("sh")]));
  assert.equal(text, "Wet Monday\nIt rained all day. Yes. Really. Twice.");
  assert.deepEqual([unused, errors], [[], []]);
});
