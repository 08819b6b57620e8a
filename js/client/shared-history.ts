import { Document, VarveError } from "../api.js";
import type { SharedHistory } from "./types.js";

/** No server's window is larger, so all that the save holds stays readable. */
const WINDOW = 1_000_000;

/** The history in the server's reply, for reading only. */
export function openSharedHistory([save]: Uint8Array[]): SharedHistory {
  if (!save) throw new VarveError("BAD_MESSAGE", "the server's reply lacks the history");
  const doc = Document.load(save, { window: WINDOW });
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
