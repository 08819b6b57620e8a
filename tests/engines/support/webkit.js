// WebKitGTK, Safari's engine on Linux, through its WebDriver. It has no headless mode, so it gets a virtual display.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { which } from "../../../scripts/lib/shell.js";
import { freePort } from "../../sync/support/ports.js";

/** WebDriver's codes for the keys that type no character. */
const KEY_CODES = {
  Backspace: "\uE003",
  Tab: "\uE004",
  Enter: "\uE006",
  Shift: "\uE008",
  Control: "\uE009",
  Escape: "\uE00C",
  End: "\uE010",
  Home: "\uE011",
  ArrowLeft: "\uE012",
  ArrowUp: "\uE013",
  ArrowRight: "\uE014",
  ArrowDown: "\uE015",
  Delete: "\uE017",
};

export async function launchWebKit() {
  const { url, stop } = await startDriver();
  let session = "";
  const send = async (method, path, body) => {
    const response = await fetch(`${url}/session${session}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  };
  const capabilities = { alwaysMatch: { timeouts: { script: 60_000 } } };
  try {
    session = `/${(await send("POST", "", { capabilities })).sessionId}`;
  } catch (error) {
    await stop();
    throw error;
  }
  const act = (type, actions) => send("POST", "/actions", { actions: [{ type, id: type, actions }] });
  const key = (type) => (name) => ({ type, value: KEY_CODES[name] ?? name });
  const chord = (keys) => [...keys.map(key("keyDown")), ...keys.toReversed().map(key("keyUp"))];

  // On a busy machine the driver answers before the page's modules have run.
  async function navigate(path, body) {
    await send("POST", path, body);
    const check = { script: "return document.readyState", args: [] };
    for (let tries = 0; (await send("POST", "/execute/sync", check)) !== "complete"; tries++) {
      if (tries > 3000) throw new Error("WebKit: the page never finished loading");
      await delay(20);
    }
  }

  return {
    goto: (url) => navigate("/url", { url }),
    back: () => navigate("/back", {}),
    async run(script, argument) {
      // As JSON text both ways, since WebDriver's own copying turns undefined into null.
      const body = `return Promise.resolve((${script})(...JSON.parse(arguments[0]))).then((value) => JSON.stringify({ value }))`;
      const args = [JSON.stringify(argument === undefined ? [] : [argument])];
      return JSON.parse(await send("POST", "/execute/sync", { script: body, args })).value;
    },
    chord: (keys) => act("key", chord(keys)),
    type: (text) => act("key", [...text].map((character) => chord([character])).flat()),
    async close() {
      await send("DELETE", "").finally(stop);
    },
  };
}

async function startDriver() {
  const [driverPath, displayPath] = [which("WebKitWebDriver"), which("Xvfb")];
  if (!driverPath || !displayPath) throw new Error("WebKitWebDriver and Xvfb must be on PATH");
  const display = spawn(
    displayPath,
    ["-displayfd", "1", "-screen", "0", "1280x1024x24", "-nolisten", "tcp"],
    {
      stdio: ["ignore", "pipe", "ignore"],
    },
  );
  const [number] = await once(display.stdout, "data");
  const [port, home] = [await freePort(), mkdtempSync(join(tmpdir(), "varve-webkit-"))];
  const env = { PATH: process.env.PATH, HOME: home, LANG: "C.UTF-8", DISPLAY: `:${parseInt(number)}` };
  const driver = spawn(driverPath, [`--port=${port}`], {
    env: { ...env, WEBKIT_DISABLE_COMPOSITING_MODE: "1" },
    stdio: "ignore",
  });
  const stop = async () => {
    for (const child of [driver, display]) if (child.kill()) await once(child, "exit");
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  const url = `http://127.0.0.1:${port}`;
  while (!(await fetch(`${url}/status`).catch(() => false))) {
    if (driver.exitCode !== null) throw (await stop(), new Error("WebKitWebDriver did not start"));
    await delay(50);
  }
  return { url, stop };
}
