// Opening a Markdown, HTML or text file as a new entry.

import type { Document } from "varve";
import { fromHTML, type Loss } from "varve/html";
import { fromMarkdown } from "varve/markdown";
import { find } from "../dom.js";
import { goToNewEntry } from "../entries/navigation.js";
import { showError, showOnNextPage, showProgress } from "../notice.js";
import { storePicture } from "../server.js";
import { byteSize } from "../words.js";
import { writerName } from "../writer.js";
import { askForCodePage } from "./code-page.js";
import { decode, findEncoding } from "./decode.js";
import { describeLosses } from "./losses.js";

const MAX_TEXT_BYTES = 2_000_000;
/** With the pictures in it. */
const MAX_FILE_BYTES = 50_000_000;
const FORMATS = [
  { name: "Markdown", ending: /\.(md|markdown|mdown|mkd)$/i, read: fromMarkdown },
  { name: "HTML", ending: /\.x?html?$/i, read: fromHTML },
];
/** A picture written out in its address, where an address stands: after `](`, `](<` or `src="`. */
const INLINE_PICTURE = /(?<=\]\(<?|src=["'])data:image\/(?:png|jpeg|gif|webp);base64,([\w+/=]+)/g;

export function setUpOpening(): void {
  const input = find<HTMLInputElement>("#file");
  find("#open").onclick = () => input.click();
  input.onchange = () => {
    const [file] = input.files ?? [];
    // Or else choosing the same file again would do nothing.
    input.value = "";
    if (file) open(file).catch((error: Error) => showError(`Could not open ${file.name}: ${error.message}.`));
  };
}

async function open(file: File): Promise<void> {
  const format = FORMATS.find(({ ending }) => ending.test(file.name));
  checkSize("it is", file.size, format ? MAX_FILE_BYTES : MAX_TEXT_BYTES);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = findEncoding(bytes, format?.name === "HTML") ?? (await askForCodePage(file.name, bytes));
  if (!encoding) return;
  showProgress(`Opening ${file.name}…`);
  const text = decode(bytes, encoding);
  if (text.trim() === "") throw new Error("it is empty");
  if (format) checkSize("its text is", new Blob([text.replace(INLINE_PICTURE, "")]).size, MAX_TEXT_BYTES);
  const losses: Loss[] = [];
  const blocks = format?.read(await withPicturesStored(text), { onLoss: (loss) => losses.push(loss) });
  // A carriage return alone, as old Macs wrote, starts no paragraph.
  const write = (doc: Document) =>
    blocks ? doc.updateBlocks(blocks) : doc.insert(0, text.replace(/\r(?!\n)/g, "\n"));
  await goToNewEntry(writerName(), write);
  showOnNextPage(
    `Opened ${file.name} as a new entry, reading it as ${format?.name ?? "text"} in ${encoding}.${describeLosses(losses)}`,
  );
}

function checkSize(subject: string, size: number, limit: number): void {
  if (size > limit)
    throw new Error(`${subject} ${byteSize(size)}, and this page opens up to ${byteSize(limit)}`);
}

/** A document holds a picture's address, and has no room for its bytes. */
async function withPicturesStored(source: string): Promise<string> {
  const addresses = new Map<string, string>();
  for (const [inline, base64] of source.matchAll(INLINE_PICTURE)) {
    const bytes = Uint8Array.from(atob(base64!), (character) => character.charCodeAt(0));
    const stored = await storePicture(new Blob([bytes])).catch((error: Error) => {
      throw new Error(`one of its pictures could not be stored, as ${error.message}`);
    });
    addresses.set(inline, stored);
  }
  return source.replace(INLINE_PICTURE, (inline) => addresses.get(inline)!);
}
