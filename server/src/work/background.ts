// Running jobs on another thread, one at a time, so that a large document does not stall the others.

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { VarveError } from "varve";
import { Refusal } from "../refusal.js";
import type { JobArguments, JobName, JobResult, Source } from "./jobs.js";

export type Order<Name extends JobName = JobName> = { source: Source; name: Name; args: JobArguments<Name> };
export type Answer = { result?: unknown; error?: { code: string; message: string } };

const JOB_TIMEOUT_MS = 60_000;
/** A wasm memory never shrinks, so an idle thread is ended to give it back. */
const IDLE_MS = 10_000;

export class Background {
  #worker: Worker | undefined;
  #last: Promise<unknown> = Promise.resolve();
  #idleTimer: NodeJS.Timeout | undefined;

  run<Name extends JobName>(source: Source, name: Name, args: JobArguments<Name>): Promise<JobResult<Name>> {
    const result = this.#last.then(() => this.#carryOut({ source, name, args }));
    this.#last = result.catch(() => {});
    return result as Promise<JobResult<Name>>;
  }

  /** Ends the thread. A later job starts another. */
  async stop(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    clearTimeout(this.#idleTimer);
    await worker?.terminate();
  }

  async #carryOut<Name extends JobName>(order: Order<Name>): Promise<unknown> {
    clearTimeout(this.#idleTimer);
    // The host's own flags, such as --input-type, may be none that a thread takes.
    const worker = (this.#worker ??= new Worker(new URL("./worker.js", import.meta.url), { execArgv: [] }));
    const signal = AbortSignal.timeout(JOB_TIMEOUT_MS);
    let answer: Answer;
    try {
      worker.postMessage(order);
      [answer] = (await once(worker, "message", { signal })) as [Answer];
    } catch (error) {
      await this.stop();
      if (!signal.aborted) throw error;
      throw new Refusal("TIMED_OUT", `the work on this document took over ${JOB_TIMEOUT_MS / 1000} seconds`);
    }
    this.#idleTimer = setTimeout(() => void this.stop(), IDLE_MS).unref();
    if (answer.error) throw new VarveError(answer.error.code, answer.error.message);
    return answer.result;
  }
}
