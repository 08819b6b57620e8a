// Asking the writer which code page a file is in. One's letters are another's, so only a reader can tell.

import { ask, find } from "../dom.js";

const CODE_PAGES = {
  "Windows-1252": "Western European",
  "Windows-1250": "Central European",
  "ISO-8859-2": "Central European",
  "Windows-1251": "Cyrillic",
  "KOI8-U": "Cyrillic",
  IBM866: "Cyrillic",
  "ISO-8859-5": "Cyrillic",
  "Windows-1257": "Baltic",
  "Windows-1253": "Greek",
  "Windows-1254": "Turkish",
  "Windows-1255": "Hebrew",
  "Windows-1256": "Arabic",
  "Windows-1258": "Vietnamese",
  "Windows-874": "Thai",
  Macintosh: "Western European",
  Shift_JIS: "Japanese",
  GB18030: "Simplified Chinese",
  Big5: "Traditional Chinese",
  "EUC-KR": "Korean",
};
const SAMPLE_BYTES = 1000;

/** Undefined if the writer cancels. */
export async function askForCodePage(fileName: string, bytes: Uint8Array): Promise<string | undefined> {
  const dialog = find<HTMLDialogElement>("#encoding-dialog");
  const choice = find<HTMLSelectElement>("select", dialog);
  // The lines before the first letter that is not ASCII read the same in all.
  const first = bytes.findIndex((byte) => byte > 0x7f);
  const start = Math.max(bytes.lastIndexOf(0x0a, first) + 1, first - 40);
  const sample = bytes.subarray(start, start + SAMPLE_BYTES);
  find("bdi", dialog).textContent = fileName;
  if (choice.length === 0)
    choice.append(
      ...Object.entries(CODE_PAGES).map(([name, script]) => new Option(`${script} (${name})`, name)),
    );
  const showSample = () => (find("samp", dialog).textContent = new TextDecoder(choice.value).decode(sample));
  choice.onchange = showSample;
  showSample();
  return (await ask(dialog)) === "open" ? choice.value : undefined;
}
