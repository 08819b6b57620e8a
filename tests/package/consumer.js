// An empty project outside the repository, with no Rust on its PATH.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { after } from "node:test";
import { root } from "../../scripts/lib/shell.js";
import { oncePerRun } from "../support/once.js";

const folders = process.env.PATH.split(delimiter);
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(npm_(package|lifecycle)_|npm_config_local|NODE_TEST)/.test(name),
);
export const env = {
  ...Object.fromEntries(inherited),
  PATH: folders
    .filter((folder) => !folder.includes(".cargo") && !folder.includes("node_modules"))
    .join(delimiter),
};

/** Removed when the test file ends. */
export function createConsumer() {
  const folder = mkdtempSync(join(tmpdir(), "varve-consumer-"));
  after(() => rmSync(folder, { recursive: true, force: true }));
  const run = (program, args, cwd = folder) => {
    try {
      return execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" }).trim();
    } catch (error) {
      throw new Error(`${error.message}\n${error.stdout}`);
    }
  };
  const consumer = {
    folder,
    run,
    /** Runs one of the bundlers or linters installed beside this file. */
    tool: (name, ...args) => run(join(root, "tests", "package", "node_modules", ".bin", name), args),
    write(files) {
      for (const [path, content] of Object.entries(files)) {
        mkdirSync(dirname(join(folder, path)), { recursive: true });
        writeFileSync(join(folder, path), content);
      }
    },
    read: (path) => (existsSync(join(folder, path)) ? readFileSync(join(folder, path)) : undefined),
    /** Packs a package as it is built now, and returns the tarball's path. */
    async pack(packageFolder) {
      const { name, bytes } = await oncePerRun(`npm pack ${packageFolder}`, () => {
        const args = ["pack", "--ignore-scripts", "--silent", "--pack-destination", folder];
        const name = run("npm", args, join(root, packageFolder));
        return { name, bytes: consumer.read(name) };
      });
      consumer.write({ [name]: bytes });
      return join(folder, name);
    },
    /** Installs what `pack` gives, and returns its path. */
    async installPacked(packageFolder) {
      const tarball = await consumer.pack(packageFolder);
      run("npm", ["install", "--prefer-offline", tarball]);
      return tarball;
    },
  };
  consumer.write({ "package.json": `{ "private": true }` });
  return consumer;
}

/** A statement that uses `Document`, and leaves "hello world" in `result`. */
export const USE = `
  const doc = new Document("hello");
  doc.insert(5, " world");
  const result = Document.load(doc.save()).text;`;
