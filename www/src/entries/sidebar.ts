// The list of entries, with starting, searching and deleting them.

import type { Document } from "varve";
import { type Client, deleteReplicas } from "../client.js";
import { ask, create, find, icon } from "../dom.js";
import { showError, showOnNextPage } from "../notice.js";
import { deleteOnServer } from "../server.js";
import { count, moment } from "../words.js";
import { type Entry, onListChange, readList, removeFromList } from "./list.js";
import { addressOf, goToNewEntry } from "./navigation.js";
import { type Match, Search } from "./search.js";

const QUERY_KEY = "varve-search";

export function setUpSidebar(currentId: string, { stored, connection }: Client): void {
  const [list, input] = [find("#entry-list"), find<HTMLInputElement>("#search")];
  const search = new Search(currentId, stored.doc);
  let draws = 0;
  let leaving: Promise<void> | undefined;

  async function draw(): Promise<void> {
    const [query, turn] = [input.value.trim(), ++draws];
    const matches = query ? await search.find(readList(), query) : readList().map(withOpening);
    if (turn !== draws) return;
    const focused = list.contains(document.activeElement) ? document.activeElement?.id : undefined;
    list.replaceChildren(...matches.map((match) => createItem(match, currentId, confirmDeletion)));
    if (focused) (document.getElementById(focused) ?? input).focus();
    find("#search-result").textContent = query && `Found in ${count(matches.length, "entry", "entries")}`;
  }

  async function confirmDeletion({ id, title }: Entry): Promise<void> {
    const dialog = find<HTMLDialogElement>("#delete-dialog");
    find("bdi", dialog).textContent = title;
    if ((await ask(dialog)) !== "delete") return;
    try {
      // The server first: if it cannot be reached, nothing is half deleted.
      await deleteOnServer(id);
      await (id === currentId ? leave() : forget(id));
    } catch (error) {
      showError(`Could not delete “${title}”: ${(error as Error).message}.`);
    }
  }

  function leave(): Promise<void> {
    return (leaving ??= (async () => {
      connection.close();
      await stored.close().catch(() => {});
      await forget(currentId);
      showOnNextPage("The entry has been deleted.");
      location.replace("/");
    })());
  }

  const redraw = () => void draw().catch(showError);
  // A search stays while its results are opened one after another.
  input.value = sessionStorage.getItem(QUERY_KEY) ?? "";
  input.oninput = () => {
    sessionStorage.setItem(QUERY_KEY, input.value);
    redraw();
  };
  find("#new-entry").onclick = () => {
    sessionStorage.removeItem(QUERY_KEY);
    goToNewEntry(stored.doc.author, writeDate).catch(showError);
  };
  connection.on("error", ({ code }) => code === "DELETED" && leave().catch(showError));
  onListChange(redraw);
  redraw();
}

async function forget(id: string): Promise<void> {
  removeFromList(id);
  await deleteReplicas(id);
}

function writeDate(doc: Document): void {
  const date = new Date().toLocaleDateString(undefined, { dateStyle: "full" });
  doc.updateBlocks([{ type: "heading", attributes: { level: 1 }, delta: [{ insert: date }] }, {}]);
}

function withOpening(entry: Entry): Match {
  return { entry, before: entry.opening ?? "", found: "", after: "" };
}

function createItem(match: Match, currentId: string, onDelete: (entry: Entry) => void): HTMLElement {
  const { entry, before, found, after } = match;
  const { id, title, time } = entry;
  const link = create(
    "a",
    { id: `open-${id}`, href: addressOf(id), ariaCurrent: id === currentId ? "page" : null },
    create("strong", { dir: "auto" }, title),
    create("span", { dir: "auto" }, before, found && create("mark", {}, found), after),
    create("time", {}, moment(time)),
  );
  const label = `Delete ${title}`;
  const properties = { id: `delete-${id}`, ariaLabel: label, title: label, onclick: () => onDelete(entry) };
  return create("li", {}, link, create("button", properties, icon("trash")));
}
