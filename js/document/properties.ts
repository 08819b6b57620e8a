// Properties on their way into the core, and out of it.

import { attributeEntries } from "../values/json.js";
import type { Properties } from "../values/types.js";

/** @internal Keys alternating with the JSON of their values. */
export function propertyEntries(properties: unknown): string[] {
  return attributeEntries(properties, { all: "properties", one: "property" });
}

/** @internal Frozen throughout, so that all readers can share one object. */
export function readProperties(json: string): Properties {
  return JSON.parse(json, (_, value: unknown) => Object.freeze(value)) as Properties;
}
