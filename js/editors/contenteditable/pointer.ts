// What the mouse does to boxes, links and embeds.

import { rangeOf, type Selection } from "../shared/selection.js";
import type { BlockCommands } from "./editing/block-commands.js";
import type { RichTextEditor } from "./editor.js";
import { pointBeside } from "./view/dom-text.js";
import { embedAround } from "./view/embeds.js";

const TASK = "li[data-checked]";

type Listen = (type: "mousedown" | "click" | "dragstart", handle: (event: MouseEvent) => void) => void;

interface Host {
  readonly readOnly: boolean;
  readonly editsBlocks: boolean;
  readonly selection: Selection;
  select(anchor: number, head: number): void;
}

export function followPointer(on: Listen, host: Host, editor: RichTextEditor, blocks: BlockCommands): void {
  const offsetBefore = (node: Node) => editor.offsetOf(pointBeside(node, 0))!;

  on("mousedown", (event) => {
    const target = event.target as Element;
    // The box would take the focus, and on a phone close the keyboard.
    if (isTaskBox(target)) event.preventDefault();
  });

  // A picture can be dragged without being selected, and a drag moves the selection.
  on("dragstart", ({ target }) => {
    const embed = embedAround(target as Node);
    if (!embed) return;
    const [offset, { start, end }] = [offsetBefore(embed), rangeOf(host.selection)];
    if (offset < start || offset >= end) host.select(offset, offset + 1);
  });

  on("click", (event) => {
    const target = event.target as Element;
    const link = target.closest<HTMLAnchorElement>(".varve-editor a[href]");
    const embed = embedAround(target);
    if (isTaskBox(target)) {
      if (host.readOnly || !host.editsBlocks) event.preventDefault();
      else blocks.toggleTask(offsetBefore(target), tasksAround(target));
    } else if (link && !host.readOnly && (event.ctrlKey || event.metaKey)) {
      // In editable text a plain click only places the caret.
      event.preventDefault();
      open(link.href, "_blank", "noopener,noreferrer");
    } else if (embed && !event.shiftKey) host.select(offsetBefore(embed), offsetBefore(embed) + 1);
  });
}

function isTaskBox(element: Element): boolean {
  return element.matches(`${TASK} > input`);
}

/** How many tasks the box's own task is nested in. */
function tasksAround(box: Element): number {
  let count = -1;
  for (let node = box.parentElement; node && !node.matches(".varve-editor"); node = node.parentElement)
    if (node.matches(TASK)) count++;
  return count;
}
