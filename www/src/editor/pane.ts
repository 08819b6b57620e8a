import { bindContentEditable, type Format } from "varve/contenteditable";
import type { Client } from "./client.js";
import { Comments } from "./comments.js";
import { coalesce, find } from "./dom.js";
import { showError } from "./notice.js";
import { createStatusBar } from "./status-bar.js";
import { count } from "./words.js";

export function setUpRichPane(client: Client): void {
  const { doc } = client.stored;
  const element = find("#rich-editor");
  find("#rich").prepend(createStatusBar(client));
  const binding = bindContentEditable(doc, element, {
    connection: client.connection,
    askForLink,
    onUpdate: update,
    onError: showError,
  });
  const comments = new Comments(doc, binding, element);

  const formatButtons = document.querySelectorAll<HTMLElement>("[data-format]");
  const [undo, redo, comment] = [find("#undo"), find("#redo"), find("#add-comment")];
  onPress(undo, () => binding.undo());
  onPress(redo, () => binding.redo());
  onPress(comment, () => comments.startDraft());
  for (const button of formatButtons) {
    const format = button.dataset.format as Format;
    onPress(button, () =>
      format === "link" ? binding.editLink().catch(showError) : binding.toggleMark(format),
    );
  }
  element.addEventListener("keydown", (event) => {
    const isShortcut = (event.ctrlKey || event.metaKey) && event.altKey && event.code === "KeyM";
    if (!isShortcut || event.getModifierState("AltGraph")) return;
    event.preventDefault();
    comments.startDraft();
  });

  const countWords = coalesce(300, () => {
    find("#word-count").textContent = count(doc.text.match(/\S+/g)?.length ?? 0, "word");
  });
  countWords();
  doc.subscribe(countWords);
  // On a phone, the focus would bring up the keyboard over the text.
  if (matchMedia("(hover: hover)").matches) {
    binding.select(doc.length < 100 ? doc.length : 0);
    binding.focus();
  }

  function update(): void {
    const { activeMarks, selection } = binding;
    for (const button of formatButtons)
      button.ariaPressed = String(Boolean(activeMarks[button.dataset.format!]));
    undo.ariaDisabled = String(!doc.canUndo);
    redo.ariaDisabled = String(!doc.canRedo);
    comment.ariaDisabled = String(selection.anchor === selection.head);
    comments.update();
  }

  function onPress(button: HTMLElement, action: () => void): void {
    // The editor keeps the focus, and so its selection stays visible.
    button.onmousedown = (event) => event.preventDefault();
    button.onclick = () => {
      binding.focus();
      action();
    };
  }
}

function askForLink(current: string): Promise<string | undefined> {
  const dialog = find<HTMLDialogElement>("#link-dialog");
  const input = find<HTMLInputElement>("input", dialog);
  input.value = current;
  find("[value=remove]", dialog).hidden = current === "";
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => resolve({ apply: withScheme(input.value.trim()), remove: "" }[dialog.returnValue]);
  });
}

/** People type "example.com", which as it stands would be a page of this site. */
function withScheme(address: string): string {
  return /^[\w-]+(\.[\w-]+)+([/:?#]|$)/.test(address) ? `https://${address}` : address;
}
