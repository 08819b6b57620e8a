// Runs the test files that are its arguments in this one process.

import { test } from "node:test";
import { pathToFileURL } from "node:url";

for (const file of process.argv.slice(2)) {
  // A file that cannot be loaded fails by name, and the others still run.
  await import(pathToFileURL(file)).catch((error) => void test(file, () => Promise.reject(error)));
}
