import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { test } from "node:test";
import {
  CLI,
  http,
  openClient,
  read,
  spawnServer,
  startServer,
  temporaryFolder,
  typeRevisions,
  until,
} from "./support/harness.js";

const runCli = (t, ...args) =>
  spawnSync(process.execPath, [CLI, ...args], { cwd: temporaryFolder(t), encoding: "utf8", timeout: 60_000 });

test("--help lists the flags, with their defaults", (t) => {
  const { status, stdout } = runCli(t, "--help");
  assert.equal(status, 0);
  for (const flag of [/--database-url URL/, /--token SECRET/, /--ring-size N.*\(1000\)/])
    assert.match(stdout, flag);
});

test("a bad command line gets one clear line, and no stack trace", async (t) => {
  const busy = await startServer(t);
  for (const [args, message] of [
    [["--prot", "1"], /Unknown option '--prot'/],
    [["--port", "80a"], /--port must be a whole number, not "80a"/],
    [["--port", "70000"], /port must be a whole number from 0 to 65535/],
    [["--log-level", "loud"], /debug, info, warn, error or silent/],
    [["--data", CLI], /could not open the data folder .*varve-server.js/],
    [["--host", "0.0.0.0"], /--token/],
    [["--port", String(busy.port)], /address already in use/],
  ]) {
    const { status, stdout, stderr } = runCli(t, ...args);
    assert.deepEqual([status, stdout], [1, ""]);
    assert.match(stderr, message);
    assert.doesNotMatch(stderr, /^\s+at /m);
  }
});

for (const signal of ["SIGINT", "SIGTERM"]) {
  test(`${signal} stops the server cleanly, and its log is lines of JSON`, async (t) => {
    const data = temporaryFolder(t);
    const server = await spawnServer(t, ["--port", 0, "--data", data], { env: { VARVE_TOKEN: "secret" } });
    assert.match(server.url, /^http:\/\/127\.0\.0\.1:\d+$/);
    assert.equal((await http(server, "/docs/doc")).status, 401);
    const client = openClient(t, server, { token: "secret" });
    await typeRevisions(client, 1);
    assert.equal(await server.kill(signal), 0);
    await until(() => client.errors[0] === "SHUTTING_DOWN");
    client.connection.close();

    const log = server.output.stderr
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).msg);
    assert.deepEqual(log, ["listening", "request refused", "stopped"]);
    assert.equal((await read(await startServer(t, { data }))).text, "x");
  });
}

test("the package works from CommonJS too", async (t) => {
  const { createServer } = createRequire(import.meta.url)("varve-server");
  const server = await createServer({ port: 0, data: temporaryFolder(t) });
  try {
    assert.deepEqual(await read(server), { text: "", revision: 0 });
  } finally {
    await server.close();
  }
});
