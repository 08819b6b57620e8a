import { setImmediate, setTimeout as sleep } from "node:timers/promises";

/** Under load, a group waits this long after the last, so that more documents share its flush to disk. */
const INTERVAL_MS = 8;

/** Hands work to `run` in groups, one group at a time. What comes meanwhile makes up the next. */
export class Grouper<Item, Result = void> {
  readonly #run: (items: Item[]) => Promise<Result>;
  #next: { items: Item[]; done: Promise<Result> } | undefined;
  #last: Promise<unknown> = Promise.resolve();
  #lastEnd = -Infinity;

  constructor(run: (items: Item[]) => Promise<Result>) {
    this.#run = run;
  }

  /** Settles as the item's group does. */
  add(item: Item): Promise<Result> {
    if (!this.#next) {
      const items: Item[] = [];
      this.#next = { items, done: this.#last.then(() => this.#runWhenDue(items)) };
      this.#last = this.#next.done.catch(() => {});
    }
    this.#next.items.push(item);
    return this.#next.done;
  }

  /** Resolves once every group so far has ended. */
  async drain(): Promise<void> {
    await this.#last;
  }

  async #runWhenDue(items: Item[]): Promise<Result> {
    const wait = this.#lastEnd + INTERVAL_MS - performance.now();
    await (wait > 0 ? sleep(wait) : setImmediate());
    this.#next = undefined;
    try {
      return await this.#run(items);
    } finally {
      this.#lastEnd = performance.now();
    }
  }
}
