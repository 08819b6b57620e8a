// The properties that travel with a whole document's lines.

import type { BlockInput, Blocks } from "../values/blocks.js";
import type { Attributes, Properties } from "../values/types.js";
import { sameJson } from "./same-json.js";

/** For properties whose source can hold only some keys, those keys. */
const scopes = new WeakMap<Properties, string[]>();

/** They are not enumerable, so the array still equals one of the same lines. `keys` are all that they could have. */
export function withProperties<Line extends BlockInput>(
  lines: Line[],
  properties: Properties | undefined,
  keys?: string[],
): Blocks<Line> {
  if (properties && keys) scopes.set(properties, keys);
  return properties
    ? Object.defineProperty(lines, "properties", { value: properties, writable: true, configurable: true })
    : lines;
}

export function propertiesOf(lines: unknown): Properties | undefined {
  return Array.isArray(lines) ? (lines as Blocks).properties : undefined;
}

/** What makes a document's properties those that came with some lines. Keys that their source cannot hold stay. */
export function updateOfProperties(present: Properties, wanted: Properties): Attributes {
  const [changes, keys] = [Object.entries(changedValues(present, wanted)), scopes.get(wanted)];
  return Object.fromEntries(keys ? changes.filter(([key]) => keys.includes(key)) : changes);
}

/** What turns `before` into `after`, with null for each key that goes. */
export function changedValues(before: Properties, after: Properties): Attributes {
  const own = (values: Properties, key: string) => (Object.hasOwn(values, key) ? values[key]! : null);
  const keys = Object.keys({ ...before, ...after }).filter(
    (key) => !sameJson(own(before, key), own(after, key)),
  );
  return Object.fromEntries(keys.map((key) => [key, own(after, key)]));
}
