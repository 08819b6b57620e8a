// A page in the back/forward cache runs no code, so it cannot finish a transaction that it has begun. In WebKit,
// that transaction then holds up every other page that opens the database, for as long as the page is cached.

/** Aborted from the moment that the page goes into the cache until it is back. */
let visit = new AbortController();
let returned = Promise.resolve();

globalThis.addEventListener?.("pagehide", ({ persisted }) => {
  if (!persisted) return;
  returned = new Promise((resolve) => {
    const onReturn = () => {
      visit = new AbortController();
      resolve();
    };
    globalThis.addEventListener("pageshow", onReturn, { once: true });
  });
  visit.abort();
});

/** `work` must give up what it holds when its signal is aborted. It is then run again once the page is back. */
export async function runAgainIfCached<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  for (;;) {
    const { signal } = visit;
    try {
      return await work(signal);
    } catch (error) {
      if (!signal.aborted) throw error;
      await returned;
    }
  }
}
