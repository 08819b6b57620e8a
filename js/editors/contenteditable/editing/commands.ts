// The edits that are made in the document and then drawn, not left to the browser. Each is one change.

import type { Attributes, Delta, Document, Json, Patch, TextRange } from "../../../api.js";
import { LINE_END } from "../../../blocks/inline.js";
import { sameJson } from "../../../blocks/same-json.js";
import { PARAGRAPH } from "../../../blocks/shapes.js";
import { FORMATS, OPPOSITES } from "../../shared/formats.js";
import {
  caretAt,
  fromCursors,
  type Landing,
  mapSelection,
  rangeOf,
  type Selection,
  toCursors,
} from "../../shared/selection.js";
import type { Suggester } from "../../shared/suggester.js";
import type { RichTextEditor } from "../editor.js";
import { type Content, type Fragment, isFragment, textOf } from "./content.js";
import { fit } from "./fitting.js";
import { deleteJoining, replaceJoining, type JoinedRange, joinedRangesOf } from "./joining.js";

interface Host {
  readonly readOnly: boolean;
  readonly editsBlocks: boolean;
  readonly selection: Selection;
  /** Called after each command, which may have changed nothing but the pending marks. */
  afterCommand(): void;
}

export class Commands {
  readonly #doc: Document;
  readonly #editor: RichTextEditor;
  readonly #host: Host;
  readonly #suggester: Suggester;
  /** How many commands are running, one inside another. */
  #depth = 0;

  constructor(doc: Document, editor: RichTextEditor, host: Host, suggester: Suggester) {
    this.#doc = doc;
    this.#editor = editor;
    this.#host = host;
    this.#suggester = suggester;
  }

  get range(): TextRange {
    return rangeOf(this.#host.selection);
  }

  get isReadOnly(): boolean {
    return this.#host.readOnly;
  }

  get activeMarks(): Attributes {
    const { start, end } = this.range;
    if (start < end) return this.#marksThroughout(start, end);
    const marks = new Map(Object.entries(this.#marksAround({ start, end })));
    for (const [key, value] of this.#editor.pendingMarks) marks.set(key, value);
    return Object.fromEntries([...marks].filter(([, value]) => value !== null));
  }

  /** Text typed over a range looks like the start of it, but does not carry on a link that it replaces. */
  type(range: TextRange, text: string): void {
    const { link, ...marks } = this.#marksAt(range.start);
    const attributes = link && link === this.#marksAt(range.end).link ? { ...marks, link } : marks;
    if (range.start === range.end || !text) this.replace(range, text, { group: true });
    // More than a key's worth, as from dictation or a writing aid, is often a revision of what it replaces.
    else if (text.length > 2) this.revise(range, [{ insert: text, attributes }]);
    else this.replace(range, [{ insert: text, attributes }], { group: true });
  }

  /** A spelling correction, which keeps all of the word's marks. */
  correct(range: TextRange, text: string): void {
    this.revise(range, [{ insert: text, attributes: this.#marksAt(range.start) }]);
  }

  /** As `replace`, but the characters that the old text and the new share are kept. */
  revise(range: TextRange, content: Content | Fragment): void {
    if (range.start === range.end) return this.replace(range, content);
    this.change(() => caretAt(this.#splice(range, content, true).end));
  }

  /** Two changes, so that one undo gives the text as it came. */
  pasteAndFormat(range: TextRange, plain: Content | Fragment, formatted: Fragment): void {
    let pasted: ReturnType<typeof toCursors> | undefined;
    this.change(() => {
      const { start, end } = this.#splice(range, plain, range.start < range.end);
      pasted = toCursors(this.#doc, { anchor: start, head: end });
      return caretAt(end);
    });
    if (pasted) this.revise(rangeOf(fromCursors(pasted)), formatted);
  }

  /** Deletes the code point or the line end beside the caret. */
  deleteCharacter(isBackward: boolean): void {
    const { start } = this.range;
    const near = this.#characterAt(isBackward ? start - 1 : start)?.insert ?? "";
    const far = this.#characterAt(isBackward ? start - 2 : start + 1)?.insert ?? "";
    const length = (isBackward ? far + near : near + far) === "\r\n" ? 2 : near.length;
    const from = isBackward ? start - length : start;
    const range = { start: from, end: from + length };
    if (joinedRangesOf(this.#doc, range).length === 1) this.replace(range, "", { group: true });
  }

  replace(range: TextRange, content: Content | Fragment, { group = false } = {}): void {
    this.change(() => caretAt(this.#splice(range, content).end), group);
  }

  /** For content that was waited for. The user may have moved on, so the caret follows only if it is still there. */
  replaceLater(findRange: () => TextRange, content: Content): void {
    this.change(() => {
      const range = findRange();
      const isSelected = sameJson(range, this.range);
      const { end } = this.#splice(range, content);
      return isSelected ? caretAt(end) : undefined;
    });
  }

  /** Inserts at an offset and selects the result. With `source`, it deletes that too. */
  drop(offset: number, content: Content | Fragment, source?: TextRange): void {
    if (source && source.start <= offset && offset <= source.end) return;
    this.change(() => {
      const moved = source && toCursors(this.#doc, { anchor: source.start, head: source.end });
      const { start, end } = this.#splice({ start: offset, end: offset }, content);
      const inserted = toCursors(this.#doc, { anchor: start, head: end });
      if (moved) this.#splice(rangeOf(fromCursors(moved)), "");
      return fromCursors(inserted);
    });
  }

  setMark(key: string, value: Json, { start, end } = this.range): void {
    this.change(() => {
      // At a caret this only checks the key and the value.
      this.#doc.mark(start, end, key, value);
      if (start === end) this.#editor.pendingMarks.set(key, value);
      const opposite = OPPOSITES.get(key);
      if (opposite && value) this.setMark(opposite, null, { start, end });
    });
  }

  toggleMark(key: string): void {
    this.setMark(key, this.activeMarks[key] ? null : true);
  }

  clearFormats(): void {
    const { range } = this;
    this.change(() => FORMATS.forEach((format) => this.setMark(format, null, range)));
  }

  /** The selection or, at a caret in a link, the whole link; and its address, if it has one. */
  findLink(): TextRange & { address: string } {
    const { start, end } = this.range;
    const { text } = this.#editor;
    const { line } = text.positionAt(start);
    const around = start < end ? [start, end] : [text.lineStart(line), text.lineEnd(line)];
    const link = this.#doc
      .marks(...around)
      .find((mark) => mark.key === "link" && mark.start <= end && start <= mark.end);
    const address = typeof link?.value === "string" ? link.value : "";
    return link && start === end ? { start: link.start, end: link.end, address } : { start, end, address };
  }

  setLink(range: TextRange, address: string): void {
    if (range.start < range.end) this.setMark("link", address || null, range);
    else if (address)
      this.replace(range, [{ insert: address, attributes: { ...this.activeMarks, link: address } }]);
  }

  /** The line end to type at an offset. A lone CR starts no block, so it is not used where blocks are edited. */
  lineBreakAt(offset: number): string {
    const { text } = this.#editor;
    const lineBreak = text.lineBreakFor(text.positionAt(offset).line);
    return lineBreak === "\r" && this.#host.editsBlocks ? "\n" : lineBreak;
  }

  /** Makes `edit` one change, unless the editor is read-only. It may return what to select afterwards. */
  change(edit: () => Selection | void, group = false): void {
    if (this.#host.readOnly) return;
    const [doc, editor] = [this.#doc, this.#editor];
    const held = this.#depth === 0 && this.#suggester.isOn ? toCursors(doc, this.#host.selection) : undefined;
    let selected: Selection | undefined;
    const editAndSelect = () => {
      const selection = edit();
      if (selection) editor.wantedSelection = toCursors(doc, selection);
      selected = held && fromCursors(editor.wantedSelection ?? held);
    };
    const passStruckText = (struck: Patch, land?: Landing) => {
      if (selected && !struck.isEmpty)
        editor.wantedSelection = toCursors(doc, mapSelection(selected, struck, land));
    };
    try {
      if (this.#depth++ > 0) doc.transact(editAndSelect);
      else this.#suggester.change(editAndSelect, { group }, passStruckText);
    } finally {
      this.#depth--;
    }
    if (this.#depth === 0) this.#host.afterCommand();
  }

  /** Returns where the content is. Tables and unknown containers that the range only reaches into stay. */
  #splice(range: TextRange, incoming: Content | Fragment, keepsCommon = false): TextRange {
    const doc = this.#doc;
    const { pendingMarks } = this.#editor;
    const [joined, ...others] = joinedRangesOf(doc, range) as [JoinedRange, ...JoinedRange[]];
    const [fragment, knowsBlocks] = [this.#prepare(joined, incoming), this.#host.editsBlocks];
    for (const other of others.reverse()) deleteJoining(doc, other, knowsBlocks);

    const { start } = joined;
    const lengthAfter = doc.length - joined.end;
    replaceJoining(doc, joined, fragment, {
      knowsBlocks,
      marksAround: keepsCommon ? this.#marksAround(joined) : undefined,
    });
    for (const [key, value] of pendingMarks) doc.mark(start, doc.length - lengthAfter, key, value);
    pendingMarks.clear();
    for (const edge of new Set([doc.length - lengthAfter, start])) this.#keepLinesApart(edge);
    return { start, end: doc.length - lengthAfter };
  }

  /** Gives content the document's line ends, and its lines the structure that suits their place. */
  #prepare(joined: JoinedRange, incoming: Content | Fragment): Fragment {
    const lineBreak = this.lineBreakAt(joined.start);
    const convert = (insert: string) =>
      this.#editor.text.surrogates.join(insert).replace(LINE_END, lineBreak);
    const given = isFragment(incoming) ? incoming.content : incoming;
    const content =
      typeof given === "string"
        ? convert(given)
        : given.map((run) =>
            typeof run.insert === "string" ? { ...run, insert: convert(run.insert) } : run,
          );
    if (!this.#host.editsBlocks) return { content, shapes: [joined.shape] };

    const lines = textOf(content).split(lineBreak);
    const own = isFragment(incoming) ? incoming.shapes : lines.map(() => PARAGRAPH);
    const { shapes, breaksBefore, breaksAfter } = fit(this.#doc, joined, own, lines[0] !== "");
    const [before, after] = [breaksBefore ? lineBreak : "", breaksAfter ? lineBreak : ""];
    if (typeof content === "string") return { content: before + content + after, shapes };
    return { content: [{ insert: before }, ...content, { insert: after }], shapes };
  }

  /** A CR and an LF that an edit has brought together were two line ends, and must stay so. */
  #keepLinesApart(offset: number): void {
    if (this.#characterAt(offset - 1)?.insert === "\r" && this.#characterAt(offset)?.insert === "\n") {
      this.#doc.insert(offset, "\n");
    }
  }

  /** What text put in place of a range takes on: the marks before it, and a link only if that goes on after it. */
  #marksAround({ start, end }: TextRange): Attributes {
    const { link, ...marks } = this.#marksAt(start - 1);
    return link !== undefined && link === this.#marksAt(end).link ? { ...marks, link } : marks;
  }

  #marksAt(offset: number): Attributes {
    return this.#characterAt(offset)?.attributes ?? {};
  }

  /** The code point that has this unit in it. Cursors snap to the start of one. */
  #characterAt(offset: number): Delta[number] | undefined {
    const doc = this.#doc;
    if (offset < 0 || offset >= doc.length) return undefined;
    const start = doc.getCursor(offset).index;
    return doc.toDelta(start, doc.getCursor(start + 1).index > start ? start + 1 : start + 2)[0];
  }

  /** Line ends do not count, since nobody can see how they are marked. */
  #marksThroughout(start: number, end: number): Attributes {
    const [first, ...others] = this.#doc.toDelta(start, end).filter(({ insert }) => /[^\r\n]/.test(insert));
    const isShared = ([key, value]: [string, Json]) =>
      others.every(({ attributes }) => sameJson(attributes?.[key], value));
    return Object.fromEntries(Object.entries(first?.attributes ?? {}).filter(isShared));
  }
}
