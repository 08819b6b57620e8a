// Which of the text that is marked as verbatim is written so. The mark grows as people type beside it, and they may
// change what is under it.

import { textOf } from "../blocks/attributes.js";
import { type Run, runsByLine } from "../blocks/inline.js";
import { sameJson } from "../blocks/same-json.js";
import type { Leaf } from "../blocks/tree.js";
import { isHarmless } from "./harmless.js";
import { inlineSyntax } from "./syntax.js";

const SYNTAX = inlineSyntax("g");
/** What a reader finds in a written line. The group is for what hides syntax: an escape, code or an address. */
const READ = new RegExp(
  `${SYNTAX.source}|(\\\\.|(?<ticks>\`+)(?!\`).*?(?<!\`)\\k<ticks>(?!\`)|\\]\\((?:\\\\.|[^\\\\()])*\\))`,
  "gu",
);
/** These could take in a backtick after them, and so let what is in the code out. */
const OPENS_MARKUP = /<|\]\(/;

/** The runs of each line, in which only whole and harmless pieces of syntax are verbatim. */
export function checkedVerbatim(leaf: Leaf): Run[][] {
  const lines = runsByLine(leaf);
  if (!lines.some((runs) => runs.some(({ isVerbatim }) => isVerbatim))) return lines;
  const hasRiskyCode = lines
    .flat()
    .some(({ insert, marks }) => marks.code && OPENS_MARKUP.test(String(insert)));
  const isKept = (source: string) => isHarmless(source) && !(hasRiskyCode && OPENS_MARKUP.test(source));
  return lines.map((runs) => joined(runs).flatMap((run) => cutAtSyntax(run, isKept)));
}

/** Whether a reader would find no formula in a written line beyond those among its runs. */
export function hasJustItsVerbatim(line: string, runs: Run[]): boolean {
  const formulasIn = (text: string) =>
    Array.from(text.matchAll(READ), ([source]) => source).filter((source) => source.startsWith("$"));
  // A picture's description cannot have marks, so what looks like a formula there is one.
  const meant = runs.map(({ insert, isVerbatim }) =>
    typeof insert === "string" ? (isVerbatim ? insert : "") : textOf(insert.attributes.alt),
  );
  return sameJson(formulasIn(line), meant.flatMap(formulasIn));
}

/** A mark that is not written may have cut a piece in two. */
function joined(runs: Run[]): Run[] {
  const all: Run[] = [];
  for (const run of runs) {
    const last = all.at(-1);
    const isText = typeof last?.insert === "string" && typeof run.insert === "string";
    if (isText && last.isVerbatim && run.isVerbatim && sameJson(last.marks, run.marks))
      all[all.length - 1] = { ...run, insert: `${last.insert}${run.insert}` };
    else all.push(run);
  }
  return all;
}

function cutAtSyntax(run: Run, isKept: (source: string) => boolean): Run[] {
  const { insert, marks } = run;
  if (!run.isVerbatim || typeof insert !== "string") return [run];
  const runs: Run[] = [];
  let done = 0;
  for (const { 0: source, index } of insert.matchAll(SYNTAX)) {
    if (!isKept(source)) continue;
    runs.push({ insert: insert.slice(done, index), marks }, { insert: source, marks, isVerbatim: true });
    done = index + source.length;
  }
  return [...runs, { insert: insert.slice(done), marks }].filter((piece) => piece.insert !== "");
}
