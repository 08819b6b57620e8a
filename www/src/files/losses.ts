// What a file had that its entry lacks, in words.

import type { Loss } from "varve/html";

const WORDS: Record<Loss, string> = {
  address: "links or pictures that lead to a script or to a file on a computer",
  comments: "its comments",
  frontMatter: "its front matter, which is too large and became text",
  lineEnds: "single line ends, which became spaces",
  linkDefinition: "addresses that no link uses",
  linkTitle: "the titles of links",
  media: "videos, sounds, frames and drawings",
  nesting: "the deepest levels of its lists and quotes",
  style: "colours, sizes and alignment",
  syntax: "the exact spelling of notes or settings that hold HTML",
  tags: "HTML tags, which were left out or became text",
};

/** "" if nothing was lost. */
export function describeLosses(losses: Loss[]): string {
  return losses.length > 0 ? ` Not kept: ${losses.map((loss) => WORDS[loss]).join("; ")}.` : "";
}
