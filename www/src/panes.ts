// Which panes are open beside the entry. A tab remembers that from page to page.

import { find } from "./dom.js";
import { showError } from "./notice.js";

const KEY = "varve-panes";
/** The style sheet has the same width. Below it, the entries and the history each take the whole page. */
const NARROW = matchMedia("(width < 1000px)");
/** Below this, the entries give way to another pane. */
const ROOMY = matchMedia("(width >= 1600px)");

export function setUpPanes(startSecondClient: () => Promise<void>): void {
  const toggles = Array.from(document.querySelectorAll<HTMLElement>("[data-toggles]"));
  const open = new Set((sessionStorage.getItem(KEY) ?? "entries").split(" "));
  // Whoever chose an entry on a phone wants to see it.
  if (NARROW.matches) for (const name of ["entries", "history"]) open.delete(name);
  let second: Promise<void> | undefined;

  function draw(): void {
    sessionStorage.setItem(KEY, [...open].join(" "));
    find("main").dataset.open = [...open].join(" ");
    for (const toggle of toggles) {
      const name = toggle.dataset.toggles!;
      toggle.ariaExpanded = String(open.has(name));
      find(`#${name}`).hidden = !open.has(name);
    }
    if (open.has("code")) second ??= startSecondClient().catch(showError);
  }

  for (const toggle of toggles) {
    const name = toggle.dataset.toggles!;
    toggle.onclick = () => {
      if (!open.delete(name)) {
        for (const other of open) if (!fitTogether(name, other)) open.delete(other);
        open.add(name);
      }
      draw();
      // The way there by Tab leads through the editor, where Tab indents.
      if (name === "history" && open.has(name))
        find(find("varve-history").hidden ? "#toggle-stacks" : "varve-history").focus();
    };
  }
  draw();
}

function fitTogether(...names: string[]): boolean {
  return !NARROW.matches && (ROOMY.matches || !names.includes("entries"));
}
