// A block or an embed as the core stores it: a record whose fields are each set by themselves.
//
// The keys are "type", "parents", "continues", and a dot before the name of each attribute. Null unsets one.

import { MAX_PARENTS } from "../../blocks/limits.js";
import { PLAIN_TYPE } from "../../blocks/shapes.js";
import { checkFlag, checkOptionalString, checkString, invalid, isRecord } from "../../values/arguments.js";
import type { BlockFields, BlockParent, BlockParentInput } from "../../values/blocks.js";
import { VarveError } from "../../values/errors.js";
import { attributeEntries, canonicalJson, checkAttributes } from "../../values/json.js";
import type { Attributes } from "../../values/types.js";

export const ATTRIBUTE_PREFIX = ".";

/** Keys alternating with the JSON of their values, for the fields that are given. */
export function blockEntries(
  { type, attributes, continues }: BlockFields,
  parents?: readonly BlockParent[],
): string[] {
  const entries = prefixedEntries(attributes ?? {});
  if (type !== undefined) entries.push("type", type === PLAIN_TYPE ? "null" : typeJson(type));
  if (continues !== undefined)
    entries.push("continues", checkFlag("continues", continues, false) ? "true" : "null");
  if (parents)
    entries.push("parents", parents.length > 0 ? canonicalJson("a line's parents", parents) : "null");
  return entries;
}

export function embedEntries(type: unknown, attributes: unknown): string[] {
  return ["type", typeJson(type), ...prefixedEntries(attributes)];
}

export function prefixedEntries(attributes: unknown): string[] {
  return sortedEntries(attributes).map((entry, index) =>
    index % 2 === 0 ? ATTRIBUTE_PREFIX + entry : entry,
  );
}

/** In order of key, so that equal content is written alike. */
export function sortedEntries(attributes: unknown): string[] {
  const entries = Object.entries(checkAttributes(attributes));
  return attributeEntries(Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1))));
}

export function checkFields<Fields extends BlockFields>(name: string, fields: Fields): Fields {
  if (!isRecord(fields)) throw invalid(name, "an object", fields);
  const { parents = [] } = fields;
  if (!Array.isArray(parents)) throw invalid("parents", "an array", parents);
  if (parents.length > MAX_PARENTS) {
    throw new VarveError(
      "LIMIT_EXCEEDED",
      `a line has ${parents.length} parents, over the limit of ${MAX_PARENTS}`,
    );
  }
  for (const parent of parents as BlockParentInput[]) {
    if (!isRecord(parent)) throw invalid("a parent", "an object with a type", parent);
    typeJson(parent.type);
    checkOptionalString("a parent's id", parent.id);
    checkAttributes(parent.attributes ?? {});
  }
  return fields;
}

export function withoutNulls(attributes: Attributes = {}): Attributes {
  return Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== null));
}

function typeJson(type: unknown): string {
  if (checkString("type", type) === "") throw invalid("type", "a name", type);
  return canonicalJson("type", type);
}
