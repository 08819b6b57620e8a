// A change in words, for those who cannot see the colours, to name the authors, and to say what formatting changed.

import { EMBED } from "../blocks/delta.js";
import { inColorOf } from "../panels/context.js";
import { create, excerpt } from "../panels/dom.js";
import { differing, formattingChanges, nameOfEmbed, shown } from "../panels/formatting.js";
import type { Change, PlacedDifference } from "./comparison.js";
import { type Context, versionOf } from "./context.js";

/** How much of a change is put into words. */
const MOST_DESCRIBED = { sentences: 4, units: 80 };

/** A sentence that lacks only who did it, and to which text. */
type Phrase = (author: string, text: string) => string;

export function describe(context: Context, { differences, embeds }: Change): HTMLElement[] {
  // Neighbours of which the same is said share a sentence.
  const said = new Map<string, { phrase: Phrase; author: string; text: string }>();
  const unnamed = embeds.map((embed) => nameOfEmbed(context.strings, embed)).reverse();
  for (const difference of differences) {
    const { author } = difference;
    const text = difference.text.replaceAll(EMBED, (unit) => unnamed.pop() ?? unit);
    for (const phrase of phrasesFor(context, difference)) {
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

function phrasesFor(
  context: Context,
  { kind, moved, restored, from = {}, to = {} }: PlacedDifference,
): Phrase[] {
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
    ...formattingChanges(strings, from, to).map(
      ([key, ...values]): Phrase =>
        (...said) =>
          (strings[key] as (...all: string[]) => string)(...said, ...values),
    ),
  ];
  return phrases.length > 0 ? phrases : [(author, text) => strings.formatted(text, author)];
}
