import type { Document } from "varve";

const TEXT = `Notes from the lake bed
A varve is one year's layer of sediment. The newest lie loose and distinct, and the old ones are pressed thin. This page remembers its own past in the same way.

The two panes are separate clients of one server. Type in either. Then switch one offline, edit both, and switch it back on: nothing is lost.

Bold, italics, code and links stay on their characters, whoever types around them. So do comments. Undo takes back only what you wrote.

Open History to scrub through every layer, name a version, or bring one back.`;

/** Typed key by key, so that there is a history to look at. */
export function writeWelcome(doc: Document): void {
  for (const character of TEXT) doc.insert(doc.length, character);
  const rangeOf = (words: string) => [TEXT.indexOf(words), TEXT.indexOf(words) + words.length] as const;
  doc.transact(() => {
    doc.mark(...rangeOf("varve"), "italic", true);
    doc.mark(...rangeOf("separate clients"), "bold", true);
    doc.mark(...rangeOf("Bold"), "bold", true);
    doc.mark(...rangeOf("italics"), "italic", true);
    doc.mark(...rangeOf("code"), "code", true);
    doc.mark(...rangeOf("links"), "link", "https://en.wikipedia.org/wiki/Varve");
    doc.addSpan(...rangeOf("pressed thin"), {
      comment: "Delete these words, then undo. This comment comes back with them.",
      author: doc.author,
      time: Date.now(),
    });
  });
}
