// When the panel reads the history again.

import type { Document } from "../api.js";
import type { Connection } from "../client/types.js";
import { startOfDay } from "../panels/dates.js";

/** Reading a history costs far more than a keystroke, so it waits for a pause in the typing. */
const PAUSE_MS = 600;
/** With many writers there may be no pause. */
const LONGEST_WAIT_MS = 10_000;

/**
 * Calls `refresh` when `element` first shows, and after anything that outdates it. While it is hidden, nothing is
 * read or fetched. Returns a function that stops it.
 */
export function watch(
  element: Element,
  doc: Document,
  connection: Connection | undefined,
  refresh: () => Promise<void>,
): () => void {
  const timers: Partial<Record<"pause" | "longest" | "midnight", ReturnType<typeof setTimeout>>> = {};
  let isStale = true;
  /** The last refresh. Edits wait for it, or on a slow link none would ever finish. */
  let running: Promise<void> | undefined;
  const clearTimers = () => {
    for (const timer of Object.values(timers)) clearTimeout(timer);
    timers.longest = undefined;
  };
  const refreshIfStale = () => {
    if (!isStale) return;
    clearTimers();
    if (document.hidden || element.getClientRects().length === 0) return;
    isStale = false;
    // "Today" becomes "Yesterday".
    timers.midnight = setTimeout(now, startOfDay(1).getTime() - Date.now());
    running = refresh();
  };
  const now = () => {
    isStale = true;
    refreshIfStale();
  };
  const afterRunning = async () => {
    await running;
    refreshIfStale();
  };
  const soon = () => {
    isStale = true;
    clearTimeout(timers.pause);
    timers.pause = setTimeout(afterRunning, PAUSE_MS);
    timers.longest ??= setTimeout(afterRunning, LONGEST_WAIT_MS);
  };

  let wasOnline = isOnline(connection);
  const onStatus = () => {
    if (isOnline(connection) !== wasOnline) now();
    wasOnline = isOnline(connection);
  };
  const stops = [
    doc.subscribe(soon),
    doc.history.subscribe(soon),
    connection?.on("pins", now),
    connection?.on("status", onStatus),
  ];
  const observer = new ResizeObserver(() => requestAnimationFrame(refreshIfStale));
  observer.observe(element);
  document.addEventListener("visibilitychange", refreshIfStale);
  return () => {
    isStale = false;
    clearTimers();
    for (const stop of stops) stop?.();
    observer.disconnect();
    document.removeEventListener("visibilitychange", refreshIfStale);
  };
}

export function isOnline(connection: Connection | undefined): boolean {
  return connection?.status === "synced" || connection?.status === "syncing";
}
