// Spans, suggestions and peers' selections as decorations. Transactions move them, so they are replaced only where that was wrong.

import type { Node } from "prosemirror-model";
import { Decoration, type DecorationSet, type EditorView } from "prosemirror-view";
import type { Document, TextRange } from "../../api.js";
import type { BindingOptions } from "../shared/binding.js";
import { peerSelections } from "../shared/inline-carets.js";
import { rangeOf } from "../shared/selection.js";
import { createSign, type DrawingOptions, type VisibleSpan, visibleSpans } from "../shared/spans.js";
import type { Layout } from "./editing/layout.js";
import { nodeSelection } from "./selection.js";

/** With the spans in and beside a range as the document has them. */
export function withSpans(
  set: DecorationSet,
  top: Node,
  layout: Layout,
  doc: Document,
  changed: TextRange,
  options: DrawingOptions,
): DecorationSet {
  const range = { start: Math.max(0, changed.start - 1), end: Math.min(changed.end + 1, doc.length) };
  const [low, high] = [layout.positionAt(range.start), layout.positionAt(range.end)];
  const isInRange = ({ from, to, spec }: Decoration) =>
    spec.isSign
      ? from >= low && (from < high || range.end === doc.length)
      : from < to && from < high && to > low;
  const wanted = visibleSpans(doc, range, options).flatMap((span) => decorationsFor(span, top, layout));
  const present = set.find(low, high, (spec) => spec.isSpan);
  return replaced(set, top, present.filter(isInRange), wanted.filter(isInRange));
}

function decorationsFor(span: VisibleSpan, top: Node, layout: Layout): Decoration[] {
  const [from, to] = [layout.positionAt(span.start), layout.positionAt(span.end)];
  const attributes = { class: span.className, ...span.attributes };
  const spec = { isSpan: true, key: Object.values(attributes).join(" ") };
  if (span.start === span.end) {
    const draw = ({ dom }: EditorView) => createSign(dom.ownerDocument, span);
    return [Decoration.widget(from, draw, { ...spec, isSign: true, side: 1, marks: [] })];
  }
  const decorations = [Decoration.inline(from, to, attributes, spec)];
  // A picture that is a block takes no inline decoration.
  top.nodesBetween(from, to, (node, at) => {
    if (node.isBlock && node.isAtom && span.attributes["data-suggestions"])
      decorations.push(
        Decoration.node(at, at + node.nodeSize, attributes, { ...spec, key: `${spec.key} node` }),
      );
    return !node.isTextblock;
  });
  return decorations;
}

export function withPeers(
  set: DecorationSet,
  top: Node,
  layout: Layout,
  options: BindingOptions,
): DecorationSet {
  const wanted = peerSelections(options).flatMap((selection) => {
    const { start, end } = rangeOf(selection);
    const [from, to] = [layout.positionAt(start), layout.positionAt(end)];
    const node = nodeSelection(layout, top, selection);
    const isAtTop = layout.rowAtOffset(node ? start : selection.head) === 0;
    const caret = Decoration.widget(
      node || selection.head === start ? from : to,
      (view) => selection.createCaret(view.dom.ownerDocument, isAtTop),
      { key: `${selection.key} ${isAtTop}`, side: -1, ignoreSelection: true },
    );
    if (node)
      return [
        caret,
        Decoration.node(node.from, node.to, selection.outline, { key: `${selection.key} node` }),
      ];
    return from < to
      ? [caret, Decoration.inline(from, to, selection.attributes, { key: selection.key })]
      : caret;
  });
  const present = set.find(undefined, undefined, (spec) => !spec.isSpan);
  return replaced(set, top, present, wanted);
}

/** The same set if there is nothing to change. */
function replaced(set: DecorationSet, top: Node, present: Decoration[], wanted: Decoration[]): DecorationSet {
  const except = (some: Decoration[], others: Decoration[]) => {
    const names = new Set(others.map(nameOf));
    return some.filter((decoration) => !names.has(nameOf(decoration)));
  };
  return set.remove(except(present, wanted)).add(top, except(wanted, present));
}

function nameOf({ from, to, spec }: Decoration): string {
  return `${from} ${to} ${spec.key}`;
}
