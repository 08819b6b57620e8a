import type { CoreDocument } from "../../pkg/varve.js";
import { Backlog } from "./backlog.js";
import { Handle } from "../wasm/handle.js";

/** After this many splices with nothing else between them, more are likely to follow. */
const STREAK_TO_QUEUE = 32;

/** @internal A document's core. Splices may queue in front of it, and any other use makes them first. */
export class DocumentHandle extends Handle<CoreDocument> {
  #backlog: Backlog | undefined;
  #streak = 0;

  constructor(core: CoreDocument) {
    super("document", core);
  }

  override get core(): CoreDocument {
    const backlog = this.#backlog;
    this.#backlog = undefined;
    this.#streak = 0;
    backlog?.flush();
    return super.core;
  }

  splice(start: number, end: number, text: string): void {
    if (!this.#backlog?.offer(start, end, text)) this.#spliceNow(start, end, text);
  }

  override free(): void {
    this.#backlog = undefined;
    super.free();
  }

  #spliceNow(start: number, end: number, text: string): void {
    const streak = this.#backlog ? 0 : this.#streak + 1;
    const { core } = this;
    if (text.length > 1) core.splice(start, end, text, Date.now());
    else core.spliceUnit(start, end, text ? text.charCodeAt(0) : undefined, Date.now());
    this.#streak = streak;
    if (streak === STREAK_TO_QUEUE) this.#backlog = Backlog.open(core, start + text.length);
  }
}
