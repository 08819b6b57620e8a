// Repeating on the stored history what a tab did to its own. Each counts its own serials, but versions' ids are shared.

import type { Document } from "../api.js";

/** A pin that an earlier release left in localStorage has no id. */
export type Pin = { serial: number; label: string; id?: string };

export function listPins({ history }: Document): Pin[] {
  const pins = history.versions().filter(({ label }) => label !== undefined);
  const ids = pins.length > 0 ? history.versionIds() : undefined;
  return pins.map(({ serial, label }) => ({ serial, label: label!, id: ids?.get(serial) }));
}

export function repeatAmendments(
  own: Document,
  stored: Document,
  { storedPins, hasDropped }: { storedPins: Pin[]; hasDropped: boolean },
  droppedUpTo: number,
): void {
  const [pins, ids] = [listPins(own), stored.history.versionIds()];
  // Edits of two tabs that crossed are stored in another order, so there may be only a near version.
  const find = ({ serial, id }: Pin, among: number[]) => {
    const same = among.filter((other) => ids.get(other) === id);
    return (same.length > 0 ? same : among).sort((a, b) => Math.abs(a - serial) - Math.abs(b - serial))[0];
  };
  for (const pin of without(storedPins, pins)) {
    const named = listPins(stored).flatMap(({ serial, label }) => (label === pin.label ? serial : []));
    if (named.length > 0) stored.history.unpin(find(pin, named)!);
  }
  for (const pin of without(pins, storedPins)) stored.history.pin(pin.label, find(pin, [...ids.keys()]));
  if (!hasDropped) return;

  // This tab lacks what others have named, or have made since, but did not drop it.
  const [kept, landmarks] = [new Set(own.history.versionIds().values()), stored.history.landmarks()];
  const named = new Set(landmarks.flatMap(({ serial, label }) => (label === undefined ? [] : serial)));
  const since = [...stored.history.versions(), ...landmarks, ...stored.recentChanges()].filter(
    ({ time }) => time > droppedUpTo,
  );
  const end = since.reduce((first, { serial }) => Math.min(first, serial), stored.serial);
  const dropped = [...stored.history.versionIds()].filter(
    ([serial, id]) => serial < end && !kept.has(id) && !named.has(serial),
  );
  stored.history.forgetEach(dropped.map(([serial]) => serial));
}

function without(pins: Pin[], others: Pin[]): Pin[] {
  return pins.filter(
    (pin) => !others.some(({ serial, label }) => serial === pin.serial && label === pin.label),
  );
}
