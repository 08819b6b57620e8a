import type { editor as monaco, IRange } from "monaco-editor";

/** A sign is drawn after its range, which is empty. */
export type Decoration = { range: IRange; className: string; isSign?: boolean };

const NEVER_GROWS: monaco.TrackedRangeStickiness.NeverGrowsWhenTypingAtEdges = 1;

/** Decorations that are set again only when they differ, since setting them makes Monaco redraw every line. */
export class Decorations {
  readonly #collection: monaco.IEditorDecorationsCollection;
  readonly #option: "className" | "inlineClassName";
  #classNames: string[] = [];

  constructor(editor: monaco.ICodeEditor, option: "className" | "inlineClassName") {
    this.#collection = editor.createDecorationsCollection();
    this.#option = option;
  }

  set(wanted: Decoration[]): void {
    const isPresent = ({ range, className }: Decoration, index: number) =>
      className === this.#classNames[index] && this.#collection.getRange(index)?.equalsRange(range);
    if (wanted.length === this.#classNames.length && wanted.every(isPresent)) return;
    this.#classNames = wanted.map(({ className }) => className);
    this.#collection.set(
      wanted.map(({ range, className, isSign }) => ({
        range,
        options: { [isSign ? "afterContentClassName" : this.#option]: className, stickiness: NEVER_GROWS },
      })),
    );
  }
}
