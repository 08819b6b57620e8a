// The demo with its server, in Chromium. An error in a page, or a request to another site, fails the test.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { bundleDemo, serveDemo } from "../../www/site.js";
import { oncePerRun } from "../support/once.js";
import { launchWatchedBrowser } from "../support/watched-browser.js";

/** One black pixel. */
export const PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==",
  "base64",
);

const data = mkdtempSync(join(tmpdir(), "varve-demo-"));
export const server = await serveDemo(await oncePerRun("demo", bundleDemo), {
  port: 0,
  data,
  logLevel: "error",
});
export const { newContext, problems } = await launchWatchedBrowser();
after(async () => {
  await server.close();
  rmSync(data, { recursive: true });
});

/** In a browser profile of its own. By default, at a new and empty entry. */
export async function visit(path = `/?doc=${crypto.randomUUID()}`, options = {}) {
  const context = await newContext({ viewport: { width: 1280, height: 900 }, ...options });
  context.on("request", (request) => request.url().includes(server.url) || problems.push(request.url()));
  const page = await context.newPage();
  await page.goto(server.url + path);
  await page.waitForSelector("main[aria-busy=false], #notice:not([hidden])");
  return page;
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const isSynced = (page) => page.waitForSelector("main[aria-busy=false] #rich [data-status=synced]");

/** Presses Ctrl and `key` in a pane, then types. */
export async function typeIn(page, pane, key, text) {
  await page.locator(pane === "rich" ? "main[aria-busy=false] #rich-editor" : "#code .view-lines").click();
  await page.keyboard.press(`ControlOrMeta+${key}`);
  await page.keyboard.type(text);
}

/** Waits for a pane to show this text. It must be too short for Monaco to wrap. */
export function shows(page, text, pane = "rich") {
  const isShown = ([selector, text]) =>
    Array.from(document.querySelectorAll(selector))
      .sort((a, b) => a.offsetTop - b.offsetTop)
      .map((line) => line.textContent.replaceAll("\u00A0", " "))
      .join("\n") === text;
  return page.waitForFunction(isShown, [
    pane === "rich" ? "#rich-editor :is(p, h1, h2)" : ".view-line",
    text,
  ]);
}

/** Runs `action`, and waits for the other entry that it leads to. */
export async function leadsOn(page, action) {
  const before = page.url();
  await action();
  await page.waitForURL((url) => url.href !== before && url.search !== "");
  await isSynced(page);
}

export async function chooseFile(page, buttonName, name, content) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, buttonName).click()]);
  const path = join(mkdtempSync(join(data, "chosen-")), name);
  writeFileSync(path, content);
  await chooser.setFiles(path);
}

export async function download(page, format) {
  await button(page, "Download").click();
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, format).click()]);
  return readFileSync(await file.path(), "utf8");
}
