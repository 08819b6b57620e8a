// Repeating on the stored history what a tab did to its own. Each numbers its versions by itself, so they are
// matched by their text.

import { type Document, VarveError } from "../api.js";

export type Pin = { serial: number; label: string };

export function listPins({ history }: Document): Pin[] {
  return history.versions().flatMap(({ serial, label }) => (label === undefined ? [] : { serial, label }));
}

export function transferAmendments(
  own: Document,
  stored: Document,
  { storedPins, hasDropped }: { storedPins: Pin[]; hasDropped: boolean },
  droppedUpTo: number,
): void {
  const pins = listPins(own);
  for (const { serial, label } of without(storedPins, pins)) {
    const named = listPins(stored).filter((pin) => pin.label === label);
    const [nearest] = nearestFirst(
      named.map((pin) => pin.serial),
      serial,
    );
    if (nearest !== undefined) stored.history.unpin(nearest);
  }
  for (const { serial, label } of without(pins, storedPins)) {
    const text = own.history.textAt(serial);
    const candidates = nearestFirst(readableSerials(stored), serial);
    const same = candidates.find((candidate) => stored.history.textAt(candidate) === text);
    // Edits of two tabs that crossed are stored in another order, so there may be only a near version.
    stored.history.pin(label, same ?? candidates[0]);
  }
  if (!hasDropped) return;
  const kept = new Set(readableSerials(own).map((serial) => fingerprint(own.history.textAt(serial))));
  // This tab lacks what others have made since, but did not drop it.
  const since = listVersions(stored).filter(({ time }) => time > droppedUpTo);
  // Forgetting one version ends the window before it, so the list is read anew each time.
  for (let below = since.reduce((first, { serial }) => Math.min(first, serial), stored.serial); ;) {
    const gone = readableSerials(stored).findLast(
      (serial) => serial < below && !kept.has(fingerprint(stored.history.textAt(serial))),
    );
    if (gone === undefined) return;
    stored.history.forget({ serial: (below = gone) });
  }
}

function without(pins: Pin[], others: Pin[]): Pin[] {
  return pins.filter(
    (pin) => !others.some(({ serial, label }) => serial === pin.serial && label === pin.label),
  );
}

function nearestFirst(serials: number[], target: number): number[] {
  return serials.sort((a, b) => Math.abs(a - target) - Math.abs(b - target));
}

function listVersions(doc: Document): { serial: number; time: number }[] {
  return [...doc.history.versions(), ...doc.history.landmarks(), ...doc.recentChanges()];
}

/** Ascending. */
function readableSerials(doc: Document): number[] {
  const listed = listVersions(doc);
  const unlisted = [0, doc.serial - doc.recentChanges().length].filter((serial) => isReadable(doc, serial));
  return [...new Set([...unlisted, ...listed.map(({ serial }) => serial)])].sort((a, b) => a - b);
}

function isReadable({ history }: Document, serial: number): boolean {
  try {
    history.textAt(serial);
    return true;
  } catch (error) {
    if (error instanceof VarveError && !error.isFatal) return false;
    throw error;
  }
}

/** Hundreds of versions of a long text are too much to hold at once. */
function fingerprint(text: string): string {
  let hash = 0;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x0100_0193);
  return `${text.length} ${hash}`;
}
