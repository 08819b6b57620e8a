// Runs in the browser. Adds up the time spent in one library, by timing each callback that it registers, and
// each that those register in turn. What it calls in the browser or in Monaco counts as its own.
// The marks are for a trace, which stamps each with the thread's CPU time.

let depth = 0;
let total = 0;

/** The milliseconds since the last call. */
export function takeTime() {
  const time = total;
  total = 0;
  return time;
}

export function timed(callback) {
  return function (...args) {
    if (depth++ === 0) performance.mark("enter");
    const start = performance.now();
    try {
      return callback.apply(this, args);
    } finally {
      if (--depth === 0) {
        total += performance.now() - start;
        performance.mark("leave");
      }
    }
  };
}

/** Makes the functions passed to `object[name]` timed ones, if the call comes from timed code. */
export function follow(object, name) {
  const inherit = (args) => args.map((arg) => (depth > 0 && typeof arg === "function" ? timed(arg) : arg));
  const value = new Proxy(object[name], {
    apply: (target, self, args) => Reflect.apply(target, self, inherit(args)),
    construct: (target, args) => Reflect.construct(target, inherit(args)),
  });
  Object.defineProperty(object, name, { value, configurable: true, writable: true });
}

const SCHEDULERS = [
  "setTimeout",
  "queueMicrotask",
  "requestAnimationFrame",
  "MutationObserver",
  "ResizeObserver",
];
for (const name of SCHEDULERS) follow(window, name);
follow(EventTarget.prototype, "addEventListener");

const onMessage = Object.getOwnPropertyDescriptor(WebSocket.prototype, "onmessage");
follow(onMessage, "set");
Object.defineProperty(WebSocket.prototype, "onmessage", onMessage);
