// Work that many test files need, such as bundling Monaco, done once for a whole `npm test`.

import { closeSync, existsSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { waitForLock } from "fs-native-extensions";

/** What `make` gives, or gave for this name earlier in the run. Outside `npm test` it is always called. */
export async function oncePerRun(name, make) {
  if (!process.env.TEST_RUN_FOLDER) return make();
  const path = join(process.env.TEST_RUN_FOLDER, name.replace(/\W+/g, "-"));
  // Files that start together wait for the first. The lock goes with its process, if that dies.
  const lock = openSync(`${path}.lock`, "w");
  try {
    await waitForLock(lock);
    if (!existsSync(path)) writeFileSync(path, serialize(await make()));
    return deserialize(readFileSync(path));
  } finally {
    closeSync(lock);
  }
}
