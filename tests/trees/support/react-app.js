import { createElement } from "react";
import {
  useContentEditable,
  useDocument,
  useHistory,
  usePeers,
  useProperties,
  useSuggestions,
  useText,
  useTextarea,
  useThreads,
} from "varve/react";

/** Uses every hook. With `isRich` it has a contenteditable element in place of the textarea. */
export function Notes({ name, isRich, isLocked = false, suggesting, onRender, ...options }) {
  const state = useDocument(name, options);
  const { doc, connection, status } = state;
  const [text, peers, history] = [useText(doc), usePeers(connection), useHistory(doc)];
  const binding = { connection, readOnly: isLocked, suggesting };
  const [textarea, rich] = [
    useTextarea(doc, binding),
    useContentEditable(doc, { ...binding, onUpdate() {} }),
  ];
  const properties = useProperties(doc);
  const [threads, suggestions] = [useThreads(doc), useSuggestions(doc)];
  onRender?.({ ...state, threads, suggestions, properties, name, text, peers, history });
  return createElement(
    "form",
    { action() {} },
    isRich ? createElement("div", { ref: rich }) : createElement("textarea", { ref: textarea }),
    createElement("output", null, `${status}: ${text}`),
    createElement("button", null, "Save"),
  );
}
