// The extensions of the application that moves from Yjs, as its own `extensions.js`.

import { Mark } from "@tiptap/core";
import { TableKit } from "@tiptap/extension-table";
import StarterKit from "@tiptap/starter-kit";

const Comment = Mark.create({
  name: "comment",
  excludes: "",
  inclusive: false,
  addAttributes: () => ({ thread: { default: null } }),
  parseHTML: () => [{ tag: "span[thread]" }],
  renderHTML: ({ HTMLAttributes }) => ["span", HTMLAttributes, 0],
});

export const extensions = [StarterKit.configure({ undoRedo: false }), TableKit, Comment];
