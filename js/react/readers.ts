// Hooks that render again when a document or a connection changes. Each takes undefined while that is opening.

import { useMemo, useSyncExternalStore } from "./react.js";
import type { Document, Landmark, Properties, Suggestion, Thread } from "../api.js";
import type { Connection, Peer } from "../client/types.js";
import type { HistoryState } from "./types.js";

/** What can be read of a source, and how to hear that it has changed. */
type Reader<Source, Value> = {
  empty: Value;
  read(source: Source): Value;
  listen(source: Source, listener: () => void): (() => void)[];
};

const TEXT: Reader<Document, string> = {
  empty: "",
  read: (doc) => doc.text,
  listen: (doc, listener) => [doc.subscribe(listener)],
};

const PROPERTIES: Reader<Document, Properties> = {
  empty: Object.freeze({}),
  read: (doc) => doc.properties,
  listen: (doc, listener) => [doc.subscribe(({ properties }) => properties && listener())],
};

const THREADS: Reader<Document, Thread[]> = {
  empty: [],
  read: (doc) => doc.threads(),
  listen: (doc, listener) => [doc.subscribe(listener)],
};

const SUGGESTIONS: Reader<Document, Suggestion[]> = {
  empty: [],
  read: (doc) => doc.suggestions(),
  listen: (doc, listener) => [doc.subscribe(listener)],
};

const PEERS: Reader<Pick<Connection, "peers" | "on">, Peer[]> = {
  empty: [],
  read: (connection) => connection.peers,
  listen: (connection, listener) => [connection.on("peers", listener)],
};

const HISTORY: Reader<Document, HistoryState> = {
  empty: { canUndo: false, canRedo: false, undo() {}, redo() {}, landmarks: [] },
  read(doc) {
    let landmarks: Landmark[] | undefined;
    return {
      canUndo: doc.canUndo,
      canRedo: doc.canRedo,
      undo: () => void doc.undo(),
      redo: () => void doc.redo(),
      get landmarks() {
        return (landmarks ??= doc.history.landmarks());
      },
    };
  },
  listen: (doc, listener) => [doc.subscribe(listener), doc.history.subscribe(listener)],
};

/**
 * The document's text, or "" while there is none.
 *
 * @example const words = useText(doc).split(/\s+/).filter(Boolean).length;
 */
export function useText(doc: Document | undefined): string {
  return useReader(TEXT, doc);
}

/**
 * The document's properties, or none while there is no document. Typing in its text renders nothing.
 *
 * @example <input value={useProperties(doc).title ?? ""} onChange={(e) => doc.setProperties({ title: e.target.value })} />
 */
export function useProperties(doc: Document | undefined): Properties {
  return useReader(PROPERTIES, doc);
}

/**
 * The document's threads, resolved ones too, by start.
 *
 * @example useThreads(doc).map((thread) => <button key={thread.id} onClick={() => thread.resolve()}>{thread.quote}</button>)
 */
export function useThreads(doc: Document | undefined): Thread[] {
  return useReader(THREADS, doc);
}

/**
 * The suggestions that are pending, by start.
 *
 * @example useSuggestions(doc).map(({ id, inserted }) => <button key={id} onClick={() => doc.accept(id)}>{inserted}</button>)
 */
export function useSuggestions(doc: Document | undefined): Suggestion[] {
  return useReader(SUGGESTIONS, doc);
}

/**
 * The other people who have the document open.
 *
 * @example usePeers(connection).map(({ id, name }) => <li key={id}>{name}</li>)
 */
export function usePeers(connection: Pick<Connection, "peers" | "on"> | undefined): Peer[] {
  return useReader(PEERS, connection);
}

/**
 * Undo, redo and the landmarks of the document's history.
 *
 * @example const { canUndo, undo, landmarks } = useHistory(doc);
 */
export function useHistory(doc: Document | undefined): HistoryState {
  return useReader(HISTORY, doc);
}

function useReader<Source, Value>(reader: Reader<Source, Value>, source: Source | undefined): Value {
  const { subscribe, read } = useMemo(() => {
    // React needs the very same value until something changes.
    let value: Value | undefined;
    return {
      read: () => (source ? (value ??= reader.read(source)) : reader.empty),
      subscribe(onChange: () => void) {
        const refresh = () => {
          value = undefined;
          onChange();
        };
        const stops = source ? reader.listen(source, refresh) : [];
        // It may have changed since the render.
        refresh();
        return () => stops.forEach((stop) => stop());
      },
    };
  }, [reader, source]);
  return useSyncExternalStore(subscribe, read, read);
}
