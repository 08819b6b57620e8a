// `varve/slim`: the API without its wasm, which `init` loads.

import { load } from "./wasm/engine.js";

export * from "./api.js";

/** Where the wasm is, or the wasm itself. */
export type WasmSource = string | URL | Response | ArrayBuffer | Uint8Array | WebAssembly.Module;

/**
 * Loads the wasm: by default `varve/varve.wasm`, from beside this module. Any number of calls make one
 * instance, and one that failed can be tried again.
 *
 * @throws WASM_UNAVAILABLE if it cannot be fetched or compiled.
 * @example
 * import wasm from "varve/varve.wasm"; // on Cloudflare Workers, which compile it ahead of time
 * await init(wasm);
 */
export function init(source?: WasmSource): Promise<void> {
  return load(() => compile(source));
}

async function compile(source: WasmSource = defaultUrl()): Promise<WebAssembly.Module> {
  if (source instanceof WebAssembly.Module) return source;
  if (typeof source === "string" || source instanceof URL) return compile(await download(source));
  if (!(source instanceof Response)) return WebAssembly.compile(source as BufferSource);
  if (!source.ok) throw new Error(`${source.url} answered with status ${source.status}`);
  return WebAssembly.compile(await source.arrayBuffer());
}

function defaultUrl(): URL {
  return new URL("../../varve.wasm", import.meta.url);
}

type NodeProcess = { getBuiltinModule?(name: "node:fs"): { readFileSync(path: string | URL): Uint8Array } };

/** Node's `fetch` reads no files. Its `fs` is reached without an import, which bundlers would follow. */
async function download(url: string | URL): Promise<Response | Uint8Array> {
  const fs = (globalThis as { process?: NodeProcess }).process?.getBuiltinModule?.("node:fs");
  if (!fs || /^(https?|data|blob):/.test(String(url))) return fetch(url);
  return fs.readFileSync(String(url).startsWith("file:") ? new URL(url) : url);
}
