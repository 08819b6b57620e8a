const LONE_HIGH = /[\uD800-\uDBFF](?![\uDC00-\uDFFF])/;
const REPLACED_HIGH = /\uFFFD(?=[\uDC00-\uDFFF])/;

/**
 * Some keyboards type an emoji's two UTF-16 units one at a time. A document can hold the first only as U+FFFD,
 * so it is remembered here until the second arrives.
 */
export class SurrogateJoiner {
  #high: string | undefined;

  /** Notes a lone first half in `text`, and puts the one last noted back in front of a lone second half. */
  join(text: string): string {
    if (text.isWellFormed()) return text;
    const joined = this.#high ? text.replace(REPLACED_HIGH, this.#high) : text;
    this.#high = LONE_HIGH.exec(joined)?.[0];
    return joined;
  }
}

/** Whether the text before a caret ends in a first half, whose second the editor should wait for. */
export function endsInFirstHalf(text: string): boolean {
  return (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
}
