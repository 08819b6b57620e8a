// The entries that this browser has seen. Each is a document of its own; this list is only their table of contents.

import type { Document } from "varve";
import { coalesce } from "../dom.js";
import { titleOf } from "../editor/title.js";

/** `opening` is the text after the title. */
export type Entry = { id: string; title: string; opening?: string; time: number };

const KEY = "varve-entries";
const [TITLE_LENGTH, OPENING_LENGTH] = [60, 120];
const changes = new EventTarget();

/** Last written in first. */
export function readList(): Entry[] {
  return JSON.parse(localStorage.getItem(KEY) ?? "[]") as Entry[];
}

/** Calls `listener` when this tab or another has changed the list, also while this page lay behind Back. */
export function onListChange(listener: () => void): void {
  changes.addEventListener("change", listener);
  addEventListener("storage", ({ key }) => key === KEY && listener());
  addEventListener("pageshow", ({ persisted }) => persisted && listener());
}

export function removeFromList(id: string): void {
  writeList(readList().filter((entry) => entry.id !== id));
}

/** Puts an entry on the list, and keeps its line there up to date for as long as it stays on. */
export function trackEntry(id: string, doc: Document): void {
  const listed = () => readList().find((entry) => entry.id === id);
  const write = (time: number) => {
    const entry = { id, ...summarize(doc), time };
    document.title = `${entry.title} · Varve journal`;
    writeList([entry, ...readList().filter((other) => other.id !== id)]);
  };
  let isStale = false;
  const update = () => {
    if (isStale && listed()) write(Date.now());
    isStale = false;
  };
  const updateSoon = coalesce(300, update);
  write(listed()?.time ?? Date.now());
  doc.subscribe(() => {
    isStale = true;
    updateSoon();
  });
  addEventListener("pagehide", update);
}

/** Without a title, the first line stands for one. */
export function summarize(doc: Document): { title: string; opening: string } {
  const { index: end } = doc.getCursor(Math.min(doc.length, 1000));
  // What is only suggested is left out.
  const start =
    doc.suggestions(0, end).length > 0 ? doc.preview("rejected").text.slice(0, end) : doc.slice(0, end);
  const [first = "", ...rest] = `${titleOf(doc)}\n${start}`
    .replaceAll("\uFFFC", "")
    .trim()
    .split(/[\r\n]+/);
  const cut = (text: string, length: number) => Array.from(text).slice(0, length).join("").trim();
  return { title: cut(first, TITLE_LENGTH) || "Untitled", opening: cut(rest.join(" "), OPENING_LENGTH) };
}

function writeList(entries: Entry[]): void {
  localStorage.setItem(KEY, JSON.stringify(entries.sort((a, b) => b.time - a.time)));
  changes.dispatchEvent(new Event("change"));
}
