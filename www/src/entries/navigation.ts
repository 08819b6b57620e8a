// Going from entry to entry. Each is a page, named in the address.

import { Document } from "varve";
import { openReplica, WRITER } from "../client.js";
import { readList } from "./list.js";
import { writeWelcome } from "./welcome.js";

/** The one in the address, or else the last one written in, or else a new one that explains the page. */
export async function chooseEntry(): Promise<string> {
  const id =
    new URLSearchParams(location.search).get("doc") ??
    readList()[0]?.id ??
    (await createEntry("Journal", writeWelcome));
  if (!/^[\w-]{1,128}$/.test(id)) {
    throw new Error("This address names no entry: an entry's name is 1 to 128 letters, digits, - and _.");
  }
  history.replaceState(null, "", addressOf(id));
  return id;
}

/** Starts an entry with what `write` puts in it, and goes there. */
export async function goToNewEntry(author: string, write: (doc: Document) => void): Promise<void> {
  location.assign(addressOf(await createEntry(author, write)));
}

export function addressOf(id: string): string {
  return `/?doc=${id}`;
}

/** The text comes from another replica, so that Undo does not empty the new entry. */
async function createEntry(author: string, write: (doc: Document) => void): Promise<string> {
  const writer = new Document("", { author });
  const changes: Uint8Array[] = [];
  writer.subscribeChanges((change) => changes.push(change));
  write(writer);
  const id = crypto.randomUUID();
  const stored = await openReplica(id, WRITER);
  for (const change of changes) stored.doc.receive(change);
  await stored.close();
  return id;
}
