import { setImmediate, setTimeout as sleep } from "node:timers/promises";

/** A group waits this long after the last, and longer after a large one, so that more documents share each flush. */
const INTERVAL_MS = { least: 8, perItem: 0.5, most: 24 };

/** Hands work to `run` in groups, one group at a time. What comes meanwhile makes up the next. */
export class Grouper<Item, Result = void> {
  readonly #run: (items: Item[]) => Promise<Result>;
  #next: { items: Item[]; done: Promise<Result> } | undefined;
  #last: Promise<unknown> = Promise.resolve();
  #notBefore = 0;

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
    const wait = this.#notBefore - performance.now();
    await (wait > 0 ? sleep(wait) : setImmediate());
    this.#next = undefined;
    try {
      return await this.#run(items);
    } finally {
      const { least, perItem, most } = INTERVAL_MS;
      this.#notBefore = performance.now() + Math.min(most, least + perItem * (items.length - 1));
    }
  }
}
