// GitHub also strikes text between single tildes. markdown-it knows only pairs of them.

import type { MarkdownIt, StateInline } from "markdown-it";

/** Not the tilde's own code, or one tilde would close what two have opened. */
const ONE_TILDE = -0x7e;

export function addSingleTildes({ inline }: MarkdownIt): void {
  inline.ruler.after("strikethrough", "tilde", noteTilde);
  inline.ruler2.after("strikethrough", "tilde", strikeBetweenTildes);
}

function noteTilde(state: StateInline, silent: boolean): boolean {
  if (silent || state.src[state.pos] !== "~") return false;
  const { can_open, can_close } = state.scanDelims(state.pos, true);
  // Inside a word it means a range, as in "5~10 or 20~30".
  const isInWord = /^[\p{L}\d]~[\p{L}\d]$/u.test(state.src.substring(state.pos - 1, state.pos + 2));
  state.pos++;
  const [open, close] = [can_open && !isInWord, can_close && !isInWord];
  state.push("text", "", 0).content = "~";
  state.delimiters.push({
    marker: ONE_TILDE,
    length: 0,
    token: state.tokens.length - 1,
    end: -1,
    open,
    close,
  });
  return true;
}

function strikeBetweenTildes({ tokens, delimiters, tokens_meta: inLinks }: StateInline): void {
  for (const all of [delimiters, ...inLinks.map((link) => link?.delimiters ?? [])]) {
    for (const { marker, token, end } of all) {
      if (marker !== ONE_TILDE || end < 0) continue;
      Object.assign(tokens[token]!, { type: "s_open", tag: "s", nesting: 1, content: "" });
      Object.assign(tokens[all[end]!.token]!, { type: "s_close", tag: "s", nesting: -1, content: "" });
    }
  }
}
