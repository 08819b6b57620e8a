// The user's selections as cursors: the present ones for peers, and past ones for undo.

import { type Document, type DocumentEvent, VarveError } from "../../api.js";
import type { Selection as CursorSelection } from "../../client/types.js";
import type { BindingOptions } from "./binding.js";
import { caretAt, fromCursors, insertedRanges, type Selection, toCursors } from "./selection.js";

export type Direction = "undo" | "redo";

/** Undoing an older step puts the caret at the change instead. */
const MAX_STEPS = 1000;
/** Keeps presence small when every match of a search is selected. */
const MAX_SHARED = 16;

export class SelectionMemory {
  readonly #doc: Document;
  readonly #connection: BindingOptions["connection"];
  readonly #hasFocus: () => boolean;
  readonly #unsubscribe: () => void;
  readonly #beforeStep = new Map<number, CursorSelection[]>();
  #current: CursorSelection[] = [];
  #lastEvent: DocumentEvent | undefined;
  /** What peers were last told. */
  #shared = "";

  constructor(doc: Document, connection: BindingOptions["connection"], hasFocus: () => boolean) {
    this.#doc = doc;
    this.#connection = connection;
    this.#hasFocus = hasFocus;
    this.#unsubscribe = doc.subscribe((event) => this.#hear(event));
  }

  /** As last recorded, and right for the document even while the editor lags behind it. */
  get current(): Selection[] {
    return this.#current.map(fromCursors);
  }

  /** The editor must be in step with the document. */
  record(selections: Selection[]): void {
    this.#current = selections.map((selection) => toCursors(this.#doc, selection));
    if (this.#connection && this.#hasFocus()) this.#share(this.#current.slice(0, MAX_SHARED));
  }

  /** Undoes or redoes a step, and returns what to select, if anything. */
  undoOrRedo(direction: Direction): Selection[] | undefined {
    if (this.#connection?.access === "suggest" && !isAllowedToSuggester(this.#doc, direction))
      return undefined;
    this.#lastEvent = undefined;
    this.#doc[direction]();
    const event = this.#lastEvent as DocumentEvent | undefined;
    if (!event) return undefined;
    const before = this.#beforeStep.get(event.step!)?.map(fromCursors);
    if ((direction === "undo" && before) || event.patch.isEmpty) return before;
    const carets = insertedRanges(event.patch).map(({ end }) => caretAt(Math.min(end, this.#doc.length)));
    return carets.length === before?.length ? carets : carets.slice(-1);
  }

  dispose(): void {
    this.#unsubscribe();
    this.#share([]);
  }

  #hear(event: DocumentEvent): void {
    const { cause, step } = event;
    if (cause === "undo" || cause === "redo") this.#lastEvent = event;
    if (cause !== "edit" || step === undefined || this.#beforeStep.has(step)) return;
    if (this.#current.length === 0 || !this.#hasFocus()) return;
    this.#beforeStep.set(step, this.#current);
    if (this.#beforeStep.size > MAX_STEPS) this.#beforeStep.delete(this.#beforeStep.keys().next().value!);
  }

  #share(selections: CursorSelection[]): void {
    const key = selections.map(({ anchor, head }) => `${anchor} ${head}`).join();
    if (key === this.#shared) return;
    this.#shared = key;
    this.#connection?.setPresence({ selections });
  }
}

/** A step may be from when they could still write. It is tried on copies, as the server would judge it. */
function isAllowedToSuggester(doc: Document, direction: Direction): boolean {
  const [trial, judge, changes] = [doc.fork(), doc.fork(), [] as Uint8Array[]];
  try {
    trial.subscribeChanges((change) => changes.push(change));
    trial[direction]();
    for (const change of changes) judge.receive(change, { access: "suggest" });
    return true;
  } catch (error) {
    if (error instanceof VarveError && error.code === "FORBIDDEN") return false;
    throw error;
  } finally {
    trial.free();
    judge.free();
  }
}
