// Marks, to and from a document's keys and values.
//
// A mark is `true`, or an object of its attributes. A link is its address, as in the other bindings, with any
// other attributes under a second key. A mark that can overlap its own kind has a key for each set of attributes.

import { Mark, type MarkType, type NodeType, type Schema } from "prosemirror-model";
import type { Attributes, Expand } from "../../../api.js";
import { isRecord } from "../../../values/arguments.js";
import { ownAttributes, readAttributes } from "./attributes.js";
import { markTypeFor, nameOf } from "./names.js";

const LINK_EXTRAS = "link:attributes";

export function storedMark(mark: Mark): Attributes {
  const attributes = ownAttributes(mark);
  if (isLink(mark.type)) {
    const { href, ...extras } = attributes;
    return { link: href ?? "", ...(Object.keys(extras).length > 0 && { [LINK_EXTRAS]: extras }) };
  }
  const name = nameOf(mark.type);
  if (Object.keys(attributes).length === 0) return { [name]: true };
  return {
    [mark.type.excludes(mark.type) ? name : `${name}:${hash(JSON.stringify(attributes))}`]: attributes,
  };
}

export function markTypeOfKey(schema: Schema, key: string): MarkType | undefined {
  return markTypeFor(schema, key) ?? markTypeFor(schema, key.slice(0, Math.max(0, key.lastIndexOf(":"))));
}

/** The mark that one of a text's keys belongs to, if the schema can show it. */
export function readMark(schema: Schema, key: string, stored: Attributes): Mark | undefined {
  const type = markTypeOfKey(schema, key);
  if (!type) return undefined;
  const value = stored[isLink(type) ? LINK_EXTRAS : key];
  if (isLink(type) ? typeof stored.link !== "string" : !value) return undefined;
  const attributes = { ...(isRecord(value) && value), ...(isLink(type) && { href: stored.link }) };
  const attrs = readAttributes(type, attributes as Attributes);
  return attrs && type.create(attrs);
}

/** The marks that text with these keys shows in `parent`. Of two that exclude each other, all choose the same. */
export function readMarks(parent: NodeType, stored: Attributes | undefined): readonly Mark[] {
  let marks = Mark.none;
  if (!stored) return marks;
  for (const key of Object.keys(stored).sort()) {
    const mark = readMark(parent.schema, key, stored);
    if (mark && parent.allowsMarkType(mark.type)) marks = mark.addToSet(marks);
  }
  return marks;
}

export function expandOf(type: MarkType): Expand {
  return type.spec.inclusive === false || isLink(type) ? "none" : "after";
}

function isLink(type: MarkType): boolean {
  return type.name === "link" && type.spec.attrs?.href !== undefined;
}

/** FNV-1a. */
export function hash(text: string): number {
  let bits = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    bits = Math.imul(bits ^ text.charCodeAt(index), 0x01000193);
  return bits >>> 0;
}
