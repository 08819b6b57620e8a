// An embed's element. It counts as one U+FFFC, whatever it shows.

import type { Embed } from "../../../api.js";
import { imageAddress } from "../../../blocks/addresses.js";
import { textOf } from "../../../blocks/attributes.js";
import type { EmbedInput } from "../../../blocks/delta.js";

const EMBED_ATTRIBUTE = "data-varve-embed";

export function isEmbed(node: Node): node is HTMLElement {
  return node.nodeType === node.ELEMENT_NODE && (node as Element).hasAttribute(EMBED_ATTRIBUTE);
}

export function embedAround(node: Node): HTMLElement | null {
  const element = node.nodeType === node.ELEMENT_NODE ? (node as Element) : node.parentElement;
  return element?.closest(`[${EMBED_ATTRIBUTE}]`) ?? null;
}

/** What stands for an embed where only text can. */
export function embedLabel({ type, attributes: { alt, label, title } = {} }: EmbedInput): string {
  return textOf(alt) || textOf(label) || textOf(title) || (type === "image" ? "" : type);
}

/** A picture that may not load, and any other type, is shown by its label. */
export function createEmbed(page: Document, embed: Embed, allowImage: (src: string) => boolean): HTMLElement {
  const { type, attributes } = embed;
  const src = type === "image" && imageAddress(attributes.src);
  const element =
    src && allowImage(src) ? createImage(page, src, textOf(attributes.alt)) : createLabel(page, embed);
  element.setAttribute(EMBED_ATTRIBUTE, type);
  if (textOf(attributes.title)) element.title = textOf(attributes.title);
  return element;
}

function createImage(page: Document, src: string, alt: string): HTMLElement {
  // Being lazy, one that is made only to compare with the line's own fetches nothing.
  return Object.assign(page.createElement("img"), {
    loading: "lazy",
    referrerPolicy: "no-referrer",
    alt,
    src,
  });
}

function createLabel(page: Document, embed: Embed): HTMLElement {
  const textContent = embedLabel(embed) || "Picture";
  return Object.assign(page.createElement("span"), {
    className: "varve-embed",
    contentEditable: "false",
    textContent,
  });
}
