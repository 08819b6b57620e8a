import type { Attributes, Delta } from "../../../api.js";
import { FORMATS } from "../../shared/formats.js";

/** Builds a delta by HTML's rules: white space and line ends count only once more text follows them. */
export class DeltaWriter {
  readonly #delta: Delta = [];
  #owedLineEnds = 0;
  /** The marks of a space that is owed. */
  #owedSpace: Attributes | undefined;
  #isLineEmpty = true;
  #isAfterSpace = true;
  #isAtCellStart = false;

  write(text: string, attributes: Attributes): void {
    if (!text) return;
    this.#append("\n".repeat(this.#owedLineEnds), {});
    if (this.#owedSpace) this.#append(" ", this.#owedSpace);
    this.#append(text, attributes);
    this.#forgetOwed();
    this.#isLineEmpty = this.#isAfterSpace = this.#isAtCellStart = false;
  }

  writeCollapsing(text: string, attributes: Attributes): void {
    for (const [index, word] of text.split(/[ \t\n\r\f]+/).entries()) {
      if (index > 0 && !this.#isAfterSpace) this.#owedSpace ??= attributes;
      this.write(word, attributes);
    }
  }

  /** Line ends before and after a cell's text are dropped, since they would split its row. */
  writeCell(isFirst: boolean, writeContent: () => void): void {
    this.#append("\n".repeat(this.#owedLineEnds) + (isFirst ? "" : "\t"), {});
    this.#forgetOwed();
    this.#isAtCellStart = this.#isAfterSpace = true;
    writeContent();
    this.#forgetOwed();
    this.#isAtCellStart = this.#isLineEmpty = false;
    this.#isAfterSpace = true;
  }

  breakLine(): void {
    if (this.#isAtCellStart) return;
    this.#owedLineEnds++;
    this.#owedSpace = undefined;
    this.#isLineEmpty = this.#isAfterSpace = true;
  }

  endBlock(): void {
    if (!this.#isLineEmpty) this.breakLine();
  }

  /** The last line end only closes the last line. */
  finish(): Delta {
    this.#append("\n".repeat(Math.max(0, this.#owedLineEnds - 1)), {});
    return this.#delta;
  }

  #forgetOwed(): void {
    this.#owedLineEnds = 0;
    this.#owedSpace = undefined;
  }

  #append(insert: string, attributes: Attributes): void {
    if (!insert) return;
    const last = this.#delta.at(-1);
    if (last && FORMATS.every((format) => last.attributes?.[format] === attributes[format]))
      last.insert += insert;
    else
      this.#delta.push(
        Object.keys(attributes).length > 0 ? { insert, attributes: { ...attributes } } : { insert },
      );
  }
}
