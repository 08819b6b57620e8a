// Reading the clock costs as much as all the rest of a queued splice.

/** Fewer readings than this are never a bulk load, and are all exact. */
const EXACT_READINGS = 4096;
/** This many in one millisecond show that a program is editing, not a person. */
const STILL_READINGS = 128;
const REUSES = 31;

/** @internal The time, for a run of splices. Deep in a fast, synchronous run, one reading serves several. */
export class RunClock {
  readonly epoch = Date.now();
  #elapsed = 0;
  #readings = 0;
  #stillReadings = 0;
  #reuses = 0;
  #isWatching = false;

  /** Milliseconds since `epoch`. */
  elapsed(): number {
    if (this.#reuses > 0) this.#reuses--;
    else this.#read();
    return this.#elapsed;
  }

  #read(): void {
    const elapsed = Date.now() - this.epoch;
    this.#stillReadings = elapsed === this.#elapsed ? this.#stillReadings + 1 : 0;
    this.#elapsed = elapsed;
    if (++this.#readings < EXACT_READINGS || this.#stillReadings < STILL_READINGS) return;
    this.#reuses = REUSES;
    if (this.#isWatching) return;
    this.#isWatching = true;
    // Any amount of time can pass once the run is over. Fake timers leave promises alone.
    void Promise.resolve().then(() => {
      this.#isWatching = false;
      this.#readings = this.#reuses = 0;
    });
  }
}
