// What differs between two looks of some text, as the sentences that a panel should say of it.

import type { Attributes, BlockParent, Embed, Json, Look } from "../api.js";
import { textOf } from "../blocks/attributes.js";
import { sameJson } from "../blocks/same-json.js";
import { ITEM_TYPES, PLAIN_TYPE } from "../blocks/shapes.js";
import { excerpt } from "./dom.js";
import type { CommonStrings } from "./strings.js";

/** The key of a string that both panels have, and what that takes after the text. */
export type FormattingChange =
  | ["ticked" | "unticked" | "indented" | "outdented"]
  | ["marked" | "unmarked" | "linked" | "unlinked", string]
  | ["relinked" | "changedBlock", string, string]
  | ["changedValue", string, string, string];

type BlockLook = NonNullable<Look["block"]>;

const SHOWN_UNITS = 80;
/** The containers that only hold a list or a table together, and do not say what a line is. */
const FRAMES = new Set(["listItem", "taskItem", "tableRow", "table"]);

export function formattingChanges(strings: CommonStrings, from: Look, to: Look): FormattingChange[] {
  return [
    ...differing(from.attributes, to.attributes).map(forMark),
    ...(from.block && to.block ? forBlock(strings, from.block, to.block) : []),
    ...differing(from.embed?.attributes, to.embed?.attributes).map(forValue),
  ];
}

export function nameOfEmbed(strings: CommonStrings, { type, attributes }: Embed): string {
  if (type !== "image") return `[${textOf(attributes.label ?? attributes.title) || type}]`;
  const address = textOf(attributes.src);
  const file = address.startsWith("data:") ? "" : address.replace(/[?#].*/s, "").replace(/.*\//s, "");
  return strings.picture(textOf(attributes.alt) || textOf(attributes.title) || file);
}

function forMark([key, from, to]: ValueChange): FormattingChange {
  if (from === true || to === true) return [to ? "marked" : "unmarked", key];
  if (key !== "link") return forValue([key, from, to]);
  if (from === undefined) return ["linked", shown(to)];
  return to === undefined ? ["unlinked", shown(from)] : ["relinked", shown(from), shown(to)];
}

function forValue([key, from, to]: ValueChange): FormattingChange {
  return key === "checked" ? [to ? "ticked" : "unticked"] : ["changedValue", key, shown(from), shown(to)];
}

function forBlock(strings: CommonStrings, from: BlockLook, to: BlockLook): FormattingChange[] {
  const changed = ([old, name]: string[]): FormattingChange[] =>
    old === name ? [] : [["changedBlock", old!, name!]];
  const ownNames = [from, to].map(({ type, attributes }) =>
    strings.blockName(type, type === "heading" ? shown(attributes.level) : ""),
  );
  const ofLine = changed(ownNames);
  if (ofLine.length === 0) ofLine.push(...differing(from.attributes, to.attributes).map(forValue));

  const [before, after] = [from, to].map(({ parents }) =>
    parents.filter(({ type }) => !FRAMES.has(type)),
  ) as [BlockParent[], BlockParent[]];
  const isInList = [before, after].every((path) => path.some(({ type }) => ITEM_TYPES.has(type)));
  const outerNames = [before, after].map((path) => strings.blockName(path.at(-1)?.type ?? PLAIN_TYPE, ""));
  if (before.length !== after.length && (isInList || outerNames[0] === outerNames[1]))
    return [...ofLine, [after.length > before.length ? "indented" : "outdented"]];
  if (outerNames[0] !== outerNames[1]) return [...ofLine, ...changed(outerNames)];
  // A tick is the item's own line's, and not that of the items under it.
  const [old, parent] = [from, to].map(({ parents }) => parents.at(-1)?.attributes);
  return [...ofLine, ...differing(old, parent).map(forValue)];
}

type ValueChange = [key: string, from?: Json, to?: Json];

/** Each key whose value differs, with both values. */
export function differing(from: Attributes = {}, to: Attributes = {}): ValueChange[] {
  const keys = new Set([...Object.keys(from), ...Object.keys(to)]);
  const own = (values: Attributes, key: string) => (Object.hasOwn(values, key) ? values[key] : undefined);
  const pairs = [...keys].map((key): ValueChange => [key, own(from, key), own(to, key)]);
  return pairs.filter(([, old, value]) => !sameJson(old, value));
}

export function shown(value: Json | undefined): string {
  return excerpt(typeof value === "string" ? value : (JSON.stringify(value ?? undefined) ?? ""), SHOWN_UNITS);
}
