// A change in words, for those who cannot see the colours, to name the authors, and to say what formatting changed.

import type { Attributes, BlockParent, Embed, Json, Look } from "../api.js";
import { textOf } from "../blocks/attributes.js";
import { EMBED } from "../blocks/delta.js";
import { PLAIN_TYPE } from "../blocks/shapes.js";
import type { Change, Stretch } from "./comparison.js";
import { type Context, inColorOf, versionOf } from "./context.js";
import { create, excerpt } from "./dom.js";
import type { HistoryStrings } from "./strings.js";

/** How much of a change is put into words. */
const MOST_DESCRIBED = { sentences: 4, units: 80 };
const LISTS = new Set(["bulletList", "orderedList", "taskList"]);
/** The containers that only hold a list or a table together, and do not say what a line is. */
const FRAMES = new Set(["listItem", "taskItem", "tableRow", "table"]);

/** A sentence that lacks only who did it, and to which text. */
type Phrase = (author: string, text: string) => string;

export function describe(context: Context, { stretches, embeds }: Change): HTMLElement[] {
  // Neighbours of which the same is said share a sentence.
  const said = new Map<string, { phrase: Phrase; author: string; text: string }>();
  const unnamed = embeds.map((embed) => nameOfEmbed(context.strings, embed)).reverse();
  for (const stretch of stretches) {
    const { author } = stretch;
    const text = stretch.text.replaceAll(EMBED, (unit) => unnamed.pop() ?? unit);
    for (const phrase of phrasesFor(context, stretch)) {
      const key = phrase(author, "");
      said.set(key, { phrase, author, text: (said.get(key)?.text ?? "") + text });
    }
  }
  // A space that came or went is worth a sentence only if nothing else happened.
  const telling = [...said.values()].filter(({ text }) => /[^ ]/.test(text));
  const sentences = telling.length > 0 ? telling : [...said.values()];
  return sentences.slice(0, MOST_DESCRIBED.sentences).map(({ phrase, author, text }) => {
    const words = excerpt(text, MOST_DESCRIBED.units) || (/[\r\n]/.test(text) ? "¶" : " ");
    return inColorOf(context, author, create("span", { className: "author" }, `${phrase(author, words)} `));
  });
}

export function nameOfEmbed(strings: HistoryStrings, { type, attributes }: Embed): string {
  if (type !== "image") return `[${textOf(attributes.label ?? attributes.title) || type}]`;
  const address = textOf(attributes.src);
  const file = address.startsWith("data:") ? "" : address.replace(/[?#].*/s, "").replace(/.*\//s, "");
  return strings.picture(textOf(attributes.alt) || textOf(attributes.title) || file);
}

function phrasesFor(context: Context, { kind, moved, restored, from = {}, to = {} }: Stretch): Phrase[] {
  const { strings } = context;
  if (kind === "deleted") return [moved ? strings.movedAway : strings.deleted];
  if (kind === "inserted") {
    const time = restored?.from;
    if (time !== undefined)
      return [(author, text) => strings.restoredText(author, text, versionOf(context, time))];
    return [moved ? strings.movedHere : restored ? strings.broughtBack : strings.inserted];
  }
  const phrases = [
    ...differing(from.properties, to.properties).map(
      ([key, old, value]): Phrase =>
        (author) =>
          strings.changedProperty(author, key, shown(old), shown(value)),
    ),
    ...differing(from.attributes, to.attributes).map((values) => forMark(strings, ...values)),
    ...(from.block && to.block ? forBlock(strings, from.block, to.block) : []),
    ...differing(from.embed?.attributes, to.embed?.attributes).map((values) => forValue(strings, ...values)),
  ];
  return phrases.length > 0 ? phrases : [(author, text) => strings.formatted(text, author)];
}

function forMark(strings: HistoryStrings, key: string, from?: Json, to?: Json): Phrase {
  if (from === true || to === true)
    return (...said) => (to ? strings.marked : strings.unmarked)(...said, key);
  if (key !== "link") return forValue(strings, key, from, to);
  if (from === undefined) return (...said) => strings.linked(...said, shown(to));
  if (to === undefined) return (...said) => strings.unlinked(...said, shown(from));
  return (...said) => strings.relinked(...said, shown(from), shown(to));
}

function forValue(strings: HistoryStrings, key: string, from?: Json, to?: Json): Phrase {
  if (key === "checked") return to ? strings.ticked : strings.unticked;
  return (...said) => strings.changedValue(...said, key, shown(from), shown(to));
}

function forBlock(strings: HistoryStrings, from: BlockLook, to: BlockLook): Phrase[] {
  const changed = ([old, name]: string[]): Phrase[] =>
    old === name ? [] : [(...said) => strings.changedBlock(...said, old!, name!)];
  const ownNames = [from, to].map(({ type, attributes }) =>
    strings.blockName(type, type === "heading" ? shown(attributes.level) : ""),
  );
  const ofLine = changed(ownNames);
  if (ofLine.length === 0)
    ofLine.push(...differing(from.attributes, to.attributes).map((values) => forValue(strings, ...values)));

  const [before, after] = [from, to].map(({ parents }) =>
    parents.filter(({ type }) => !FRAMES.has(type)),
  ) as [BlockParent[], BlockParent[]];
  const isInList = [before, after].every((path) => path.some(({ type }) => LISTS.has(type)));
  const outerNames = [before, after].map((path) => strings.blockName(path.at(-1)?.type ?? PLAIN_TYPE, ""));
  if (before.length !== after.length && (isInList || outerNames[0] === outerNames[1]))
    return [...ofLine, after.length > before.length ? strings.indented : strings.outdented];
  if (outerNames[0] !== outerNames[1]) return [...ofLine, ...changed(outerNames)];
  // A tick is the item's own line's, and not that of the items under it.
  const [old, parent] = [from, to].map(({ parents }) => parents.at(-1)?.attributes);
  return [...ofLine, ...differing(old, parent).map((values) => forValue(strings, ...values))];
}

type BlockLook = NonNullable<Look["block"]>;

/** Each key whose value differs, with both values. */
function differing(from: Attributes = {}, to: Attributes = {}): [key: string, from?: Json, to?: Json][] {
  const keys = new Set([...Object.keys(from), ...Object.keys(to)]);
  const own = (values: Attributes, key: string) => (Object.hasOwn(values, key) ? values[key] : undefined);
  const pairs = [...keys].map((key): [string, Json?, Json?] => [key, own(from, key), own(to, key)]);
  return pairs.filter(([, old, value]) => JSON.stringify(old) !== JSON.stringify(value));
}

function shown(value: Json | undefined): string {
  return excerpt(
    typeof value === "string" ? value : (JSON.stringify(value ?? undefined) ?? ""),
    MOST_DESCRIBED.units,
  );
}
