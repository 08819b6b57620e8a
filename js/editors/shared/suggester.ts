// Suggesting, for every binding. An editor makes its edit as usual, and then gets back the text that it deleted.

import type { Document, EditOptions, Patch } from "../../api.js";
import { lineAt } from "../../document/blocks/walk.js";
import type { BindingOptions } from "./binding.js";
import { caretAt, type Landing, type Selection } from "./selection.js";
import { struckRanges } from "./struck.js";
import { followLists } from "./suggested-lists.js";

export class Suggester {
  /** What the application has asked for. */
  isWanted: boolean;
  readonly #doc: Document;
  readonly #connection: BindingOptions["connection"];
  readonly #selections: () => Selection[];

  /** `selections` gives them as they were before the edit that is being taken. */
  constructor(doc: Document, { connection, suggesting }: BindingOptions, selections: () => Selection[]) {
    this.isWanted = Boolean(suggesting);
    this.#doc = doc;
    this.#connection = connection;
    this.#selections = selections;
  }

  get isOn(): boolean {
    return this.isWanted || this.#connection?.access === "suggest";
  }

  /** Makes `body` one change, or a suggestion. Then `onStruck` gets the patch that puts back what it deleted. */
  change(body: () => unknown, options: EditOptions, onStruck: (patch: Patch, land: Landing) => void): void {
    const doc = this.#doc;
    if (!this.isOn) return void doc.transact(body, options);
    const before = this.#selections();
    const finishLists = followLists(doc, before[0]?.head ?? 0);
    doc.suggestTyped(
      () => (body(), finishLists()),
      options,
      (patch) => {
        const { start = 0, text = "" } = patch.edits()[0] ?? {};
        const wasForward = before.some(({ anchor, head }) => anchor === start && head === start);
        const isWholeLines = text.endsWith("\n") && lineAt(doc, start).start === start;
        onStruck(patch, (caret) => (patch.isEmpty ? caret : this.#land(caret, wasForward, isWholeLines)));
      },
    );
  }

  /** Where the carets must go first, if anywhere, so that Backspace and Delete take what is not yet struck. */
  beforeKey(event: KeyboardEvent, read: () => Selection[]): Selection[] | undefined {
    const isForward = event.key === "Delete";
    if (!this.isOn || event.isComposing || (!isForward && event.key !== "Backspace")) return undefined;
    const selections = read();
    const moved = selections.map((each) =>
      each.anchor === each.head ? caretAt(this.#pastStruck(each.head, isForward)) : each,
    );
    if (moved.every(({ head }, index) => head === selections[index]!.head)) return undefined;
    if (moved.some(({ head }) => head !== (isForward ? this.#doc.length : 0))) return moved;
    // All is struck from here to the end of the text, so the key has nothing to take.
    event.preventDefault();
    event.stopPropagation();
    return undefined;
  }

  /** A caret passes over what it strikes. But it keeps to the line that would stay, where the next typing belongs. */
  #land(caret: number, wasForward: boolean, isWholeLines: boolean): number {
    const doc = this.#doc;
    const struck = caret < doc.length && struckRanges(doc, { start: caret, end: caret + 1 }, doc.author)[0];
    if (!struck || !(wasForward || isWholeLines)) return caret;
    return isWholeLines || struck.end <= lineAt(doc, struck.start).end ? struck.end : struck.start;
  }

  #pastStruck(offset: number, isForward: boolean): number {
    const start = isForward ? offset : offset - 1;
    if (start < 0 || start >= this.#doc.length) return offset;
    const struck = struckRanges(this.#doc, { start, end: start + 1 })[0];
    return struck ? this.#pastStruck(isForward ? struck.end : struck.start, isForward) : offset;
  }
}
