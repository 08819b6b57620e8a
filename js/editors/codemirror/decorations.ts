// Marks, spans, suggestions and peers' selections as decorations. Only the text in view has any.

import type { Range } from "@codemirror/state";
import { Decoration, type DecorationSet, type EditorView, WidgetType } from "@codemirror/view";
import type { Document } from "../../api.js";
import { sameJson } from "../../blocks/same-json.js";
import type { BindingOptions } from "../shared/binding.js";
import { type PeerSelection, peerSelections } from "../shared/inline-carets.js";
import { classedRanges, type FormatOptions } from "../shared/marks.js";
import { rangeOf } from "../shared/selection.js";
import { createSign, type VisibleSpan } from "../shared/spans.js";
import type { EditorText } from "./text.js";

export function formatDecorations(
  doc: Document,
  view: EditorView,
  text: EditorText,
  options: FormatOptions,
): DecorationSet {
  const ranges = view.visibleRanges.flatMap((visible) => {
    const range = { start: text.offsetAt(visible.from), end: text.offsetAt(visible.to) };
    return classedRanges(doc, range, options).flatMap((span) => {
      const { start, end, className, attributes } = span;
      if (start === end)
        return Decoration.widget({ widget: new Sign(span), side: 1 }).range(text.positionAt(start));
      const [from, to] = [
        Math.max(visible.from, text.positionAt(start)),
        Math.min(visible.to, text.positionAt(end)),
      ];
      return from < to ? Decoration.mark({ class: className, attributes }).range(from, to) : [];
    });
  });
  return Decoration.set(ranges, true);
}

export function peerDecorations(view: EditorView, text: EditorText, options: BindingOptions): DecorationSet {
  const ranges = peerSelections(options).flatMap((selection): Range<Decoration>[] => {
    const { start, end } = rangeOf(selection);
    const [from, to, head] = [text.positionAt(start), text.positionAt(end), text.positionAt(selection.head)];
    const widget = new Caret(selection, head <= view.state.doc.line(1).to);
    const caret = Decoration.widget({ widget, side: -1 }).range(head);
    return from < to
      ? [caret, Decoration.mark({ attributes: selection.attributes }).range(from, to)]
      : [caret];
  });
  return Decoration.set(ranges, true);
}

/** `RangeSet.eq` looks only at widgets. */
export function isSameSet(a: DecorationSet, b: DecorationSet): boolean {
  if (a === b || a.size !== b.size) return a === b;
  for (const [one, other] = [a.iter(), b.iter()]; one.value; one.next(), other.next())
    if (one.from !== other.from || one.to !== other.to || !one.value.eq(other.value!)) return false;
  return true;
}

class Sign extends WidgetType {
  readonly #span: VisibleSpan;

  constructor(span: VisibleSpan) {
    super();
    this.#span = span;
  }

  override eq(other: Sign): boolean {
    return (
      other.#span.className === this.#span.className &&
      sameJson(other.#span.attributes, this.#span.attributes)
    );
  }

  toDOM(view: EditorView): HTMLElement {
    return createSign(view.dom.ownerDocument, this.#span);
  }
}

class Caret extends WidgetType {
  readonly #selection: PeerSelection;
  readonly #isAtTop: boolean;

  constructor(selection: PeerSelection, isAtTop: boolean) {
    super();
    this.#selection = selection;
    this.#isAtTop = isAtTop;
  }

  override eq(other: Caret): boolean {
    return other.#selection.key === this.#selection.key && other.#isAtTop === this.#isAtTop;
  }

  toDOM(view: EditorView): HTMLElement {
    return this.#selection.createCaret(view.dom.ownerDocument, this.#isAtTop);
  }
}
