import { Mark } from "prosemirror-model";
import { type Edit, Patch } from "../../../api.js";
import { isSameShape } from "../../../blocks/shapes.js";
import type { Run, ViewLine } from "../mapping/flatten.js";
import { align, FlatText, keptIndexes, type Replaced } from "./align.js";
import { type OldLine, targetsOf } from "./blocks.js";
import type { BlockChange, EmbedChange, MarkChange } from "./format.js";
import type { Counterpart } from "./layout.js";

/**
 * Old lines and new ones, matched character by character. Lines that only the editor had, such as the cells that
 * square a table, become the document's here, so that what the user made is what peers get.
 */
export class Comparison {
  readonly #oldLines: OldLine[];
  readonly #lines: ViewLine[];
  readonly #before: FlatText;
  readonly #after: FlatText;
  readonly #patch: Patch;
  readonly #kept: Int32Array;
  /** For each character before the edit, its line, and its run unless it is a line feed. */
  readonly #oldLineAt: Int32Array;
  readonly #oldRunAt: (Run | undefined)[] = [];

  constructor(oldLines: OldLine[], lines: ViewLine[], ranges: Replaced[]) {
    this.#oldLines = oldLines;
    this.#lines = lines;
    const before = (this.#before = new FlatText(oldLines.map(({ line }) => line)));
    this.#after = new FlatText(lines);
    this.#patch = align(before, this.#after, ranges);
    this.#kept = keptIndexes(this.#patch, this.#after.text.length);
    this.#oldLineAt = new Int32Array(before.text.length);
    for (const [index, { line }] of oldLines.entries()) {
      this.#oldLineAt.fill(index, before.feeds[index], before.feeds[index + 1]);
      this.#oldRunAt.push(undefined);
      for (const run of line.runs) for (let count = run.length; count > 0; count--) this.#oldRunAt.push(run);
    }
  }

  /** The edits of the document's text, in which the old lines begin at `start`, with the first one's line end. */
  textEdits(start: number, lineEnd: string, isFirst: boolean): Edit[] {
    const { feeds } = this.#before;
    // A line feed that the document lacks is written now, and one that comes first in it is taken out below.
    const rewritten = this.#lines.flatMap((_, index) => {
      const feed = this.#kept[this.#after.feeds[index]!]!;
      const isRewritten =
        feed >= 0 && (this.#oldLine(feed)!.counterpart.lead === 0 || (isFirst && index === 0));
      return isRewritten ? { start: feed, end: feed + 1, text: "\n" } : [];
    });
    let [line, shift] = [0, start];
    const offsetAt = (index: number) => {
      for (; feeds[line]! < index; line++) shift += this.#oldLines[line]!.counterpart.lead - 1;
      return index + shift;
    };
    return Patch.fromEdits(this.#patch.baseLength, [...this.#patch.edits(), ...rewritten])
      .edits()
      .map((edit, index) => ({
        start: offsetAt(edit.start),
        end: offsetAt(edit.end),
        text: edit.text.slice(Number(isFirst && index === 0)).replaceAll("\n", lineEnd),
      }));
  }

  /** What must be set once the text is edited, what each line then stands for, and where the last one ends. */
  formats(offset: number, lineEnd: string, isFirst: boolean) {
    const { feeds } = this.#after;
    const owners = this.#lines.map((_, index) => this.#oldLine(this.#kept[feeds[index]!]!));
    const origins = this.#lines.map((_, index) => {
      const text = this.#kept.subarray(feeds[index]! + 1, feeds[index + 1]);
      return this.#oldLine(text.find((kept) => kept >= 0) ?? -1);
    });
    // After Enter at the start of a line, it is the text that carries the line on, and not the line feed.
    const withText = new Set(origins);
    const newLines = this.#lines.map((line, index) => {
      const [owner, origin] = [owners[index], origins[index]];
      return { line, old: owner ?? origin, continued: origin ?? (withText.has(owner) ? undefined : owner) };
    });
    const targets = targetsOf(newLines, this.#oldLines[0]!);

    const [records, marks] = [[] as (BlockChange | EmbedChange)[], [] as MarkChange[]];
    const counterparts = this.#lines.map((line, index): Counterpart => {
      const [owner, { block, parents }] = [owners[index], targets[index]!];
      const lead = isFirst && index === 0 ? 0 : owner?.counterpart.lead || lineEnd.length;
      offset += lead;
      const stored = owner?.counterpart.block;
      const isChanged = !stored || !isSameShape(stored, block);
      // Beside a line that has come or gone, the document may keep other line ends than the editor did.
      if (isChanged || !this.#follows(index) || !this.#follows(index + 1))
        records.push({
          start: offset,
          block,
          isChanged,
          isNewLine: !stored || owner !== newLines[index]!.continued,
        });
      this.#compareRuns(index, offset, marks, records);
      offset += line.text.length;
      return { lead, block, parents, isRegular: line.node.inlineContent };
    });
    return { counterparts, records, marks, end: offset };
  }

  /** Whether the line feed of this line, or the end, comes next after that of the line above, as it did before. */
  #follows(index: number): boolean {
    const lineOf = (index: number) =>
      index < 0
        ? -1
        : index === this.#lines.length
          ? this.#oldLines.length
          : this.#oldLineAt[this.#kept[this.#after.feeds[index]!]!];
    const [above, line] = [lineOf(index - 1), lineOf(index)];
    return above !== undefined && line === above + 1 && this.#oldLines[line]?.counterpart.lead !== 0;
  }

  #oldLine(index: number): OldLine | undefined {
    return index < 0 ? undefined : this.#oldLines[this.#oldLineAt[index]!];
  }

  #compareRuns(
    line: number,
    offset: number,
    marks: MarkChange[],
    embeds: (BlockChange | EmbedChange)[],
  ): void {
    let index = this.#after.feeds[line]! + 1;
    const shift = offset - index;
    for (const { length, marks: after, embed } of this.#lines[line]!.runs) {
      for (const runEnd = index + length; index < runEnd;) {
        const start = index + shift;
        const stretch = this.#oldRun(index);
        while (index < runEnd && this.#oldRun(index) === stretch) index++;
        const range = { start, end: index + shift };
        const old = !embed || stretch?.embed?.type === embed.type ? stretch : undefined;
        if (embed && !old?.embed!.mark(embed.marks).eq(embed))
          embeds.push({ ...range, before: old?.embed, after: embed });
        if (!old || !Mark.sameSet(old.marks, after)) marks.push({ ...range, before: old?.marks, after });
      }
    }
  }

  #oldRun(index: number): Run | undefined {
    const kept = this.#kept[index]!;
    return kept < 0 ? undefined : this.#oldRunAt[kept];
  }
}
