// What binding a textarea and a contenteditable element share: the browser does their typing, composition
// and undo commands in the same way.

import type { Document } from "../../api.js";
import { type Binding, type BindingOptions, claim } from "./binding.js";
import { Cleanup } from "./cleanup.js";
import { type Field, hasFocus, NativeHistory } from "./native-history.js";
import { type Direction, SelectionMemory } from "./selection-memory.js";
import type { Selection } from "./selection.js";
import { type Editor, Sync } from "./sync.js";

type FieldEditor = Editor & Field & { isComposing: boolean };

export abstract class FieldBinding<Kind extends FieldEditor> implements Binding {
  abstract readOnly: boolean;
  protected readonly cleanup = new Cleanup();
  protected readonly memory: SelectionMemory;
  protected readonly editor: Kind;
  protected readonly sync: Sync;
  protected readonly history: NativeHistory;

  /** The editor is made only once the element is known to be free, since making it replaces the content. */
  constructor(doc: Document, element: HTMLElement, options: BindingOptions, createEditor: () => Kind) {
    const { cleanup } = this;
    cleanup.add(claim(element));
    this.memory = new SelectionMemory(doc, options.connection, () => hasFocus(element));
    this.editor = createEditor();
    this.sync = new Sync(doc, this.editor, options);
    this.history = new NativeHistory(doc, element, this.editor, this.#travel.bind(this), cleanup);
    cleanup.add(this.memory);
    cleanup.add(this.sync.stop);
    cleanup.listen(element, "input", () => this.sync.flush());
    cleanup.listen(element, "compositionstart", () => this.startComposition());
    cleanup.listen(element, "compositionend", () => this.#endComposition());
  }

  undo(): void {
    this.#travel("undo");
  }

  redo(): void {
    this.#travel("redo");
  }

  destroy(): void {
    if (this.editor.isComposing) this.#endComposition();
    this.cleanup.run();
  }

  /** Takes the user to where an undo or a redo happened, if anywhere. */
  protected abstract arriveAt(selection: Selection | undefined): void;

  protected startComposition(): void {
    this.sync.flush();
    this.editor.isComposing = true;
  }

  #endComposition(): void {
    this.editor.isComposing = false;
    this.sync.flush({ alone: true });
  }

  #travel(direction: Direction): void {
    this.sync.flush();
    if (!this.readOnly && this.sync.isInStep) this.arriveAt(this.memory.travel(direction)?.[0]);
  }
}
