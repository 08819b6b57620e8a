// `npm run example`: builds the packages, installs the example app on them, and runs it.

import { join } from "node:path";
import { installNpmPackages } from "./lib/install.js";
import { root, run } from "./lib/shell.js";

const app = join(root, "examples", "notes");
installNpmPackages();
run(process.execPath, ["scripts/build.js"]);
run(process.execPath, ["server/build.js"]);
installNpmPackages(app);
run("npm", ["start", "--", ...process.argv.slice(2)], { cwd: app });
