// Tiptap's free extensions, each with the commands that it adds, for the first judge. StarterKit, tables, tasks, pictures
// and mentions are in every editor already.

import { Audio } from "@tiptap/extension-audio";
import { BubbleMenu } from "@tiptap/extension-bubble-menu";
import { CodeBlockLowlight } from "@tiptap/extension-code-block-lowlight";
import { Details, DetailsContent, DetailsSummary } from "@tiptap/extension-details";
import { DragHandle } from "@tiptap/extension-drag-handle";
import { Emoji } from "@tiptap/extension-emoji";
import { FileHandler } from "@tiptap/extension-file-handler";
import { FindAndReplace } from "@tiptap/extension-find-and-replace";
import { FloatingMenu } from "@tiptap/extension-floating-menu";
import { Highlight } from "@tiptap/extension-highlight";
import { Image } from "@tiptap/extension-image";
import { InvisibleCharacters } from "@tiptap/extension-invisible-characters";
import { Mathematics } from "@tiptap/extension-mathematics";
import { NodeRange, NodeRangeSelection } from "@tiptap/extension-node-range";
import { RubyText } from "@tiptap/extension-ruby-text";
import { Subscript } from "@tiptap/extension-subscript";
import { Superscript } from "@tiptap/extension-superscript";
import { TableOfContents } from "@tiptap/extension-table-of-contents";
import { TextAlign } from "@tiptap/extension-text-align";
import { TextStyleKit } from "@tiptap/extension-text-style";
import { Twitch } from "@tiptap/extension-twitch";
import { Typography } from "@tiptap/extension-typography";
import { UniqueID } from "@tiptap/extension-unique-id";
import { Youtube } from "@tiptap/extension-youtube";
import { CharacterCount, Focus, Placeholder, Selection } from "@tiptap/extensions";
import javascript from "highlight.js/lib/languages/javascript";
import plain from "highlight.js/lib/languages/plaintext";
import { createLowlight } from "lowlight";

export { CharacterCount, CodeBlockLowlight, UniqueID };
export const lowlight = createLowlight({ javascript, plain });

const run =
  (name, ...args) =>
  ({ commands }) =>
    commands[name](...args);
/** On the next few positions, which may reach into the next block. */
const over =
  (name, ...args) =>
  (editor) => {
    const { from } = editor.state.selection;
    editor.commands.setTextSelection({ from, to: from + 4 });
    editor.commands[name](...args);
  };
/** As keys, so that input rules see it. */
const typing =
  (text) =>
  ({ view }) => {
    for (const key of text) {
      const { from, to } = view.state.selection;
      const insert = () => view.state.tr.insertText(key);
      if (!view.someProp("handleTextInput", (handle) => handle(view, from, to, key, insert)))
        view.dispatch(insert());
    }
  };

/** Both editors must give out the same ids for one command. */
function withIds(extensions) {
  let [command, count] = [0, 0];
  return {
    extensions: () => extensions(() => `id-${command}-${count++}`),
    commands: { type: typing("x"), heading: run("toggleHeading", { level: 1 }) },
    prepare(editor) {
      // The unbound editor goes first.
      if (!editor.extensionManager.extensions.some(({ name }) => name === "varve")) command++;
      count = 0;
    },
  };
}

const only = (...extensions) => ({ extensions: () => extensions });
const menu = (extension) => ({
  extensions: () => [extension.configure({ element: document.createElement("div") })],
});

export const EXTENSIONS = {
  StarterKit: {
    commands: {
      ...Object.fromEntries(
        ["Bold", "Italic", "Strike", "Underline", "Code"].map((mark) => [mark, over(`toggle${mark}`)]),
      ),
      link: over("setLink", { href: "https://example.com" }),
      sms: over("setLink", { href: "sms:+15550100", target: "_self" }),
      autolink: typing(" www.example.com "),
      code: run("toggleCodeBlock"),
      shortcut: typing("**b** "),
    },
  },
  Image: {
    commands: { image: run("setImage", { src: "/a.png", alt: "A", width: 20 }) },
  },
  "Image, inline": {
    ...only(Image.configure({ inline: true })),
    commands: { image: run("setImage", { src: "/a.png" }) },
  },
  Mention: {
    commands: { mention: run("insertContent", { type: "mention", attrs: { id: "1", label: "A" } }) },
  },
  TableKit: {
    commands: {
      table: run("insertTable", { rows: 2, cols: 2 }),
      split: run("splitCell"),
      width: run("setCellAttribute", "colwidth", [80]),
      merge(editor) {
        const { $from } = editor.state.selection;
        if (
          $from.depth < 4 ||
          !$from.node(-1).type.spec.tableRole ||
          $from.indexAfter(-2) === $from.node(-2).childCount
        )
          return;
        editor
          .chain()
          .setCellSelection({ anchorCell: $from.before(-1), headCell: $from.after(-1) })
          .mergeCells()
          .run();
      },
    },
  },
  Audio: { ...only(Audio), commands: { audio: run("setAudio", { src: "/a.mp3" }) } },
  BubbleMenu: menu(BubbleMenu),
  CharacterCount: {
    ...only(CharacterCount.configure({ limit: 30, autoTrim: false })),
    commands: { type: typing("many") },
  },
  CodeBlockLowlight: {
    ...only(CodeBlockLowlight.configure({ lowlight })),
    options: { codeBlock: false },
    commands: {
      code: run("toggleCodeBlock", { language: "javascript" }),
      language: run("updateAttributes", "codeBlock", { language: "plain" }),
      keyword: typing("let "),
    },
  },
  Details: {
    ...only(Details.configure({ persist: true }), DetailsSummary, DetailsContent),
    commands: {
      details: run("setDetails"),
      undetails: run("unsetDetails"),
      open: run("updateAttributes", "details", { open: true }),
    },
  },
  DragHandle: only(DragHandle),
  Emoji: {
    ...only(Emoji),
    commands: { emoji: run("setEmoji", "zap"), character: run("insertContent", "⚡") },
  },
  FileHandler: only(FileHandler),
  FindAndReplace: {
    ...only(FindAndReplace.configure({ searchDebounceMs: 0 })),
    commands: {
      replaceAll(editor) {
        editor.commands.setSearchTerm("e");
        editor.commands.setReplaceTerm("ae");
        editor.commands.replaceAll();
      },
    },
  },
  FloatingMenu: menu(FloatingMenu),
  Focus: only(Focus),
  Highlight: {
    ...only(Highlight.configure({ multicolor: true })),
    commands: { highlight: over("toggleHighlight"), red: over("setHighlight", { color: "red" }) },
  },
  InvisibleCharacters: only(InvisibleCharacters),
  Mathematics: {
    ...only(Mathematics),
    commands: {
      inline: run("insertInlineMath", { latex: "a^2" }),
      block: run("insertBlockMath", { latex: "\\sum x" }),
    },
  },
  NodeRange: {
    ...only(NodeRange),
    commands: {
      deleteRange({ view, state: { tr, doc, selection } }) {
        view.dispatch(
          tr
            .setSelection(NodeRangeSelection.create(doc, selection.from, selection.from + 1))
            .deleteSelection(),
        );
      },
    },
  },
  Placeholder: only(Placeholder),
  RubyText: {
    ...only(RubyText),
    commands: { ruby: over("setRubyText", { rt: "かな" }), unruby: over("unsetRubyText") },
  },
  Selection: only(Selection),
  "Subscript and Superscript": {
    ...only(Subscript, Superscript),
    commands: { sub: over("toggleSubscript"), sup: over("toggleSuperscript") },
  },
  TableOfContents: withIds((getId) => [TableOfContents.configure({ getId })]),
  TextAlign: {
    ...only(TextAlign.configure({ types: ["heading", "paragraph"] })),
    commands: { center: run("setTextAlign", "center"), unalign: run("unsetTextAlign") },
  },
  TextStyleKit: {
    ...only(TextStyleKit),
    commands: {
      color: over("setColor", "red"),
      uncolor: over("unsetColor"),
      background: over("setBackgroundColor", "blue"),
      font: over("setFontFamily", "serif"),
      size: over("setFontSize", "20px"),
      lineHeight: over("setLineHeight", "2"),
    },
  },
  Twitch: {
    ...only(Twitch.configure({ parent: "localhost" })),
    commands: { video: run("setTwitchVideo", { src: "https://www.twitch.tv/videos/1234567890" }) },
  },
  Typography: { ...only(Typography), commands: { quotes: typing('"a" -- (c)...') } },
  UniqueID: withIds((generateID) => [
    UniqueID.configure({ types: ["heading", "paragraph", "listItem", "table"], generateID }),
  ]),
  Youtube: {
    ...only(Youtube),
    commands: { video: run("setYoutubeVideo", { src: "https://youtu.be/aaaaaaaaaaa" }) },
  },
};
