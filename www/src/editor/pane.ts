// The pane that people write in.

import { bindContentEditable } from "varve/contenteditable";
import { fromMarkdown } from "varve/markdown";
import type { Client } from "../client.js";
import { ask, coalesce, create, find } from "../dom.js";
import { showError } from "../notice.js";
import { allowImage, storePicture } from "../server.js";
import { createStatusBar } from "../status-bar.js";
import { count } from "../words.js";
import { setUpReview } from "./review.js";
import { setUpTitle } from "./title.js";
import { setUpToolbar } from "./toolbar.js";

/** A shorter entry opens with the caret at its end, to write on. A longer one opens at its start, to read. */
const SHORT_ENTRY = 300;

export function setUpEditor(client: Client): void {
  const { doc } = client.stored;
  const element = find("#rich-editor");
  const binding = bindContentEditable(doc, element, {
    blocks: true,
    connection: client.connection,
    askForLink,
    allowImage,
    fromMarkdown,
    storeImage: (file) =>
      storePicture(file).catch(
        (error: Error) => void showError(`Could not add ${file.name}: ${error.message}.`),
      ),
    onUpdate() {
      updateToolbar();
      review.followCaret();
    },
    onError: showError,
  });
  setUpTitle(doc, () => binding.focus());
  const review = setUpReview(client, binding);
  const updateToolbar = setUpToolbar(doc, binding, review.startThread);
  element.addEventListener("keydown", (event) => {
    const isShortcut = (event.ctrlKey || event.metaKey) && event.altKey && event.code === "KeyM";
    if (!isShortcut || event.getModifierState("AltGraph")) return;
    event.preventDefault();
    review.startThread();
  });

  const words = create("span", { id: "word-count" });
  const countWords = () => (words.textContent = count(doc.text.match(/[^\s\uFFFC]+/g)?.length ?? 0, "word"));
  countWords();
  doc.subscribe(coalesce(300, countWords));
  find("#rich").append(createStatusBar(client, words));

  // On a phone, the focus would bring up the keyboard over the text.
  if (!matchMedia("(pointer: coarse)").matches) {
    binding.select(doc.length < SHORT_ENTRY ? doc.length : 0);
    binding.focus();
  }
}

async function askForLink(current: string): Promise<string | undefined> {
  const dialog = find<HTMLDialogElement>("#link-dialog");
  const input = find<HTMLInputElement>("input", dialog);
  input.value = current;
  find("[value=remove]", dialog).hidden = current === "";
  const answer = await ask(dialog);
  return { apply: withScheme(input.value.trim()), remove: "" }[answer];
}

/** People type "example.com", which as it stands would be a page of this site. */
function withScheme(address: string): string {
  return /^[\w-]+(\.[\w-]+)+([/:?#]|$)/.test(address) ? `https://${address}` : address;
}
