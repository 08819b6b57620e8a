// `npm run bench -- [folder of traces] [--only suite,suite] [--chart file.svg]`, or `-- --sync`,
// `-- --editors`, `-- --trees` or `-- --merging`.

import { join } from "node:path";
import { installNpmPackages } from "./lib/install.js";
import { root, run } from "./lib/shell.js";

const args = process.argv.slice(2);
const separate = ["sync", "editors", "trees", "merging"].find((name) => args.includes(`--${name}`));

installNpmPackages();
run(process.execPath, ["scripts/build.js"]);
if (!separate) installNpmPackages(join(root, "bench"));
const entry = join(root, "bench", separate ?? "core", "run.js");
const rest = args.filter((arg) => arg !== `--${separate}`);
run(process.execPath, [entry, ...rest], { cwd: process.env.INIT_CWD ?? root });
