// What binding a textarea and a contenteditable element share: the browser does their typing, composition
// and undo commands in the same way.

import type { Document } from "../../api.js";
import { type Binding, type BindingOptions, claim, lock } from "./binding.js";
import { Cleanup } from "./cleanup.js";
import { hasFocus } from "./focus.js";
import { directionOf } from "./keys.js";
import { type Field, NativeHistory } from "./native-history.js";
import { type Direction, SelectionMemory } from "./selection-memory.js";
import { caretAt, type Selection } from "./selection.js";
import { type Editor, Sync } from "./sync.js";
import { onInput, type UserInput } from "./user-input.js";

type FieldEditor = Editor & Field & { readonly input: UserInput };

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
    this.sync = new Sync(doc, this.editor, options, {
      isReadOnly: () => this.readOnly,
      lock: () => lock(this),
      selections: () => this.memory.current,
      obstacle: () => this.obstacle?.(doc),
    });
    const host = { undoOrRedo: this.#undoOrRedo.bind(this), flush: () => this.sync.flush() };
    this.history = new NativeHistory(doc, element, this.editor, host, cleanup);
    cleanup.add(this.memory);
    cleanup.add(this.sync.stop);
    cleanup.listen(element, "beforeinput", (event) => this.#expect(event), { capture: true });
    // WebKit drops a keystroke whose line is redrawn as late as `beforeinput`.
    cleanup.listen(element, "keydown", () => this.sync.flush(), { capture: true });
    cleanup.listen(element, "keyup", () => this.editor.input.stopExpecting());
    onInput(element, (event) => this.history.handleInput(event) || this.takeInput(event), cleanup);
    cleanup.listen(element, "compositionstart", () => this.startComposition());
    cleanup.listen(element, "compositionend", (event) => this.#endComposition(event));
  }

  get suggesting(): boolean {
    return this.sync.suggester.isOn;
  }

  set suggesting(isWanted: boolean) {
    this.sync.flush();
    this.sync.suggester.isWanted = isWanted;
    this.sync.flush();
  }

  get selection(): Selection {
    this.sync.flush();
    return this.memory.current[0] ?? caretAt(0);
  }

  undo(): void {
    this.#undoOrRedo("undo");
  }

  redo(): void {
    this.#undoOrRedo("redo");
  }

  destroy(): void {
    if (this.editor.input.isComposing) this.#endComposition(new Event("compositionend"));
    this.cleanup.run();
  }

  /** Why the element must be locked for now, if it must. */
  protected obstacle?(doc: Document): Error | undefined;

  /** Takes the user to where an undo or a redo happened, if anywhere. */
  protected abstract arriveAt(selection: Selection | undefined): void;

  protected startComposition(): void {
    this.sync.flush();
    this.editor.input.isComposing = true;
  }

  /** Takes what has changed in the element as an edit. */
  protected takeInput(event: Event): void {
    this.editor.input.announce(event);
    this.sync.flush();
  }

  #expect(event: InputEvent): void {
    if (!directionOf(event)) this.editor.input.expect(event);
    // The browser must edit the document's text, and not something that was put in its place.
    this.sync.flush();
  }

  #endComposition(event: Event): void {
    this.editor.input.isComposing = false;
    this.editor.input.announce(event);
    this.sync.flush({ alone: true });
  }

  #undoOrRedo(direction: Direction): void {
    this.sync.flush();
    if (!this.readOnly && this.sync.isInStep) this.arriveAt(this.memory.undoOrRedo(direction)?.[0]);
  }
}
