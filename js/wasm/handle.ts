import { VarveError } from "../values/errors.js";

/** @internal Owns an object in wasm memory, and turns use after `free` into a clear error. */
export class Handle<Core extends { free(): void }> {
  #core: Core | undefined;
  readonly #what: string;

  constructor(what: string, core: Core) {
    this.#what = what;
    this.#core = core;
  }

  get core(): Core {
    if (this.#core) return this.#core;
    throw new VarveError("FREED", `this ${this.#what} has been freed`);
  }

  get isFreed(): boolean {
    return this.#core === undefined;
  }

  free(): void {
    this.#core?.free();
    this.#core = undefined;
  }
}
