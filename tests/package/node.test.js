import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/lib/shell.js";
import { generateTrace } from "../support/traces.js";
import { USE, createConsumer, env } from "./consumer.js";

const app = createConsumer();
const tarball = await app.installPacked(".");
const ENTRIES = [
  "client",
  "indexeddb",
  "monaco",
  "contenteditable",
  "textarea",
  "markdown",
  "html",
  "history-panel",
  "review-panel",
].map((name) => `varve/${name}`);

function runScript(consumer, name, source, ...flags) {
  consumer.write({ [name]: source });
  return consumer.run(process.execPath, [...flags, name]);
}

test("Node imports every entry point, with no DOM and no Monaco", () => {
  const imports = ENTRIES.map((entry) => `import "${entry}";`).join("");
  assert.equal(
    runScript(app, "a.mjs", `${imports} import { Document } from "varve"; ${USE} console.log(result);`),
    "hello world",
  );
});

test("Node requires every entry point, with or without its support for requiring modules", () => {
  const requires = ENTRIES.map((entry) => `require("${entry}");`).join("");
  const source = `${requires} const { Document } = require("varve"); ${USE} console.log(result);`;
  for (const flags of [[], ["--no-experimental-require-module"]])
    assert.equal(runScript(app, "a.cjs", source, ...flags), "hello world");
});

test("import, require and varve/slim give the same classes", () => {
  const source = `Promise.all([import("varve"), import("varve/slim")]).then((modules) =>
    console.log(modules.every(({ Document }) => Document === require("varve").Document)));`;
  assert.equal(runScript(app, "same.cjs", source), "true");
});

test("varve/slim finds its wasm, by import and by require", () => {
  const use = `init().then(() => { ${USE} console.log(result); });`;
  assert.equal(
    runScript(app, "slim.mjs", `import { Document, init } from "varve/slim"; ${use}`),
    "hello world",
  );
  const required = `const { Document, init } = require("varve/slim"); ${use}`;
  assert.equal(runScript(app, "slim.cjs", required, "--no-experimental-require-module"), "hello world");
});

test("the installed package replays a trace, and reopens it", () => {
  const trace = generateTrace(2, 20_000);
  app.write({ "trace.json": JSON.stringify(trace) });
  const source = `
    const { Document } = require("varve");
    const doc = new Document();
    for (const { patches } of require("./trace.json").txns) for (const patch of patches) doc.splice(...patch);
    console.log(JSON.stringify(Document.load(doc.save()).text));`;
  assert.equal(JSON.parse(runScript(app, "replay.cjs", source)), trace.endContent);
});

test("the README's examples print what their comments say", () => {
  const examples = [...readFileSync(join(root, "README.md"), "utf8").matchAll(/```js\n(.*?)```/gs)].map(
    (match) => match[1],
  );
  const inNode = examples.filter((source) => !source.includes("document."));
  assert.ok(inNode.length > 0);
  for (const source of inNode) {
    const promised = [...source.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map((match) => match[1]);
    assert.ok(promised.length > 0);
    assert.deepEqual(runScript(app, "readme.mjs", source).split("\n"), promised);
  }
});

test("the types hold in a strict project, as modules and as CommonJS", () => {
  const source = `
    import { Document, type Span } from "varve";
    import { connect } from "varve/client";
    export const span: Span = new Document("a").addSpan(0, 1, { note: [null] });
    export const status: string = connect(new Document(), "ws://localhost/docs/a").status;
    // @ts-expect-error An offset is a number.
    new Document().insert("0", "x");`;
  app.write({ "typed.mts": source, "typed.cts": source });
  const tsc = join(root, "node_modules", "typescript", "bin", "tsc");
  assert.equal(
    app.run(process.execPath, [tsc, "--strict", "--noEmit", "--module", "node16", "typed.mts", "typed.cts"]),
    "",
  );
});

test("publint and attw pass on the library", () => {
  app.tool("publint", "run", "--strict", tarball);
  app.tool("attw", tarball, "--exclude-entrypoints", "varve.wasm");
});

async function checkCommand(host) {
  // In a process group of its own, so that the signal reaches the server behind npx.
  const options = { cwd: host.folder, env, detached: true, stdio: ["ignore", "pipe", "ignore"] };
  const server = spawn("npx", ["--no", "--", "varve-server", "--port", "0", "--data", "data"], options);
  const closed = once(server, "close");
  try {
    const { value: line } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    const url = `${/^listening on (.+)/.exec(line)[1]}/docs/note`;
    const body = JSON.stringify({ baseRevision: 0, start: 0, end: 0, text: "hello" });
    await fetch(`${url}/changes`, { method: "POST", headers: { "content-type": "application/json" }, body });
    assert.deepEqual(await (await fetch(url)).json(), { text: "hello", revision: 1 });
  } finally {
    process.kill(-server.pid, "SIGTERM");
    await closed;
  }
}

test("npx varve-server runs from its tarball alone, and publint and attw pass on it", async () => {
  const host = createConsumer();
  const serverTarball = await host.installPacked("server");
  host.tool("publint", "run", "--strict", serverTarball);
  host.tool("attw", serverTarball, "--profile", "esm-only");
  await checkCommand(host);
});

test("an install for the browser has no database driver, and no script for npm to warn of", () => {
  const { scripts } = JSON.parse(app.read("node_modules/varve/package.json"));
  assert.deepEqual(
    Object.keys(scripts).filter((name) => /^(prepare|(pre|post)?install)$/.test(name)),
    [],
  );
  const installed = JSON.parse(app.read("package-lock.json")).packages;
  assert.deepEqual(
    Object.keys(installed).filter((path) => /libsql|\/pg/.test(path) || installed[path].hasInstallScript),
    [],
  );
  assert.throws(
    () => app.run("npx", ["--no", "--", "varve-server", "--port", "0"]),
    /run "npm install libsql"/,
  );
});

test("one command installs the library and the server from a git URL", async () => {
  const [origin, consumer] = [createConsumer(), createConsumer()];
  const isSource = (path) =>
    !["node_modules", "target", "dist", ".git", ".varve-data"].includes(basename(path));
  cpSync(root, origin.folder, { recursive: true, filter: isSource });
  const git = (...args) =>
    origin.run("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args]);
  git("init");
  git("add", ".");
  git("commit", "-m", "A copy of the source");
  consumer.run("npm", ["install", "--prefer-offline", `git+${pathToFileURL(origin.folder)}`, "libsql"]);
  await checkCommand(consumer);
  // So long a text is folded on the server's second thread.
  const use = `createService({ data: "data", onLoad: () => "x".repeat(500_000) }).then(async (service) => {
    await service.edit("long", (doc) => doc.insert(0, "y"));
    console.log(await service.read("note", (doc) => doc.text));
    await service.close();
  });`;
  consumer.write({
    "typed.mts": `import { createService } from "varve/server"; export const length: number = await (await createService()).read("a", (doc) => doc.length);`,
  });
  assert.equal(runScript(consumer, "s.mjs", `import { createService } from "varve/server"; ${use}`), "hello");
  assert.equal(
    runScript(
      consumer,
      "s.cjs",
      `const { createService } = require("varve/server"); ${use.replaceAll("long", "other")}`,
    ),
    "hello",
  );
  const types = ["--typeRoots", join(root, "node_modules", "@types"), "--types", "node"];
  const tsc = join(root, "node_modules", "typescript", "bin", "tsc");
  consumer.run(process.execPath, [
    tsc,
    "--strict",
    "--noEmit",
    "--module",
    "node16",
    "--target",
    "es2022",
    ...types,
    "typed.mts",
  ]);
  assert.equal(
    runScript(consumer, "a.mjs", `import { Document } from "varve"; ${USE} console.log(result);`),
    "hello world",
  );
});
