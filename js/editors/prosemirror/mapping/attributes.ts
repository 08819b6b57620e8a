// The attributes of nodes and marks, to and from a document's. A peer may have set those to anything.

import type { Attrs, Mark, MarkType, Node, NodeType } from "prosemirror-model";
import type { Attributes, Json } from "../../../api.js";
import { imageAddress, linkAddress } from "../../../blocks/addresses.js";
import { headingLevel, listStart, spanOf } from "../../../blocks/attributes.js";
import { sameJson } from "../../../blocks/same-json.js";
import { attributeNameOf, nameOf } from "./names.js";

/** Attributes that are stored even when they have the schema's default, since other editors look for them. */
const ALWAYS_STORED = new Set(["level", "start", "checked"]);

// What a node has beside its attributes is stored among them, under these names.
export const NULLS = "$null";
const MARKS = "$marks";
const CONTENT = "$content";

/** Editors build tag names and grids from these, so they are held to what makes sense. */
const NUMBERS = new Map<string, (value: Json) => Json>([
  ["heading level", (level) => headingLevel({ level })],
  ["orderedList start", (start) => listStart({ start })],
  ...["tableCell", "tableHeader"].flatMap((cell): [string, (value: Json) => Json][] => [
    [`${cell} colspan`, spanOf],
    [`${cell} rowspan`, spanOf],
    [
      `${cell} colwidth`,
      (widths) => (Array.isArray(widths) && widths.every(Number.isFinite) ? widths : null),
    ],
  ]),
]);

/** Those that differ from the schema's defaults. */
export function ownAttributes({ type, attrs }: Node | Mark): Attributes {
  const attributes: Attributes = {};
  for (const [own, value] of Object.entries(attrs)) {
    const name = attributeNameOf(type, own);
    const isDefault = sameJson(value, type.spec.attrs?.[own]?.default ?? null);
    if (value !== undefined && (!isDefault || (value !== null && ALWAYS_STORED.has(name))))
      attributes[name] = value;
  }
  return attributes;
}

/** All that a line, a container or an embed stores of a node. None of it is null, which means unset there. */
export function storedAttributes(node: Node): Attributes {
  const attributes = ownAttributes(node);
  const nulls = Object.keys(attributes).filter((name) => attributes[name] === null);
  for (const name of nulls) delete attributes[name];
  if (nulls.length > 0) attributes[NULLS] = nulls;
  if (node.isBlock && node.marks.length > 0) attributes[MARKS] = node.marks.map((mark) => mark.toJSON());
  if (node.isInline && node.childCount > 0) attributes[CONTENT] = node.content.toJSON();
  return attributes;
}

/** For `type.create`. What the schema would refuse gets its default. Undefined if an address may not be live. */
export function readAttributes(type: NodeType | MarkType, stored: Attributes): Attrs | undefined {
  const attrs: Record<string, unknown> = {};
  const nulls = stored[NULLS];
  for (const [own, spec] of Object.entries(type.spec.attrs ?? {})) {
    const name = attributeNameOf(type, own);
    let value = Object.hasOwn(stored, name) ? stored[name] : undefined;
    if (Array.isArray(nulls) && nulls.includes(name)) value ??= null;
    const limit = NUMBERS.get(`${nameOf(type)} ${name}`);
    if (value !== undefined && limit) value = limit(value);
    if (value !== undefined && isValid(value, spec.validate)) attrs[own] = value;
    else if ("default" in spec) attrs[own] = spec.default;
    else if (isValid(null, spec.validate)) attrs[own] = null;
    else return undefined;
  }
  return isSafe({ type, attrs }) ? attrs : undefined;
}

/** The node that `storedAttributes` was given, but for a block's content. Undefined if it must not be shown. */
export function readNode(type: NodeType, stored: Attributes): Node | undefined {
  const attrs = readAttributes(type, stored);
  if (!attrs) return undefined;
  if (!stored[MARKS] && !(type.isInline && !type.isLeaf)) return type.create(attrs);
  try {
    const content = type.isInline ? stored[CONTENT] : undefined;
    const node = type.schema.nodeFromJSON({ type: type.name, attrs, marks: stored[MARKS], content });
    if (type.isInline) node.check();
    return isSafeThroughout(node) ? node : undefined;
  } catch {
    return type.isInline ? undefined : type.create(attrs);
  }
}

function isValid(value: Json, validate: string | ((value: Json) => void) | undefined): boolean {
  if (typeof validate === "string")
    return validate.split("|").includes(value === null ? "null" : typeof value);
  try {
    validate?.(value);
    return true;
  } catch {
    return false;
  }
}

/** A node's or a mark's spec may have `allowAddress`, for schemes beyond the usual ones. */
function isSafe({ type, attrs: { href, src } }: { type: NodeType | MarkType; attrs: Attrs }): boolean {
  const allow = type.spec.allowAddress;
  return (
    (!href || linkAddress(href, allow) !== undefined) && (!src || imageAddress(src, allow) !== undefined)
  );
}

function isSafeThroughout(node: Node): boolean {
  let isAllSafe = [node, ...node.marks].every(isSafe);
  node.forEach((child) => (isAllSafe &&= isSafeThroughout(child)));
  return isAllSafe;
}
