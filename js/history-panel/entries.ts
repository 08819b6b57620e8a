// The versions that the panel lists, and how each reads.

import { type DocumentHistory, type Landmark, VarveError, type Version } from "../api.js";
import { authorTag, momentOf } from "../panels/context.js";
import { create } from "../panels/dom.js";
import { type Context, versionOf } from "./context.js";
import type { Row } from "./listbox.js";
import type { HistoryStrings } from "./strings.js";

/** The initial state, serial 0, has no time. */
export type Entry = Version & Partial<Landmark>;

/** Newest first, and never empty. With `all`, the versions of the stacks too. */
export function listEntries(history: DocumentHistory, all: boolean): Entry[] {
  const landmarks = history.landmarks();
  // A landmark's counts are since the landmark before, which would mislead in a longer list.
  const listed: Entry[] = all
    ? [...landmarks.map((landmark) => ({ ...landmark, inserted: 0, deleted: 0 })), ...history.versions()]
    : landmarks;
  const entries = new Map<number, Entry>();
  for (const entry of listed) entries.set(entry.serial, { ...entries.get(entry.serial), ...entry });
  if (!entries.has(0) && (entries.size === 0 || initialText(history))) {
    entries.set(0, { serial: 0, time: 0, authors: [] });
  }
  return [...entries.values()].sort((a, b) => b.serial - a.serial);
}

/** Undefined if it has been forgotten. */
export function initialText(history: DocumentHistory): string | undefined {
  try {
    return history.textAt(0);
  } catch (error) {
    if (error instanceof VarveError && error.code === "VERSION_UNAVAILABLE") return undefined;
    throw error;
  }
}

/** "Yesterday 21:40". */
export function timeOf(context: Context, { serial, time }: Entry): string {
  return serial === 0 ? context.strings.start : momentOf(context, time);
}

/** `next` is the entry after it in time. The present has none. */
export function entryRow(context: Context, entry: Entry, next: Entry | undefined): Row<Entry> {
  const { strings, formats } = context;
  const { serial, time, label, authors, only, restored, offline, decided = [] } = entry;
  const remark = remarkOn(strings, entry, next);
  const notes = [
    restored && strings.restoredFrom(restored.author ?? "", versionOf(context, restored.from)),
    offline && strings.writtenOffline(offline.author ?? "", periodOf(context, offline)),
    ...decided.flatMap(({ author = "", accepted, rejected }) => [
      accepted > 0 && strings.acceptedBy(author, formats.number(accepted)),
      rejected > 0 && strings.rejectedBy(author, formats.number(rejected)),
    ]),
    only === "suggestions" && decided.length === 0 && strings.onlySuggestions,
    only === "properties" && strings.onlyProperties,
    only === "spans" && strings.onlyComments,
  ];
  const title = serial === 0 ? strings.start : formats.time(time);
  const details = [
    ...authors.filter(Boolean).map((author) => authorTag(context, author)),
    ...(remark ? [create("span", { className: "remark" }, remark)] : []),
  ];
  const content = [
    ...(label === undefined ? [] : [create("strong", { dir: "auto" }, label)]),
    create("div", { className: "summary" }, create("span", {}, title), ...counts(context, entry)),
    create("div", { className: "details" }, ...details),
    ...notes.flatMap((note) => (note ? create("div", { className: "details" }, note) : [])),
  ];
  return { item: entry, heading: serial === 0 ? strings.start : formats.day(time), content };
}

function remarkOn(
  strings: HistoryStrings,
  { reason, only }: Entry,
  next: Entry | undefined,
): string | undefined {
  if (!next) return strings.present;
  if (reason === "deletion") return strings.beforeDeletion;
  if (reason !== "restore") return only === "formatting" ? strings.onlyFormatting : undefined;
  return next.restored ? strings.beforeRestore : next.offline ? strings.beforeOffline : strings.beforeMerge;
}

/** "Tuesday 3 March 09:10–09:40". */
function periodOf(context: Context, { from, to }: { from: number; to: number }): string {
  const { strings, formats } = context;
  const [first, last] = [momentOf(context, from), momentOf(context, to)];
  if (first === last) return first;
  return strings.period(first, formats.day(from) === formats.day(to) ? formats.time(to) : last);
}

/** "+312 −40", which a screen reader says in words. */
export function counts(
  { strings, formats }: Context,
  { inserted = 0, deleted = 0 }: Partial<Landmark>,
): HTMLElement[] {
  if (inserted + deleted === 0) return [];
  const [plus, minus] = [formats.number(inserted), formats.number(deleted)];
  const signed = [
    create("span", { className: "plus", hidden: inserted === 0 }, `+${plus} `),
    create("span", { className: "minus", hidden: deleted === 0 }, `−${minus}`),
  ];
  const words = strings.counts(plus, minus);
  return [
    create(
      "span",
      { className: "counts", role: "img", dir: "ltr", ariaLabel: words, title: words },
      ...signed,
    ),
  ];
}
