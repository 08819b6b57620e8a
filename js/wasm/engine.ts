// The one wasm instance, which `varve` and `varve/slim` share.

import * as core from "../../pkg/varve.js";
import { VarveError } from "../values/errors.js";

const ADVICE: [symptom: RegExp, advice: string][] = [
  [/Content.Security.Policy|CSP/i, "add 'wasm-unsafe-eval' to script-src in the Content Security Policy"],
  [
    /disallowed by embedder/i,
    'this runtime compiles no wasm from bytes, so import the module "varve/varve.wasm" and pass it to ' +
      "`init` of \"varve/slim\"; in a browser, add 'wasm-unsafe-eval' to script-src instead",
  ],
];

let loading: Promise<void> | undefined;
let memory: WebAssembly.Memory | undefined;
let inlinedBytes: (() => Uint8Array<ArrayBuffer>) | undefined;

/** @internal The core's exports. The inlined wasm is compiled on first use, so importing costs nothing. */
export function engine(): typeof core {
  if (memory) return core;
  if (!inlinedBytes) {
    throw new VarveError(
      "NOT_INITIALIZED",
      'call `await init()` before using "varve/slim", or import "varve"',
    );
  }
  try {
    start(new WebAssembly.Module(inlinedBytes()));
  } catch (cause) {
    throw unavailable(cause);
  }
  return core;
}

/** @internal */
export function provideInlinedWasm(bytes: () => Uint8Array<ArrayBuffer>): void {
  inlinedBytes = bytes;
}

/** @internal Starts the wasm that `compile` gives, unless that has been done or is under way. */
export function load(compile: () => Promise<WebAssembly.Module>): Promise<void> {
  if (memory) return Promise.resolve();
  return (loading ??= compile()
    .then(start)
    .catch((cause: unknown) => {
      loading = undefined;
      throw unavailable(cause);
    }));
}

/** @internal Whether `varve` was imported, or the `init` of `varve/slim` called. It waits for that to end. */
export async function hasWasm(): Promise<boolean> {
  await loading;
  return memory !== undefined || inlinedBytes !== undefined;
}

function start(module: WebAssembly.Module): void {
  if (memory) return;
  const instance = core.initSync({ module });
  core.attachHost({ createError: (code, message) => new VarveError(code, message) });
  memory = instance.memory;
}

function unavailable(cause: unknown): VarveError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  const advice = ADVICE.find(([symptom]) => symptom.test(reason))?.[1] ?? reason;
  return new VarveError("WASM_UNAVAILABLE", `Varve's WebAssembly could not start: ${advice}`, { cause });
}

/** The bytes of wasm memory in use by all documents together. It is reused, but never shrinks. */
export function wasmMemoryBytes(): number {
  return memory?.buffer.byteLength ?? 0;
}

/** @internal The wasm's memory. A view of it is emptied when it grows. */
export function memoryBuffer(): ArrayBuffer {
  return (memory as WebAssembly.Memory).buffer;
}
