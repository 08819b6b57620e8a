import { openTestPage } from "../../editors/support/chromium.js";

export const KINDS = ["codemirror", "prosemirror", "tiptap"];

export function openEditorsPage() {
  return openTestPage({}, new URL("page.js", import.meta.url));
}
