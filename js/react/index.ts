// varve/react

"use client";

export { useContentEditable, useTextarea } from "./bind.js";
export { useHistory, usePeers, useProperties, useSuggestions, useText, useThreads } from "./readers.js";
export type { BindHookOptions, DocumentState, HistoryState, UseDocumentOptions } from "./types.js";
export { useDocument } from "./use-document.js";
