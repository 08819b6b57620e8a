// The entry's title, which is one of its document's properties.

import type { Document } from "varve";
import { find } from "../dom.js";

/** "" if it has none. A file or a peer may have set the property to anything. */
export function titleOf({ properties: { title } }: Document): string {
  return typeof title === "string" || typeof title === "number" ? String(title) : "";
}

export function setUpTitle(doc: Document, onEnter: () => void): void {
  const input = find<HTMLInputElement>("#title");
  const show = () => (input.value = titleOf(doc));
  show();
  doc.subscribe(
    ({ properties, origin }) => properties && "title" in properties && origin !== input && show(),
  );
  input.oninput = () => doc.setProperties({ title: input.value || null }, { origin: input, group: true });
  input.onkeydown = (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    onEnter();
  };
}
