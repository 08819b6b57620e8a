// A document's text as a string, kept so that reading it after a keystroke costs only the keystroke.
//
// Engines join strings without copying, but copy the whole of a joined string when it is next sliced. So the
// text is held as a tree of joins, and an edit slices only a short leaf.

import type { CoreDocument } from "../../pkg/varve.js";
import { Patch } from "../patch/patch.js";

/** Further behind than this, reading the whole text is as quick as catching up. */
const MAX_CATCH_UP = 64;
const LONGEST_LEAF = 1024;
/** Typing in one place deepens the tree, so past this it starts again as one leaf. */
const MAX_DEPTH = 48;

type Tree = { text: string; depth: number; halves?: [Tree, Tree] };

/** @internal */
export class TextCache {
  #tree = leaf("");
  /** The serial that the text belongs to. */
  #serial: number | undefined;

  read(core: CoreDocument): string {
    const serial = core.serial();
    if (serial === this.#serial && !core.hasUncommitted()) return this.#tree.text;
    const isClose = this.#serial !== undefined && serial - this.#serial <= MAX_CATCH_UP;
    const address = isClose ? core.patchSince(this.#serial as number) : 0;
    const edits = address ? Patch.read(address).edits() : undefined;
    const tree =
      edits && edits.length <= MAX_CATCH_UP
        ? edits.reduceRight((tree, { start, end, text }) => spliced(tree, start, end, text), this.#tree)
        : leaf(core.text());
    this.#keep(core, tree.depth > MAX_DEPTH ? leaf(tree.text) : tree);
    return tree.text;
  }

  /** Takes the document's present text. */
  offer(core: CoreDocument, text: string): void {
    this.#keep(core, leaf(text));
  }

  clear(): void {
    this.#tree = leaf("");
    this.#serial = undefined;
  }

  #keep(core: CoreDocument, tree: Tree): void {
    // A rollback might still take it back.
    if (core.hasUncommitted()) return;
    this.#tree = tree;
    this.#serial = core.serial();
  }
}

function leaf(text: string): Tree {
  return { text, depth: 0 };
}

function spliced(tree: Tree, start: number, end: number, inserted: string): Tree {
  const { text } = tree;
  if (start === end && !inserted) return tree;
  if (start === 0 && end === text.length) return leaf(inserted);
  if (text.length <= LONGEST_LEAF) return leaf(text.slice(0, start) + inserted + text.slice(end));
  const [left, right] = tree.halves ?? [
    leaf(text.slice(0, text.length >> 1)),
    leaf(text.slice(text.length >> 1)),
  ];
  const middle = left.text.length;
  const halves: [Tree, Tree] = [
    spliced(left, Math.min(start, middle), Math.min(end, middle), start < middle ? inserted : ""),
    spliced(right, Math.max(start - middle, 0), Math.max(end - middle, 0), start < middle ? "" : inserted),
  ];
  return {
    text: halves[0].text + halves[1].text,
    depth: 1 + Math.max(halves[0].depth, halves[1].depth),
    halves,
  };
}
