// The journal's entries. Each is a document, named in the address; this browser keeps a list of those it has seen.

import { Document } from "varve";
import { openReplica, RICH_TEXT } from "./client.js";
import { coalesce, create, find } from "./dom.js";
import { showError } from "./notice.js";
import { writeWelcome } from "./welcome.js";
import { moment } from "./words.js";

type Entry = { id: string; title: string; time: number };

const LIST_KEY = "varve-entries";
const TITLE_LENGTH = 60;

/** The one in the address, or else the last one written in, or else a new one that explains the page. */
export async function chooseEntry(): Promise<string> {
  const id =
    new URLSearchParams(location.search).get("doc") ?? readList()[0]?.id ?? (await createEntry(writeWelcome));
  if (!/^[\w-]{1,128}$/.test(id)) {
    throw new Error("This address names no entry: an entry's name is 1 to 128 letters, digits, - and _.");
  }
  history.replaceState(null, "", addressOf(id));
  return id;
}

/** Starts an entry with what `write` puts in it, and goes there. */
export async function goToNewEntry(write: (doc: Document) => void): Promise<void> {
  location.assign(addressOf(await createEntry(write)));
}

export function setUpEntries(id: string, doc: Document): void {
  const list = (time: number) => {
    const entry = { id, title: titleOf(doc), time };
    document.title = `${entry.title} · Varve journal`;
    const entries = [entry, ...readList().filter((other) => other.id !== id)];
    localStorage.setItem(LIST_KEY, JSON.stringify(entries.sort((a, b) => b.time - a.time)));
  };
  list(readList().find((entry) => entry.id === id)?.time ?? Date.now());
  doc.subscribe(coalesce(300, () => list(Date.now())));

  find<HTMLAnchorElement>("#another-tab").href = addressOf(id);
  find("#new-entry").onclick = () => goToNewEntry(writeDate).catch(showError);
  find("#entries").addEventListener("beforetoggle", () => {
    find("#entry-list").replaceChildren(...readList().map((entry) => createItem(entry, id)));
  });
}

/** Its first line. */
export function titleOf(doc: Document): string {
  const opening = doc.slice(0, doc.getCursor(Math.min(doc.length, 1000)).index);
  const [line = ""] = opening.trim().split(/[\r\n]/);
  return Array.from(line).slice(0, TITLE_LENGTH).join("").trim() || "Untitled";
}

/** The text comes from another replica, so that Undo does not empty the new entry. */
async function createEntry(write: (doc: Document) => void): Promise<string> {
  const id = crypto.randomUUID();
  const stored = await openReplica(id, RICH_TEXT);
  const writer = new Document("", { author: "Journal" });
  writer.subscribeChanges((change) => stored.doc.receive(change));
  write(writer);
  await stored.close();
  return id;
}

function writeDate(doc: Document): void {
  doc.insert(0, `${new Date().toLocaleDateString(undefined, { dateStyle: "full" })}\n`);
}

function createItem({ id, title, time }: Entry, currentId: string): HTMLElement {
  const properties = { href: addressOf(id), ariaCurrent: id === currentId ? "page" : null };
  return create(
    "li",
    {},
    create("a", properties, create("span", {}, title), create("time", {}, moment(time))),
  );
}

function addressOf(id: string): string {
  return `/?doc=${id}`;
}

/** Last written in first. */
function readList(): Entry[] {
  return JSON.parse(localStorage.getItem(LIST_KEY) ?? "[]") as Entry[];
}
