// The documents as the embedding application sees them. Its callbacks get copies, so nothing that they do, then or
// later, can put the server's own replica out of step with the log.

import type { Document } from "varve";
import { count, isRecord } from "../../../js/protocol/checks.js";
import { checkId, describeError, invalid, shutdownRefusal, storageRefusal } from "../refusal.js";
import type { Store } from "../storage/store.js";
import type { ListedDocument, ListOptions, Logger } from "../types.js";
import { Draft } from "../work/draft.js";
import type { Edit } from "../work/edits.js";
import type { Rooms } from "./rooms.js";

const LIST_LIMIT = { standard: 100, most: 10_000 };
/** Properties may make a row large, so a page is read in parts, and ends once it holds this much of them. */
const LIST_PART = 100;
const MAX_LISTED_JSON = 8 * 2 ** 20;

export class Library {
  readonly #rooms: Rooms;
  readonly #store: Store;
  readonly #log: Logger;

  constructor(rooms: Rooms, store: Store, log: Logger) {
    this.#rooms = rooms;
    this.#store = store;
    this.#log = log;
  }

  async read<T>(id: string, view: (doc: Document) => T | Promise<T>): Promise<T> {
    checkCallback(view);
    const copy = await this.#rooms.view(checkId(id), ({ runner }) => runner.fork());
    try {
      return await view(copy);
    } finally {
      copy.free();
    }
  }

  async edit(
    id: string,
    body: (doc: Document) => unknown,
    options: { author?: string } = {},
  ): Promise<{ revision: number }> {
    checkCallback(body);
    const author: unknown = isRecord(options) ? (options.author ?? "") : undefined;
    if (typeof author !== "string") throw invalid("the options must be an object, and author a string");
    let draft: Draft | undefined;
    /** What is left of the body once it has returned: its waiting, or its error. */
    let rest: Promise<unknown> | undefined;
    const takeChange = () => draft?.takeChange();
    const receiving = (change: Uint8Array): Edit => [
      "receive",
      change,
      author,
      { landmark: draft?.landmark },
    ];
    try {
      const revision = await this.#rooms.change(checkId(id), {
        async edit(replica) {
          draft = new Draft(await replica.forkToEdit(), author);
          rest = startBody(body, draft.doc);
          const change = rest ? undefined : takeChange();
          // Postponing it would run the body twice.
          if (change) await replica.edit(receiving(change), { mustRun: true });
        },
      });
      if (!rest) return { revision };
      await rest;
      const change = takeChange();
      return {
        revision: await this.#rooms.change(id, {
          edit: (replica) => change && replica.edit(receiving(change)),
        }),
      };
    } finally {
      draft?.doc.free();
    }
  }

  async list(options: ListOptions = {}): Promise<ListedDocument[]> {
    if (!isRecord(options as unknown)) throw invalid("the options must be an object");
    const { after, limit = LIST_LIMIT.standard } = options;
    if (!count(limit) || limit > LIST_LIMIT.most)
      throw invalid(`limit must be a whole number up to ${LIST_LIMIT.most}`);
    const start = after === undefined || after === "" ? "" : checkId(after);
    if (!this.#rooms.isOpen) throw shutdownRefusal();
    try {
      return await this.#readPage(start, limit);
    } catch (error) {
      this.#log.error({ error: describeError(error) }, "storage failed");
      throw storageRefusal();
    }
  }

  async #readPage(after: string, limit: number): Promise<ListedDocument[]> {
    const page: ListedDocument[] = [];
    let size = 0;
    for (;;) {
      const rows = await this.#store.list(page.at(-1)?.id ?? after, Math.min(LIST_PART, limit - page.length));
      for (const { json, ...listed } of rows) {
        page.push(json === "{}" ? listed : { ...listed, properties: JSON.parse(json) });
        if ((size += json.length) > MAX_LISTED_JSON) return page;
      }
      if (rows.length < LIST_PART || page.length === limit) return page;
    }
  }
}

/** Undefined if the body has done all that it does. */
function startBody(body: (doc: Document) => unknown, doc: Document): Promise<unknown> | undefined {
  let rest: Promise<unknown> | undefined;
  try {
    const result = body(doc);
    if (typeof Object(result).then === "function") rest = Promise.resolve(result);
  } catch (error) {
    rest = Promise.reject(error);
  }
  // It is awaited only after the turn.
  rest?.catch(() => {});
  return rest;
}

function checkCallback(callback: unknown): void {
  if (typeof callback !== "function")
    throw invalid("the second argument must be a function, which gets the document");
}
