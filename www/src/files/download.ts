// Downloading the entry as one file, with its pictures inside.

import type { Block, Document } from "varve";
import { toHTML } from "varve/html";
import { toMarkdown } from "varve/markdown";
import { ask, create, find } from "../dom.js";
import { summarize } from "../entries/list.js";
import { showError } from "../notice.js";
import { fetchPicture, isStoredPicture } from "../server.js";

const PAGE_STYLE = `body { max-width: 42em; margin: 2em auto; padding: 0 1em; font: 17px/1.55 Georgia, serif }
img { max-width: 100% } li p { margin: 0.2em 0 } [data-type=taskList] { list-style: none }
table { border-collapse: collapse } td, th { padding: 0 0.6em; border: 1px solid #aaa }`;

/** By the file's ending. What is only suggested is left out. */
const WRITERS: Record<string, (doc: Document) => Promise<string>> = {
  md: async (doc) =>
    toMarkdown(await withPicturesInside(doc.preview("rejected").blocks), { properties: doc.properties }),
  html: async (doc) =>
    page(summarize(doc).title, toHTML(await withPicturesInside(doc.preview("rejected").blocks))),
  txt: async (doc) => doc.preview("rejected").text.replaceAll("\uFFFC", ""),
};

export function setUpDownload(doc: Document): void {
  find("#download").onclick = async () => {
    const ending = await ask(find<HTMLDialogElement>("#download-dialog"));
    try {
      const content = await WRITERS[ending]?.(doc);
      if (content !== undefined) save(`${summarize(doc).title}.${ending}`, content);
    } catch (error) {
      showError(`Could not download the entry: ${(error as Error).message}.`);
    }
  };
}

function save(name: string, content: string): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  create("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function page(title: string, body: string): string {
  const head = `<meta charset="utf-8">\n<meta name="viewport" content="width=device-width">`;
  return `<!doctype html>\n${head}\n${create("title", {}, title).outerHTML}\n<style>${PAGE_STYLE}</style>\n${body}\n`;
}

async function withPicturesInside(blocks: Block[]): Promise<Block[]> {
  for (const { insert } of blocks.flatMap(({ delta }) => delta)) {
    if (typeof insert === "string" || !isStoredPicture(String(insert.attributes.src))) continue;
    insert.attributes.src = await dataAddress(await fetchPicture(String(insert.attributes.src)));
  }
  return blocks;
}

function dataAddress(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}
