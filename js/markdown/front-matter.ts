// The settings that site generators and note apps put at the top of a file. They are no part of its text.

const FORMATS = [
  {
    start: /^---[ \t]*\n/,
    end: /^(---|\.\.\.)[ \t]*$/m,
    key: /^["']?[\p{L}_$][^:]*:(\s|$)/u,
    other: /^(\s|#|- |[\]}]|$)/,
  },
  { start: /^\+\+\+[ \t]*\n/, end: /^\+\+\+[ \t]*$/m, key: /^(\[|[\w."-]+\s*=)/, other: /^(\s|#|[\]}"']|$)/ },
];

/** Dashes also make rules and headings, so what lies between them must look like settings throughout. */
export function withoutFrontMatter(text: string): string {
  for (const { start, end, key, other } of FORMATS) {
    const opening = start.exec(text);
    if (!opening) continue;
    const rest = text.slice(opening[0].length);
    const closing = end.exec(rest);
    const lines = closing ? rest.slice(0, closing.index).split("\n") : [];
    const startsWithKey = key.test(lines.find((line) => !line.startsWith("#")) ?? "");
    if (startsWithKey && lines.every((line) => key.test(line) || other.test(line))) {
      return rest.slice(closing!.index + closing![0].length);
    }
  }
  return text;
}
