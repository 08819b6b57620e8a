import { useCallback, useEffect, useSyncExternalStore } from "./react.js";
import { useLatest } from "./latest.js";
import { hold, OPENING, stateOf } from "./open-documents.js";
import type { DocumentState, UseDocumentOptions } from "./types.js";

/**
 * Opens the document stored in this browser under `name`, connects it if there is a `url`, and closes it when no
 * component uses it any more. When `name` changes, the old document is never given for the new name.
 *
 * @example const { doc, connection, status } = useDocument("notes", { url: "ws://localhost:8470", initial: "Hello" });
 */
export function useDocument(name: string, options: UseDocumentOptions = {}): DocumentState {
  const { url, token, author } = options;
  const key = JSON.stringify([name, url, Boolean(token)]);
  const latest = useLatest({ key, options });
  const subscribe = useCallback(
    (onChange: () => void) => {
      // A document that is closing must not get the next one's token.
      let own = latest.current.options;
      const options = () => (latest.current.key === key ? (own = latest.current.options) : own);
      return hold(key, name, { options, onChange });
    },
    [key, name, latest],
  );
  const state = useSyncExternalStore(
    subscribe,
    () => stateOf(key),
    () => OPENING,
  );
  const { doc } = state;
  useEffect(() => {
    if (doc && author !== undefined) doc.author = author;
  }, [doc, author]);
  return state;
}
