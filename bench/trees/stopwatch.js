// Runs in the browser. A binding and its editor call each other, so the clock changes hands at each such call.

let isCounting = false;
let since = 0;
let total = 0;

/** The binding's and the engine's milliseconds since the last call. */
export function takeTime() {
  const time = total;
  total = 0;
  return time;
}

function handOver(counts) {
  if (counts === isCounting) return;
  const now = performance.now();
  if (isCounting) total += now - since;
  [isCounting, since] = [counts, now];
}

function wrap(callback, counts) {
  return function (...args) {
    const before = isCounting;
    handOver(counts);
    try {
      return callback.apply(this, args);
    } finally {
      handOver(before);
    }
  };
}

export const counted = (callback) => wrap(callback, true);

/** Counts the time in these methods, where the object has them. */
export function count(object, ...names) {
  for (const name of names) if (object?.[name]) object[name] = counted(object[name]);
  return object;
}

/** Leaves out the time in these methods, whoever calls them. */
export function leaveOut(object, ...names) {
  for (const name of names) object[name] = wrap(object[name], false);
}

// What a binding puts off is its time too.
for (const name of ["setTimeout", "queueMicrotask", "requestAnimationFrame"]) {
  const schedule = window[name];
  window[name] = (callback, ...rest) => schedule(isCounting ? counted(callback) : callback, ...rest);
}
