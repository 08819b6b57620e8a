// What an editor shows of the package: every public member has help, and nothing internal shows.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/shell.js";

/** The declaration files that the entry points lead to, with their text. */
function declarations() {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const paths = new Set(
    Object.values(exports).flatMap((entry) => (entry.import ? join(root, entry.import) : [])),
  );
  const files = [];
  for (const path of paths) {
    const text = readFileSync(path.replace(/\.js$/, ".d.ts"), "utf8");
    files.push({ name: relative(root, path), text });
    for (const [, imported] of text.matchAll(/from "(\..*?)"/g)) paths.add(join(dirname(path), imported));
  }
  return files;
}

test("no public type leads to the wasm's glue, or is any", () => {
  const withoutComments = (text) => text.replace(/\/\*[^]*?\*\//g, "");
  const leaks = declarations().filter(
    ({ name, text }) => name.includes("pkg") || /\bany\b/.test(withoutComments(text)),
  );
  assert.deepEqual(
    leaks.map(({ name }) => name),
    [],
  );
});

test("every exported function and class, and every member of a class or interface, has a comment", () => {
  const bare = declarations().flatMap(({ name, text }) => {
    const lines = text.split("\n");
    let isInside = false;
    return lines.flatMap((line, index) => {
      if (/^\S/.test(line)) isInside = /^export (declare )?(abstract )?(class|interface) .*\{$/.test(line);
      const isMember = isInside && /^ {4}(?!private|protected|set )[\w[]/.test(line);
      const needsHelp = isMember || /^export declare (abstract )?(function|class)/.test(line);
      return needsHelp && !lines[index - 1]?.endsWith("*/") ? `${name}: ${line.trim()}` : [];
    });
  });
  assert.deepEqual(bare, []);
});
