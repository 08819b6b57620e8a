// Work that many test files need, such as bundling Monaco, done once for a whole `npm test`.

import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";

/** What `make` gives, or gave for this name earlier in the run. Outside `npm test` it is always called. */
export async function oncePerRun(name, make) {
  if (!process.env.TEST_RUN_FOLDER) return make();
  const path = join(process.env.TEST_RUN_FOLDER, name.replace(/\W+/g, "-"));
  if (existsSync(path)) return deserialize(readFileSync(path));
  const made = await make();
  // Renamed into place, so that no other file reads half of it.
  writeFileSync(`${path}.${process.pid}`, serialize(made));
  renameSync(`${path}.${process.pid}`, path);
  return made;
}
