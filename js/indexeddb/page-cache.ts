// A page in the back/forward cache runs no code, so it cannot finish a transaction that it has begun. In WebKit,
// that transaction then holds up every other page that opens the database, for as long as the page is cached.

export class PageCache {
  #entering = new AbortController();
  #returned = Promise.resolve();

  /** Listens to the page until `signal` is aborted. */
  constructor(signal: AbortSignal) {
    globalThis.addEventListener?.("pagehide", ({ persisted }) => persisted && this.#enter(), { signal });
  }

  /** `work` must give up what it holds when its signal is aborted. It is then run again once the page is back. */
  async runAgainIfCutOff<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    for (;;) {
      const { signal } = this.#entering;
      try {
        return await work(signal);
      } catch (error) {
        if (!signal.aborted) throw error;
        await this.#returned;
      }
    }
  }

  #enter(): void {
    this.#returned = new Promise((resolve) => {
      const onReturn = () => {
        this.#entering = new AbortController();
        resolve();
      };
      globalThis.addEventListener("pageshow", onReturn, { once: true });
    });
    this.#entering.abort();
  }
}
