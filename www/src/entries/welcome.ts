import { Document } from "varve";
import { fromMarkdown } from "varve/markdown";

const WELCOME = `# Notes from the lake bed

A [varve](https://en.wikipedia.org/wiki/Varve) is one year's layer of sediment. The newest lie loose and distinct,
and the old ones are pressed thin. This journal remembers its own past in the same way.

## Things to try

- [ ] Start a line with \`# \`, \`- \`, \`1. \` or \`> \`, or paste a picture
- [ ] Delete a paragraph, then find it under **History**, in *Deleted text*
- [ ] Open the **Second client**, switch it offline, write in both, and switch it back on
- [ ] Switch on **Suggesting**, change some words, and accept or reject that in the margin
- [ ] Come back tomorrow, and see how you left it today

> Undo takes back only what you wrote, whoever else is typing.`;
const COMMENTED = "pressed thin";

/** Typed key by key, so that there are stacks to look at. */
export function writeWelcome(doc: Document): void {
  const blocks = fromMarkdown(WELCOME);
  const { text } = new Document(blocks);
  for (const character of text) doc.insert(doc.length, character);
  doc.updateBlocks(blocks);
  const start = text.indexOf(COMMENTED);
  doc.addThread(
    start,
    start + COMMENTED.length,
    "Delete these words, then undo. This comment finds them again.",
  );
}
