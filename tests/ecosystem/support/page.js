// Runs in the browser: the editors' test page, with Tiptap's other extensions.

import StarterKit from "@tiptap/starter-kit";
import { connect } from "varve/client";
import { MarkdownSyntax } from "varve/tiptap";
import { judgeAlone } from "../../trees/judges/alone.js";
// By name, since the package's `sideEffects` makes the bundler drop a bare import of that page.
import { clear } from "../../trees/support/page.js";
import * as extensions from "../packages/extensions.js";

extensions.EXTENSIONS.MarkdownSyntax = {
  extensions: () => [MarkdownSyntax],
  commands: {
    source: ({ commands }) => commands.toggleNode("markdown", "paragraph"),
    verbatim: ({ commands }) => commands.toggleMark("verbatim"),
    comment: ({ commands }) => commands.insertContent({ type: "htmlComment", attrs: { text: "a" } }),
  },
};

Object.assign(window, { judgeAlone, clear, connect, StarterKit, ...extensions });
