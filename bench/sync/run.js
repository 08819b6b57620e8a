// Varve's server beside Hocuspocus, under the same load on loopback. docs/server.md gives the method.
// `node bench/sync/run.js [--seconds 20] [--only varve] [--load crowd]`

import { fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { installNpmPackages } from "../../scripts/lib/install.js";
import { root, run } from "../../scripts/lib/shell.js";

const LOADS = {
  crowd: { documents: 1, clientsEach: 100, keystrokesPerSecond: 5 },
  pairs: { documents: 1000, clientsEach: 2, keystrokesPerSecond: 1 },
};
const CONTENDERS = ["varve", "hocuspocus"];
const TARGET_P99_MS = 100;

const text = { type: "string" };
const { values: flags } = parseArgs({
  options: { seconds: { ...text, default: "20" }, only: text, load: text },
});

if (!existsSync(join(root, "node_modules"))) installNpmPackages();
// Install scripts run here: Hocuspocus's SQLite driver is native, and may take minutes to compile.
installNpmPackages(import.meta.dirname, []);
run(process.execPath, [join(root, "scripts", "build.js")]);
run(process.execPath, [join(root, "server", "build.js")]);

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, load average ${loadavg()[0]}`);
for (const [name, load] of Object.entries(LOADS)) {
  if (flags.load && flags.load !== name) continue;
  const results = {};
  for (const contender of flags.only ? [flags.only] : CONTENDERS)
    results[contender] = await measure(contender, load);
  report(name, load, results);
}

async function measure(contender, load) {
  const folder = mkdtempSync(join(tmpdir(), "varve-bench-"));
  const children = [];
  function start(script, ...args) {
    const child = fork(join(import.meta.dirname, script), [contender, ...args]);
    children.push(child);
    return child;
  }
  try {
    const server = start("server-process.js", folder);
    const clients = start("clients-process.js");
    const idle = await ask(server, "usage");
    await ask(clients, "connect", { port: await ask(server, "port"), ...load });
    await ask(clients, "type", 3); // A warm-up.

    const before = await ask(server, "usage");
    const typing = await ask(clients, "type", Number(flags.seconds));
    const after = await ask(server, "usage");
    server.kill("SIGKILL");
    await once(server, "exit");
    const { typed, missing } = await ask(clients, "disconnect");
    const restarted = start("server-process.js", folder);
    const stored = await ask(clients, "countStored", await ask(restarted, "port"));
    return {
      "p50 ms": round(typing.p50),
      "p99 ms": round(typing.p99),
      "edits/s": round(typing.edits / typing.seconds),
      "server µs/edit": Math.round((after.cpuMicroseconds - before.cpuMicroseconds) / typing.edits),
      "idle MB": Math.round(idle.rss / 1e6),
      "loaded MB": Math.round(after.rss / 1e6),
      "clients' CPU %": Math.round(typing.cpuShare * 100),
      undelivered: missing,
      "lost to SIGKILL": typed - stored,
    };
  } finally {
    for (const child of children) child.kill("SIGKILL");
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Calls a function that the child has passed to `answer`. */
function ask(child, name, argument) {
  return new Promise((resolve, reject) => {
    const onExit = () => reject(new Error(`a process ended during "${name}"`));
    child.once("exit", onExit).once("message", ({ result }) => {
      child.off("exit", onExit);
      resolve(result);
    });
    child.send({ name, argument });
  });
}

function report(name, { documents, clientsEach, keystrokesPerSecond }, results) {
  console.log(
    `\n${name}: ${documents} × ${clientsEach} clients, each at ${keystrokesPerSecond} keystrokes a second`,
  );
  console.table(results);
  const { varve, hocuspocus } = results;
  if (!varve) return;
  const verdict = (isMet) => (isMet ? "met" : "MISSED");
  const isWhole = varve.undelivered === 0 && varve["lost to SIGKILL"] === 0;
  console.log(`p99 under ${TARGET_P99_MS} ms: ${verdict(varve["p99 ms"] < TARGET_P99_MS)}`);
  console.log(`nothing lost: ${verdict(isWhole)}`);
  if (!isWhole) process.exitCode = 1;
  if (!hocuspocus) return;
  const ratio = varve["server µs/edit"] / hocuspocus["server µs/edit"];
  console.log(`server CPU per edit at most Hocuspocus's: ${verdict(ratio <= 1)} (${ratio.toFixed(2)}×)`);
}

function round(value) {
  return Math.round(value * 10) / 10;
}
