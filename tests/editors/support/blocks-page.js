// Runs in the browser: the page's side of blocks.js.

import { bindContentEditable } from "varve/contenteditable";

/** Gives `doc` these blocks, as no undo step, and selects where their text says. */
export function fill(blocks) {
  const { doc, binding } = window;
  const ends = [];
  const write = () => {
    doc.updateBlocks(blocks);
    for (let index; (index = doc.text.search(/[¦‹›]/)) >= 0; doc.delete(index, 1)) ends.push(index);
  };
  doc.transact(write, { undo: false });
  if (ends.length > 0) binding.select(...ends);
}

/** The blocks, with the selection written into them if asked, and the HTML of this editor and of a new one. */
export function inspect(showsSelection) {
  const { doc, binding, ui } = window;
  const copy = doc.fork();
  const element = document.createElement("div");
  const other = bindContentEditable(copy, element, { ...window.bindingOptions, connection: undefined });
  const [shown, fresh] = [ui.element, element].map(describe);
  other.destroy();
  const [start, end] = Object.values(binding.selection).sort((a, b) => a - b);
  const signs =
    start === end
      ? [[start, "¦"]]
      : [
          [end, "›"],
          [start, "‹"],
        ];
  for (const [offset, sign] of showsSelection ? signs : []) copy.insert(offset, sign);
  const blocks = copy.blocks();
  copy.free();
  return { blocks, shown, fresh };
}

/** HTML with sorted attributes, and without sections, whose edges depend on the order of edits. */
function describe(parent) {
  const parts = Array.from(parent.childNodes, (node) => {
    if (!node.localName) return node.data;
    if (node.matches(".varve-section")) return describe(node);
    const attributes = Array.from(node.attributes, ({ name, value }) => ` ${name}="${value}"`).sort();
    return `<${node.localName}${attributes.join("")}${node.checked ? " ticked" : ""}>${describe(node)}</>`;
  });
  return parts.join("");
}
