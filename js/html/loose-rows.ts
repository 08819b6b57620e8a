// Some programs copy the rows of a table without the table. A parser then drops their tags, and runs the cells together.

const TAG_OR_COMMENT = /<!--[^]*?(?:-->|$)|<(table|thead|tbody|tr|td|th|script|style|textarea)[\s>]/gi;
const CLOSING = /<\/(?:thead|tbody|tfoot|tr|td|th)>/gi;

export function withTableAroundRows(html: string): string {
  for (const { 1: tag = "", index: start } of html.matchAll(TAG_OR_COMMENT)) {
    if (/^(table|script|textarea)$/i.test(tag)) break;
    if (!/^t/i.test(tag)) continue;
    let end = start;
    for (const { 0: closing, index } of html.matchAll(CLOSING)) end = index + closing.length;
    return end > start
      ? `${html.slice(0, start)}<table>${html.slice(start, end)}</table>${html.slice(end)}`
      : html;
  }
  return html;
}
