// The one wasm instance, which `varve` and `varve/slim` share.

import * as core from "../../pkg/varve.js";
import { VarveError } from "../values/errors.js";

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

/** @internal */
export function isStarted(): boolean {
  return memory !== undefined;
}

/** @internal */
export function start(module: WebAssembly.Module): void {
  if (memory) return;
  const instance = core.initSync({ module });
  core.attachHost({ createError: (code, message) => new VarveError(code, message) });
  memory = instance.memory;
}

/** @internal */
export function unavailable(cause: unknown): VarveError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  const isBlocked = /Content.Security.Policy|CSP|disallowed/i.test(reason);
  const advice = isBlocked ? "add 'wasm-unsafe-eval' to script-src in the Content Security Policy" : reason;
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
