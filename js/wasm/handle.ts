import { VarveError } from "../values/errors.js";
import { runningInstance } from "./engine.js";

/** @internal Owns an object in wasm memory, and turns use after `free` or after a trap into a clear error. */
export class Handle<Core extends { free(): void }> {
  #core: Core | undefined;
  readonly #what: string;
  readonly #instance = runningInstance();

  constructor(what: string, core: Core) {
    this.#what = what;
    this.#core = core;
  }

  get core(): Core {
    if (this.isUsable) return this.#core as Core;
    throw this.failure ?? new VarveError("FREED", `this ${this.#what} has been freed`);
  }

  get isUsable(): boolean {
    return this.#core !== undefined && this.#instance.failure === undefined;
  }

  /** The trap that took the object with it. */
  get failure(): VarveError | undefined {
    return this.#instance.failure;
  }

  free(): void {
    this.#core?.free();
    this.#core = undefined;
  }
}
