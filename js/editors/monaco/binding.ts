import type { editor as monaco } from "monaco-editor";
import type { Document, Patch } from "../../api.js";
import { type Binding, type BindingOptions, claim } from "../shared/binding.js";
import { Cleanup } from "../shared/cleanup.js";
import { type FormatOptions, MARK_RULES } from "../shared/marks.js";
import { type Direction, SelectionMemory } from "../shared/selection-memory.js";
import { caretAt, isSameSelection, type Landing, mapSelection, type Selection } from "../shared/selection.js";
import { Styles } from "../shared/styles.js";
import { leaveOutStruckText } from "./clipboard.js";
import { holdColumns } from "./columns.js";
import { FormatDecorations } from "./formatting.js";
import { ModelLink, type View } from "./model-link.js";
import { PeerDecorations } from "./peers.js";
import { fromSelection, toSelection } from "./positions.js";

export interface MonacoOptions extends BindingOptions, FormatOptions {}

/** @internal */
export class MonacoBinding implements Binding, View {
  readonly #editor: monaco.ICodeEditor;
  readonly #cleanup = new Cleanup();
  readonly #link: ModelLink;
  readonly #memory: SelectionMemory;
  readonly #styles: Styles;
  readonly #layers: { draw(): void; dispose(): void }[];
  #isComposing = false;
  /** The model's version when the editor last reported a change. */
  #reportedVersion: number;
  #isDrawQueued = false;
  /** What the editor's own option was, once this has changed it. */
  #wasReadOnly: boolean | undefined;

  constructor(doc: Document, editor: monaco.ICodeEditor, options: MonacoOptions) {
    const cleanup = this.#cleanup;
    const { connection } = options;
    const model = editor.getModel()!;
    const [version, viewState] = [model.getVersionId(), editor.saveViewState()];
    this.#editor = editor;
    cleanup.add(claim(editor));
    cleanup.add(keepUnusualLineEnds(editor));
    try {
      this.#link = ModelLink.open(doc, model, options);
    } catch (error) {
      cleanup.run();
      throw error;
    }
    this.#reportedVersion = model.getVersionId();
    cleanup.add(this.#link.attach(this));
    // Filling the model selects all of it.
    if (model.getVersionId() !== version) editor.restoreViewState(viewState);
    this.#memory = new SelectionMemory(doc, connection, () => this.hasFocus());

    const styles = (this.#styles = new Styles(editor.getContainerDomNode(), MARK_RULES));
    this.#layers = [new FormatDecorations(doc, editor, this.#link.text, options)];
    if (connection) this.#layers.push(new PeerDecorations(connection, editor, this.#link.text, styles));
    for (const part of [this.#memory, styles, ...this.#layers]) cleanup.add(part);

    if (options.readOnly !== undefined) this.readOnly = options.readOnly;
    if (options.suggesting !== undefined) this.suggesting = options.suggesting;
    this.#listen(connection);
    leaveOutStruckText(doc, editor, this.#link.text, () => this.#selectionsInStep(), cleanup);
    this.#link.sync.flush();
    this.settle();
  }

  get readOnly(): boolean {
    return this.#editor.getRawOptions().readOnly ?? false;
  }

  set readOnly(readOnly: boolean) {
    this.#wasReadOnly ??= this.readOnly;
    this.#editor.updateOptions({ readOnly });
  }

  get suggesting(): boolean {
    return this.#link.sync.suggester.isOn;
  }

  set suggesting(isWanted: boolean) {
    this.#link.sync.suggester.isWanted = isWanted;
  }

  get selections(): Selection[] {
    return this.#memory.current;
  }

  get selection(): Selection {
    this.#recordSelections();
    return this.#memory.current[0] ?? caretAt(0);
  }

  undo(): void {
    this.undoOrRedo("undo");
  }

  redo(): void {
    this.undoOrRedo("redo");
  }

  destroy(): void {
    if (this.#cleanup.isDone) return;
    if (this.#isComposing) this.#endComposition();
    if (this.#wasReadOnly !== undefined) this.readOnly = this.#wasReadOnly;
    this.#cleanup.run();
  }

  /** An editor reports a change once its command is over. An edit before then would misplace the carets. */
  get isBusy(): boolean {
    return this.#isComposing || this.#reportedVersion !== this.#editor.getModel()?.getVersionId();
  }

  hasFocus(): boolean {
    return this.#editor.hasTextFocus();
  }

  holdSelections(patch: Patch, land?: Landing): () => void {
    const wanted = this.#readSelections().map((selection) => mapSelection(selection, patch, land));
    const restoreColumns = holdColumns(this.#editor);
    return () => {
      // Monaco moves them too, but lets them swallow what is inserted at their edges.
      const present = this.#readSelections();
      if (!wanted.every((selection, index) => isSameSelection(selection, present[index])))
        this.#select(wanted);
      restoreColumns();
    };
  }

  settle(): void {
    this.#recordSelections();
    this.#queueDraw();
  }

  undoOrRedo(direction: Direction): void {
    if (this.#cleanup.isDone || this.readOnly || !this.#link.sync.isInStep) return;
    const selections = this.#memory.undoOrRedo(direction);
    if (!selections) return;
    this.#select(selections);
    this.#editor.revealPositionInCenterIfOutsideViewport(this.#editor.getPosition()!);
  }

  #listen(connection: BindingOptions["connection"]): void {
    const editor = this.#editor;
    const subscriptions = [
      editor.onDidChangeModelContent((event) => {
        this.#reportedVersion = Math.max(this.#reportedVersion, event.versionId);
        this.#link.report(event);
      }),
      editor.onKeyDown(({ browserEvent }) => {
        const carets = this.#link.sync.suggester.beforeKey(browserEvent, () => this.#selectionsInStep());
        if (carets) this.#select(carets);
      }),
      editor.onDidChangeCursorSelection(() => this.#recordSelections()),
      editor.onDidFocusEditorText(() => this.#recordSelections()),
      editor.onDidCompositionStart(() => (this.#isComposing = true)),
      editor.onDidCompositionEnd(() => this.#endComposition()),
      editor.onDidScrollChange(() => this.#queueDraw()),
      editor.onDidLayoutChange(() => this.#queueDraw()),
      editor.onDidChangeHiddenAreas(() => this.#queueDraw()),
      editor.onDidChangeModel(() => this.destroy()),
      editor.onDidDispose(() => this.destroy()),
      editor.getModel()!.onWillDispose(() => this.destroy()),
      connection?.on("peers", () => this.#queueDraw()),
    ];
    for (const subscription of subscriptions) this.#cleanup.add(subscription);
  }

  #endComposition(): void {
    this.#isComposing = false;
    this.#link.sync.flush({ alone: true });
  }

  #readSelections(): Selection[] {
    return (this.#editor.getSelections() ?? []).map((selection) => fromSelection(this.#link.text, selection));
  }

  #selectionsInStep(): Selection[] {
    return this.#link.sync.isInStep ? this.#readSelections() : [];
  }

  #select(selections: Selection[]): void {
    this.#editor.setSelections(selections.map((selection) => toSelection(this.#link.text, selection)));
  }

  #recordSelections(): void {
    if (this.#link.sync.isInStep) this.#memory.record(this.#readSelections());
  }

  /** Once for a burst of changes, outside Monaco's own event, and still before the frame is painted. */
  #queueDraw(): void {
    if (this.#isDrawQueued) return;
    this.#isDrawQueued = true;
    queueMicrotask(() => {
      this.#isDrawQueued = false;
      if (this.#cleanup.isDone || !this.#link.sync.isInStep) return;
      for (const layer of this.#layers) layer.draw();
      this.#styles.follow();
    });
  }
}

/** Monaco offers to delete U+2028 and U+2029, which would be for everybody. Returns what restores the option. */
function keepUnusualLineEnds(editor: monaco.ICodeEditor): () => void {
  const { unusualLineTerminators = "prompt" } = editor.getRawOptions();
  editor.updateOptions({ unusualLineTerminators: "off" });
  return () => {
    // With one in the text, this would open the dialog as the binding ends.
    if (!/[\u2028\u2029]/.test(editor.getValue())) editor.updateOptions({ unusualLineTerminators });
  };
}
