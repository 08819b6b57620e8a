// One running copy of the wasm, and its end.
//
// A panic, a full memory or any other trap leaves Rust's work half done, in a memory that all documents share.
// Nothing in it can be trusted after that, least of all a save. So the copy is never called again.

import { type Core, createGlue } from "../../pkg/varve.js";
import { VarveError } from "../values/errors.js";

/** @internal */
export class Instance {
  readonly #glue = createGlue();
  readonly core: Core = this.#glue;
  /** Undefined once it has stopped, so that the memory can be collected. */
  memory: WebAssembly.Memory | undefined;
  #trap: { cause: unknown } | undefined;
  #failure: VarveError | undefined;

  constructor(module: WebAssembly.Module) {
    const glue = this.#glue;
    const { exports } = new WebAssembly.Instance(module, { "./varve_bg.js": glue });
    this.memory = exports.memory as WebAssembly.Memory;
    glue.__wbg_set_wasm(
      Object.fromEntries(Object.entries(exports).map(([name, value]) => [name, this.#guarded(value)])),
    );
    (exports.__wbindgen_start as () => void)();
    glue.attachHost({
      createError: (code, message) => new VarveError(code, message),
      throwPanic: (message) => {
        throw crashed(message);
      },
      throwOutOfMemory: (neededBytes) => {
        throw outOfMemory(neededBytes, (this.memory as WebAssembly.Memory).buffer.byteLength);
      },
    });
  }

  /** Why it stopped. */
  get failure(): VarveError | undefined {
    return this.#trap && (this.#failure ??= this.#stop(this.#trap.cause));
  }

  /** The core returns its ordinary errors, and the glue throws them later. Whatever is thrown here is a trap. */
  #guarded(value: WebAssembly.ExportValue): WebAssembly.ExportValue {
    if (typeof value !== "function") return value;
    return (...args: unknown[]) => {
      try {
        return value(...args);
      } catch (cause) {
        // Noted before any call. If the stack is full, stopping fails too, and is finished on the next use.
        this.#trap ??= { cause };
        throw this.failure;
      }
    };
  }

  #stop(cause: unknown): VarveError {
    const failure = cause instanceof VarveError ? cause : crashed(String(cause), { cause });
    const refuse = () => {
      throw failure;
    };
    // Freeing must not throw: `finally` blocks and the garbage collector do it.
    const ended = new Proxy({}, { get: (_, name: string) => (name.endsWith("_free") ? () => {} : refuse) });
    this.#glue.__wbg_set_wasm(ended);
    // Old documents hold the glue and the error. A view of the memory, or a stack not yet read, would keep it alive.
    this.#glue.forgetViews();
    for (const error of [failure, cause]) void (error as Error | undefined)?.stack;
    // Growing, even by nothing, empties the views in transfer.ts, which then asks for new ones.
    this.memory?.grow(0);
    this.memory = undefined;
    return failure;
  }
}

const CONSEQUENCE = "Every open document must be opened again. What was stored is unharmed.";

function crashed(reason: string, options?: { cause: unknown }): VarveError {
  return new VarveError("CRASHED", `Varve's core crashed: ${reason}. ${CONSEQUENCE}`, options);
}

function outOfMemory(neededBytes: number, heldBytes: number): VarveError {
  const reason = `it has ${heldBytes} bytes, and could not get ${neededBytes} more`;
  return new VarveError("OUT_OF_MEMORY", `Varve's memory is full: ${reason}. ${CONSEQUENCE}`);
}
