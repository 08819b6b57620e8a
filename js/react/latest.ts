import { useInsertionEffect, useRef } from "./react.js";

/** A value as of the last render, for effects that must not run again when it changes. */
export function useLatest<T>(value: T): { readonly current: T } {
  const latest = useRef(value);
  // These run before all other effects.
  useInsertionEffect(() => void (latest.current = value));
  return latest;
}
