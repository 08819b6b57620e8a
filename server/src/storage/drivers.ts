// The database drivers. They are optional, so that an install for the browser has none. One is native, so both are
// loaded in a way that an application's bundler does not follow.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type Database from "libsql";
import type pg from "pg";

type Drivers = { libsql: typeof Database; pg: typeof pg };

/** The package accepts any version beside it, so that an application with an older one can still use the rest. */
const OLDEST = { libsql: "0.5.29", pg: "8.11.0" };

export function loadDriver<Name extends keyof Drivers>(name: Name): Drivers[Name] {
  const require = requireThatFinds(name);
  const driver = `the ${name === "pg" ? "PostgreSQL" : "SQLite"} driver`;
  if (!require) {
    throw new Error(
      `${driver} is not installed; run "npm install ${name}". ` +
        "A bundle needs it too, in a node_modules folder beside or above it",
    );
  }
  const version = versionAround(require.resolve(name));
  if (version && version.localeCompare(OLDEST[name], "en", { numeric: true }) < 0)
    throw new Error(`${driver} is ${name} ${version}, and the server needs ${OLDEST[name]} or later`);
  return require(name) as Drivers[Name];
}

/** That of the package that holds a file. A package need not export its package.json. */
function versionAround(file: string): string | undefined {
  const folder = dirname(file);
  const manifest = join(folder, "package.json");
  const own: string | undefined = existsSync(manifest)
    ? JSON.parse(readFileSync(manifest, "utf8")).version
    : undefined;
  return own ?? (folder === file ? undefined : versionAround(folder));
}

/** In a bundle, this file's address is missing, or is where it was built. The program's own then serves. */
export function requireThatFinds(name: string): NodeJS.Require | undefined {
  for (const start of [import.meta.url, process.argv[1]]) {
    try {
      const require = process.getBuiltinModule("node:module").createRequire(start ?? "");
      require.resolve(name);
      return require;
    } catch {
      // It may be found from the next.
    }
  }
  return undefined;
}
