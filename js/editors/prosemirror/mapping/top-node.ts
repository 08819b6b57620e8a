// The top node's attributes, which are the document's properties of the same names.

import type { Attrs, NodeType } from "prosemirror-model";
import type { Transform } from "prosemirror-transform";
import type { Properties } from "../../../api.js";
import { sameJson } from "../../../blocks/same-json.js";
import { NULLS, readAttributes } from "./attributes.js";

/** The properties that a top node of this type speaks for. */
export function propertyKeys({ spec }: NodeType): string[] {
  const names = Object.keys(spec.attrs ?? {});
  return names.length > 0 ? [...names, NULLS] : [];
}

/** Null gives the defaults. */
export function topAttributes(type: NodeType, properties: Properties): Attrs | null {
  return readAttributes(type, properties) ?? null;
}

export function showProperties(tr: Transform, properties: Properties): void {
  const top = tr.doc;
  for (const [name, value] of Object.entries(topAttributes(top.type, properties) ?? {}))
    if (!sameJson(value, top.attrs[name])) tr.setDocAttribute(name, value);
}
