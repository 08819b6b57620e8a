/** Runs an action soon after it is asked for, but no more often than once an interval. */
export class Throttle {
  intervalMs = 0;
  readonly #action: () => void;
  #lastRun = -Infinity;
  #isPending = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(action: () => void) {
    this.#action = action;
  }

  request(): void {
    if (this.#isPending) return;
    this.#isPending = true;
    const wait = this.#lastRun + this.intervalMs - performance.now();
    if (wait > 0) this.#timer = setTimeout(() => this.#run(), wait);
    else queueMicrotask(() => this.#run());
  }

  cancel(): void {
    clearTimeout(this.#timer);
    this.#isPending = false;
  }

  #run(): void {
    if (!this.#isPending) return;
    this.cancel();
    this.#lastRun = performance.now();
    this.#action();
  }
}
