// A text cut into lines at CRLF, CR and LF, as editors cut it.

import type { Edit } from "../../api.js";
import { LINE_END } from "../../blocks/inline.js";
import { replaceItems } from "./arrays.js";

/** Finding a line is O(log lines). An edit costs the lines it touches plus its distance from the last edit. */
export class LineIndex {
  /** Each with its line end. The last has none, and may be empty. */
  #lines = [""];
  /** Where each line starts, except that those after `#pivot` are still owed `#shift`. */
  #starts = [0];
  #pivot = 0;
  #shift = 0;

  get count(): number {
    return this.#lines.length;
  }

  get length(): number {
    return this.end(this.count - 1);
  }

  start(line: number): number {
    return this.#starts[line]! + (line > this.#pivot ? this.#shift : 0);
  }

  /** Where the line's content stops and its line end begins. */
  end(line: number): number {
    return this.start(line) + this.#lines[line]!.length - this.lineEnd(line).length;
  }

  lineEnd(line: number): string {
    if (line === this.count - 1) return "";
    const text = this.#lines[line]!;
    return text.endsWith("\r\n") ? "\r\n" : text.slice(-1);
  }

  lineAt(offset: number): number {
    let [low, high] = [0, this.count - 1];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.start(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Empty outside the text. */
  charAt(offset: number): string {
    const line = this.lineAt(offset);
    return this.#lines[line]!.charAt(offset - this.start(line));
  }

  slice(start: number, end: number): string {
    const first = this.lineAt(start);
    const base = this.start(first);
    const lines = this.#lines.slice(first, this.lineAt(end) + 1);
    return lines.join("").slice(start - base, end - base);
  }

  replace({ start, end, text }: Edit): void {
    // From one unit earlier, since an LF here may join a CR there.
    const first = this.lineAt(start - 1);
    const last = this.lineAt(end);
    const base = this.start(first);
    const head = this.slice(base, start);
    const changed = head + text + this.#lines[last]!.slice(end - this.start(last));

    const cuts = [0, ...Array.from(changed.matchAll(LINE_END), (match) => match.index + match[0].length)];
    if (last < this.count - 1) cuts.pop();
    const lines = cuts.map((cut, index) => changed.slice(cut, cuts[index + 1]));
    const starts = cuts.map((cut) => base + cut);

    this.#movePivot(last);
    this.#lines = replaceItems(this.#lines, first, last + 1, lines);
    this.#starts = replaceItems(this.#starts, first, last + 1, starts);
    this.#pivot = first + lines.length - 1;
    this.#shift += text.length - (end - start);
  }

  #movePivot(line: number): void {
    while (this.#pivot < line) this.#starts[++this.#pivot]! += this.#shift;
    while (this.#pivot > line) this.#starts[this.#pivot--]! -= this.#shift;
  }
}
