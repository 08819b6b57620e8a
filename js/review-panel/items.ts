// What the panel has a card for.

import type { Document, Suggestion, TextRange, Thread } from "../api.js";

/** A suggestion with the threads that hang on it, or else one thread. */
export type Item = TextRange & {
  key: string;
  suggestion?: Suggestion;
  threads: Thread[];
  isResolved: boolean;
};

/** In the order of the text. */
export function listItems(doc: Document): Item[] {
  const bySuggestion = new Map<string | undefined, Item>();
  for (const suggestion of doc.suggestions()) {
    const { id, start, end } = suggestion;
    bySuggestion.set(id, { key: `suggestion ${id}`, start, end, suggestion, threads: [], isResolved: false });
  }
  const items = [...bySuggestion.values()];
  for (const thread of doc.threads()) {
    const { id, start, end, resolved } = thread;
    const holder = bySuggestion.get(thread.suggestion);
    if (holder) holder.threads.push(thread);
    else items.push({ key: threadKey(id), start, end, threads: [thread], isResolved: resolved });
  }
  return items.sort((a, b) => a.start - b.start || a.end - b.end);
}

export function threadKey(id: string): string {
  return `thread ${id}`;
}

/** The shortest one that holds an offset. */
export function itemAt(items: Item[], offset: number): Item | undefined {
  const around = items.filter(({ start, end }) => start <= offset && offset <= end);
  return around.sort((a, b) => a.end - a.start - (b.end - b.start))[0];
}
