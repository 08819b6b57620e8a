// The example app, on the packed tarballs.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { root } from "../../scripts/lib/shell.js";
import { launchChromium } from "../support/browser.js";
import { createConsumer, env } from "./consumer.js";

const app = createConsumer();
const isSource = (path) => !["node_modules", "dist", ".varve-data"].includes(basename(path));
cpSync(join(root, "examples", "notes"), app.folder, { recursive: true, filter: isSource });
app.run("npm", ["pkg", "delete", "dependencies.varve", "devDependencies.varve-server"]);
app.run("npm", ["install", "--prefer-offline", await app.pack("."), await app.pack("server")]);
const browser = await launchChromium();
after(() => browser.close());

/** Runs Vite until the test ends. Gives a function that opens the app as a new user. */
async function startVite(context, command) {
  const args = [
    join("node_modules", "vite", "bin", "vite.js"),
    command,
    "--host",
    "127.0.0.1",
    "--port",
    "0",
  ];
  const vite = spawn(process.execPath, args, {
    cwd: app.folder,
    env: { ...env, NO_COLOR: "1" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [closed, errors] = [once(vite, "close"), []];
  context.after(async () => {
    await Promise.all(browser.contexts().map((user) => user.close()));
    vite.kill();
    await closed;
    assert.deepEqual(errors, []);
  });
  let url;
  for await (const line of createInterface(vite.stdout)) if ((url = /Local: +(\S+)/.exec(line)?.[1])) break;
  vite.stdout.resume();
  return async () => {
    const page = await browser.newPage();
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => errors.push(error.stack));
    await page.goto(url);
    await page.locator(".tiptap h1").waitFor();
    return page;
  };
}

const shows = (page, selector, text) => page.locator(`.tiptap ${selector}`, { hasText: text }).waitFor();

async function typeAtEnd(page, text) {
  await page.locator(".tiptap").evaluate(({ editor }) => void editor.commands.focus("end"));
  await page.locator(".tiptap:focus").waitFor();
  await page.keyboard.type(text);
}

test("the built example carries typing to a second user and into the history", async (context) => {
  app.run("npm", ["run", "build"]);
  const open = await startVite(context, "preview");
  const [first, second] = await Promise.all([open(), open()]);
  await typeAtEnd(first, "\n- Rain");
  await shows(second, "ul li", "Rain");
  await second.locator(".varve-caret").waitFor();
  await second.locator("varve-history").getByText("Rain").first().waitFor();
  assert.deepEqual(await second.locator(".tiptap h1").allTextContents(), ["Welcome"]);

  await second.getByRole("button", { name: "shopping" }).click();
  await shows(second, "li[data-checked=true]", "Bread");
  await first.reload();
  await shows(first, "ul li", "Rain");
  await first.getByRole("button", { name: "Undo" }).click();
  await first.locator(".tiptap", { hasNotText: "Rain" }).waitFor();

  await first.getByRole("button", { name: "Suggesting" }).click();
  await typeAtEnd(first, " Or not.");
  await second.getByRole("button", { name: "welcome" }).click();
  await second.locator("varve-review").getByText("Add “Or not.”").click();
  await second.getByRole("button", { name: "Reject", exact: true }).click();
  await first.locator(".tiptap", { hasNotText: "Or not." }).waitFor();
});

test("hot reloading keeps the open document and its one connection", async (context) => {
  const page = await (await startVite(context, "dev"))();
  await typeAtEnd(page, " One.");
  await page.evaluate(() => (window.before = document.querySelector("varve-history").connection));
  for (const [file, label] of [
    ["src/App.jsx", ">Notes<"],
    ["src/Editor.jsx", '"Tasks"'],
  ]) {
    const edited = label.replace(/\w+/, "$& edited");
    app.write({ [file]: String(app.read(file)).replace(label, edited) });
    await page.getByText(edited.slice(1, -1)).waitFor();
  }
  await typeAtEnd(page, " Two.");
  await page.waitForFunction(
    () =>
      before.status === "synced" && document.querySelector("varve-history").doc.text.endsWith("One. Two."),
  );
  assert.equal(
    await page.evaluate(() => before === document.querySelector("varve-history").connection),
    true,
  );
  assert.equal(await page.locator(".tiptap h1").count(), 1);
});
