// Builds server/dist/ with the core inside it, so that the package stands alone. The root's dist/ comes first.

import { copyFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { root, run } from "../scripts/lib/shell.js";

const server = join(root, "server");
const dist = join(server, "dist");
const core = join(root, "dist", "esm", "js", "index.js");
if (!existsSync(core)) run(process.execPath, [join(root, "scripts", "build.js")]);

const common = {
  absWorkingDir: server,
  bundle: true,
  platform: "node",
  target: "node20",
  packages: "external",
  alias: { varve: core },
  logLevel: "warning",
};
await Promise.all([
  build({ ...common, entryPoints: ["src/index.ts"], format: "esm", outdir: dist }),
  build({ ...common, entryPoints: ["src/index.ts"], format: "cjs", outdir: join(dist, "cjs") }),
  build({ ...common, entryPoints: ["src/cli.ts"], format: "esm", outdir: dist, external: ["./index.js"] }),
]);
writeFileSync(join(dist, "cjs", "package.json"), `{ "type": "commonjs" }\n`);

// Only two files' types are public, and they name nothing from the others.
const declarations = mkdtempSync(join(tmpdir(), "varve-server-types-"));
const tsc = join(root, "node_modules", "typescript", "bin", "tsc");
const flags = ["--noCheck", "--declaration", "--emitDeclarationOnly", "--outDir", declarations];
run(process.execPath, [tsc, "--project", server, ...flags]);
for (const folder of [dist, join(dist, "cjs")]) {
  for (const name of ["index.d.ts", "types.d.ts"]) {
    copyFileSync(join(declarations, "server", "src", name), join(folder, name));
  }
}
rmSync(declarations, { recursive: true });
