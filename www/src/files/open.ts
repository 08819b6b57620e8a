// Opening a text file as a new entry, and downloading this one.

import type { Document } from "varve";
import { decodeText } from "./decode.js";
import { create, find } from "./dom.js";
import { goToNewEntry, titleOf } from "./entries.js";
import { showError, showOnNextPage } from "./notice.js";
import { byteSize } from "./words.js";

const MAX_FILE_BYTES = 2_000_000;

export function setUpFiles(doc: Document): void {
  const input = find<HTMLInputElement>("#file");
  find("#open").onclick = () => input.click();
  input.onchange = () => {
    const [file] = input.files ?? [];
    // Or else choosing the same file again would do nothing.
    input.value = "";
    if (file) open(file).catch((error: Error) => showError(`Could not open ${file.name}: ${error.message}.`));
  };
  find("#download").onclick = () => download(doc);
}

async function open(file: File): Promise<void> {
  if (file.size > MAX_FILE_BYTES) {
    throw new Error(
      `it is ${byteSize(file.size)}, and this page opens files of up to ${byteSize(MAX_FILE_BYTES)}`,
    );
  }
  const { text, encoding } = decodeText(new Uint8Array(await file.arrayBuffer()));
  const doubt =
    encoding === "Windows-1252" ? " If its accents look wrong, save it as UTF-8 and open it again." : "";
  showOnNextPage(`Opened ${file.name} as a new entry, reading it as ${encoding}.${doubt}`);
  await goToNewEntry((doc) => doc.insert(0, text));
}

function download(doc: Document): void {
  const href = URL.createObjectURL(new Blob([doc.text], { type: "text/plain;charset=utf-8" }));
  create("a", { href, download: `${titleOf(doc)}.txt` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
