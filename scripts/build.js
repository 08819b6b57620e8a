// Builds dist/ from js/ and pkg/, as ES modules and as CommonJS, each with its types. It needs no Rust.
// `node scripts/build.js [folder]` takes the wasm from another folder than pkg/.

import { copyFileSync, cpSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { compress, init } from "@bokuweb/zstd-wasm";
import { build, transform } from "esbuild";
import { root, run } from "./lib/shell.js";

const wasmFolder = resolve(process.argv[2] ?? join(root, "pkg"));
const dist = join(root, "dist");
const sources = readdirSync(join(root, "js"), { recursive: true })
  .filter((path) => path.endsWith(".ts") && !path.endsWith(".d.ts"))
  .map((path) => join(root, "js", path));
const { code } = await transform(readFileSync(join(root, "js", "wasm", "operands.ts")), { loader: "ts" });
const { splitOperands } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
await init();
// Zstandard's best level is a tenth smaller than the best deflate, and as quick to unpack.
const columns = splitOperands(readFileSync(join(wasmFolder, "varve.wasm")));
const packed = columns.map((column) => Buffer.from(compress(column, 22)).toString("base64"));
const inlinedWasm = `export const packedWasm = ${JSON.stringify(packed)};`;

const slim = join(root, "js", "slim.ts");
/** CommonJS has no `import.meta.url`, by which slim.ts finds the wasm. */
const MODULE_URL = {
  define: { "import.meta.url": "moduleUrl" },
  footer: {
    js: `var moduleUrl = globalThis.process?.getBuiltinModule?.("node:url").pathToFileURL(__filename);`,
  },
};

mkdirSync(dist, { recursive: true });
copyFileSync(join(wasmFolder, "varve.wasm"), join(dist, "varve.wasm"));

// One output file for each source file, so that all entry points share one copy of the core.
for (const format of ["esm", "cjs"]) {
  const folder = join(dist, format);
  const common = { format, target: "es2022", logLevel: "warning" };
  await Promise.all([
    build({ ...common, entryPoints: sources.filter((path) => path !== slim), outbase: root, outdir: folder }),
    build({
      ...common,
      ...(format === "cjs" && MODULE_URL),
      entryPoints: [slim],
      outdir: join(folder, "js"),
    }),
    build({ ...common, entryPoints: [join(wasmFolder, "varve.js")], outdir: join(folder, "pkg") }),
    build({ ...common, stdin: { contents: inlinedWasm }, outfile: join(folder, "js", "wasm", "inlined.js") }),
  ]);
}

const tsc = join(root, "node_modules", "typescript", "bin", "tsc");
const [esm, cjs] = [join(dist, "esm"), join(dist, "cjs")];
run(process.execPath, [tsc, "--noCheck", "--declaration", "--emitDeclarationOnly", "--outDir", esm]);
cpSync(esm, cjs, { recursive: true, filter: (path) => !path.endsWith(".js") });

for (const folder of [esm, cjs]) pointTiptapAtItsOwnPackages(join(folder, "js", "editors"));

/**
 * A Tiptap app depends on ProseMirror only through @tiptap/pm, and a strict installer such as Yarn's Plug'n'Play
 * provides nothing else. So `varve/tiptap` gets a copy of the ProseMirror binding that imports from there.
 */
function pointTiptapAtItsOwnPackages(editors) {
  const copy = "prosemirror-for-tiptap";
  cpSync(join(editors, "prosemirror"), join(editors, copy), { recursive: true });
  for (const folder of [copy, "tiptap"]) {
    const files = readdirSync(join(editors, folder), { recursive: true }).filter((name) =>
      /\.[jt]s$/.test(name),
    );
    for (const path of files.map((name) => join(editors, folder, name))) {
      const source = readFileSync(path, "utf8");
      writeFileSync(
        path,
        source.replaceAll('"prosemirror-', '"@tiptap/pm/').replaceAll("../prosemirror/", `../${copy}/`),
      );
    }
  }
}

/** Builds one source file again, with these libraries inside it. */
function bundleInto(path, libraries, format) {
  const licences = libraries.map((name) => readFileSync(join(root, "node_modules", name, "LICENSE"), "utf8"));
  return build({
    entryPoints: [join(root, `${path}.ts`)],
    outfile: join(dist, format, `${path}.js`),
    bundle: true,
    format,
    target: "es2022",
    banner: { js: `/*! Holds ${libraries.join(" and ")}.\n\n${licences.join("\n")}*/` },
  });
}

await Promise.all([
  // parse5 is an ES module only, which test runners and older tools cannot require.
  bundleInto("js/html/parse5", ["parse5", "entities"], "cjs"),
  ...["esm", "cjs"].map((format) => bundleInto("js/wasm/unpack", ["fzstd"], format)),
]);
writeFileSync(join(cjs, "package.json"), `{ "type": "commonjs" }\n`);
