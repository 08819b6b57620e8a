// The journal's pictures, as files named by their content. A document holds only their addresses.

import { createHash, randomUUID } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";

const MAX_BYTES = 10_000_000;
/** How each kind of file starts, in hexadecimal. SVG is left out, since it can hold scripts. */
const SIGNATURES = { png: /^89504e47/, jpeg: /^ffd8ff/, gif: /^47494638/, webp: /^52494646.{8}57454250/ };

/** Answers with the picture's address. */
export async function storePicture(folder, request, response) {
  const chunks = [];
  let size = 0;
  // Read to the end even so, or the browser would not hear the answer.
  for await (const chunk of request) if ((size += chunk.length) <= MAX_BYTES) chunks.push(chunk);
  if (size > MAX_BYTES) throw refusal(413, `it is over ${MAX_BYTES / 1e6} MB`);
  const bytes = Buffer.concat(chunks);
  const kind = Object.keys(SIGNATURES).find((kind) => SIGNATURES[kind].test(bytes.toString("hex", 0, 12)));
  if (!kind) throw refusal(415, "it is not a PNG, JPEG, GIF or WebP file");

  const name = `${createHash("sha256").update(bytes).digest("hex")}.${kind}`;
  const partial = join(folder, randomUUID());
  await mkdir(folder, { recursive: true });
  await writeFile(partial, bytes, { flush: true });
  await rename(partial, join(folder, name));
  response.writeHead(201, { "content-type": "text/plain" }).end(`/pictures/${name}`);
}

export async function servePicture(folder, name, response) {
  const [, kind] = /^[\da-f]{64}\.(\w+)$/.exec(name) ?? [];
  const bytes = kind && (await readFile(join(folder, name)).catch(() => {}));
  if (!bytes) throw refusal(404, "there is no such picture");
  const headers = {
    "content-type": `image/${kind}`,
    "cache-control": "private, max-age=31536000, immutable",
  };
  response.writeHead(200, { ...headers, "x-content-type-options": "nosniff" }).end(bytes);
}

function refusal(status, message) {
  return Object.assign(new Error(message), { status });
}
