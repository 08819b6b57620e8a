// A fake `Date.now`, for replaying work at the times when it was done.

/** Runs `body(setTime)` under the fake clock, and puts the real one back. */
export function withFakeClock(body) {
  const realNow = Date.now;
  let now = 0;
  Date.now = () => now;
  try {
    return body((time) => (now = time));
  } finally {
    Date.now = realNow;
  }
}
