// A place in Tiptap's schema for what `fromMarkdown` keeps undrawn. What a schema lacks is lost when its text is moved.

import { Extension, Mark, Node } from "@tiptap/core";
import { EXTRAS_ATTRIBUTE, TYPE_ATTRIBUTE, VERBATIM_ATTRIBUTE } from "../../html/extras.js";
import { COMMENT, SOURCE_TYPE } from "../../markdown/syntax.js";

/** A text that HTML holds as `varve/html` writes it. */
function extra(name: string) {
  return {
    default: null,
    parseHTML(element: HTMLElement): string | null {
      const holder = element.querySelector(`code[${EXTRAS_ATTRIBUTE}]`) ?? element;
      try {
        const value: unknown = JSON.parse(holder.getAttribute(EXTRAS_ATTRIBUTE) ?? "{}")[name];
        return typeof value === "string" ? value : null;
      } catch {
        return null;
      }
    },
    renderHTML: ({ [name]: value }: Record<string, unknown>) =>
      value ? { [EXTRAS_ATTRIBUTE]: JSON.stringify({ [name]: value }) } : {},
  };
}

/** Ahead of the rule for any paragraph. */
const ruleFor = (tag: string, type: string) => ({ tag: `${tag}[${TYPE_ATTRIBUTE}="${type}"]`, priority: 60 });

const parts = () => [
  Mark.create({
    name: "verbatim",
    parseHTML: () => [{ tag: `span[${VERBATIM_ATTRIBUTE}]` }],
    renderHTML: () => ["span", { [VERBATIM_ATTRIBUTE]: "" }, 0],
  }),
  Node.create({
    name: SOURCE_TYPE,
    group: "block",
    content: "text*",
    marks: "",
    code: true,
    defining: true,
    parseHTML: () => [{ ...ruleFor("p", SOURCE_TYPE), preserveWhitespace: "full" }],
    renderHTML: () => ["p", { [TYPE_ATTRIBUTE]: SOURCE_TYPE }, 0],
  }),
  Node.create({
    name: COMMENT,
    group: "inline",
    inline: true,
    addAttributes: () => ({ text: extra("text") }),
    parseHTML: () => [ruleFor("span", COMMENT)],
    renderHTML: ({ HTMLAttributes }) => ["span", { [TYPE_ATTRIBUTE]: COMMENT, ...HTMLAttributes }],
  }),
];

/**
 * For documents that come from Markdown files. Footnotes, formulas, wikilinks and HTML comments then stay what they
 * are when they are cut and pasted or dragged, and a comment does not show.
 *
 * @example extensions: [StarterKit.configure({ undoRedo: false }), MarkdownSyntax, Varve.configure({ doc })]
 */
export const MarkdownSyntax = Extension.create<Record<string, never>, Record<string, never>>({
  name: "markdownSyntax",
  addExtensions: parts,
  addGlobalAttributes: () => [{ types: ["codeBlock"], attributes: { info: extra("info") } }],
});
