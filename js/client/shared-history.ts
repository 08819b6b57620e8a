// The connection's copy of the server's history. It is downloaded once, and then follows by what has changed.

import { Document, VarveError } from "../api.js";
import type { HistoryPosition, Reply } from "../protocol/messages.js";
import type { Requests } from "./requests.js";
import type { SharedHistory } from "./types.js";

/** For a server that does not say what it keeps. None keeps more, so all that the save holds stays readable. */
const KEEPS_ALL = [1_000_000, 1_000_000];

export class HistoryCopy {
  readonly #requests: Requests;
  #doc: Document | undefined;
  #mark: HistoryPosition | undefined;
  #lastFetch: Promise<unknown> = Promise.resolve();

  constructor(requests: Requests) {
    this.#requests = requests;
  }

  /** The history as of now, which the caller owns. Fetches go one at a time, since each starts from the last. */
  fetch(checkUsable: () => void): Promise<SharedHistory> {
    const fetched = this.#lastFetch.then(async () => {
      for (let isDone = false; !isDone;) {
        checkUsable();
        const reply = await this.#requests.ask({ type: "history", after: this.#mark });
        checkUsable();
        isDone = this.#take(reply);
      }
      return readOnlyHistory(this.#doc!.fork());
    });
    this.#lastFetch = fetched.catch(() => {});
    return fetched;
  }

  free(): void {
    this.#doc?.free();
    this.#doc = this.#mark = undefined;
  }

  /** False if the copy could not follow, as after a trap. It has then been dropped. */
  #take(reply: Reply): boolean {
    const { times, payloads, keeps: [window, keep] = KEEPS_ALL } = reply;
    if (times && this.#doc) {
      try {
        follow(this.#doc, reply);
      } catch {
        this.free();
        return false;
      }
    } else {
      if (times || !payloads[0]) throw new VarveError("BAD_MESSAGE", "the server's reply lacks the history");
      this.free();
      this.#doc = Document.load(payloads[0], { window, landmarks: { keep }, undoDepth: 0 });
    }
    this.#mark = reply.mark;
    return true;
  }
}

function follow(doc: Document, { mark, times = [], landmarks = [], pins, payloads }: Reply): void {
  let time = 0;
  for (const [index, change] of payloads.entries())
    doc.receive(change, { time: (time += times[index]!), landmark: landmarks.includes(index), wait: false });
  if (doc.serial !== mark?.[0])
    throw new VarveError("BAD_MESSAGE", "the changes do not lead to the server's revision");
  if (!pins) return;
  const labels = new Map(pins);
  for (const { serial } of doc.history.landmarks()) if (!labels.has(serial)) doc.history.unpin(serial);
  for (const [revision, label] of labels) doc.history.pin(label, revision);
}

function readOnlyHistory(doc: Document): SharedHistory {
  const free = () => doc.free();
  return Object.assign(doc.history, {
    pin: refuse,
    unpin: refuse,
    forget: refuse,
    thin: refuse,
    free,
    [Symbol.dispose]: free,
  });
}

function refuse(): never {
  throw new VarveError(
    "INVALID_ARGUMENT",
    "this is a copy of the server's history; name versions with the connection's pin and unpin",
  );
}
