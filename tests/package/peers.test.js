// Installing beside the editors, frameworks and drivers that a project has already.

import assert from "node:assert/strict";
import { test } from "node:test";
import { build } from "esbuild";
import { createConsumer } from "./consumer.js";

const app = createConsumer();
await app.installPacked(".");
const runModule = (source) => app.run(process.execPath, ["--input-type=module", "--eval", source]);

test("it installs beside old versions of its optional peers", async () => {
  const project = createConsumer();
  const old = ["@tiptap/core@2", "@tiptap/pm@2", "react@17", "monaco-editor@0.44", "pg@8.7", "libsql@0.3"];
  const tarball = await project.pack(".");
  project.run("npm", ["install", "--prefer-offline", "--package-lock-only", ...old, tarball]);
  const { packages } = JSON.parse(project.read("package-lock.json"));
  assert.ok(packages["node_modules/varve"]);
  assert.match(packages["node_modules/react"].version, /^17\./);
});

test("an entry point that needs a later version says so, and the others work", () => {
  app.run("npm", ["install", "--prefer-offline", "react@17", "pg@8.7"]);
  assert.throws(() => runModule(`import "varve/react"`), /needs React 18 or later, and this is 17/);
  const options = JSON.stringify({ databaseUrl: `postgres:///none?host=${app.folder}` });
  assert.throws(
    () => runModule(`await (await import("varve/server")).createService(${options})`),
    /pg 8\.7\.\d+, and the server needs 8\.11/,
  );
  assert.equal(runModule(`console.log(typeof (await import("varve/textarea")).bindTextarea)`), "function");
});

// Yarn's Plug'n'Play gives a package only the peers that the project itself depends on.
test("varve/tiptap imports only what a project on Tiptap depends on", async () => {
  const { metafile } = await build({
    stdin: { contents: `export * from "varve/tiptap"`, resolveDir: app.folder },
    bundle: true,
    format: "esm",
    external: ["@tiptap/*", "prosemirror-*"],
    metafile: true,
    write: false,
  });
  const imported = Object.values(metafile.outputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  const packages = new Set(imported.map((path) => path.split("/", 2).join("/")));
  assert.deepEqual([...packages].sort(), ["@tiptap/core", "@tiptap/pm"]);
});
