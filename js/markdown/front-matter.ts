// The settings that site generators and note apps put at the top of a file. Each becomes a property. The source is
// kept beside them, so that its order, quotes and comments come back, and only what has changed is written anew.

import { CORE_SCHEMA, load } from "js-yaml";
import { fitsDocument, MAX_PROPERTIES } from "../blocks/limits.js";
import { sameJson } from "../blocks/same-json.js";
import type { Loss } from "../html/losses.js";
import type { Json, Properties } from "../values/types.js";
import { isHarmless } from "./harmless.js";

/** The property with the source, if writing the others would not give that. */
const SOURCE = "frontMatter";
/** Longer front matter would not fit in a document's properties, even if it is all indents and escapes. */
const MAX_LENGTH = 2 ** 19;

interface Format {
  start: RegExp;
  end: RegExp;
  /** A line that starts a setting, with its key. */
  key: RegExp;
  other: RegExp;
  read(setting: string): unknown;
  write(key: string, value: Json): string;
}

const YAML: Format = {
  start: /^---[ \t]*\n/,
  end: /^(---|\.\.\.)[ \t]*$\n*/m,
  key: /^("(?:[^"\\]|\\.)*"|'[^']*'|[^\s?:,[\]{}#&*!|>'"%@`<-](?:[^:]*[^: ])?) *:(?:\s|$)/u,
  other: /^(\s|#|-\s|[\]}]|$)/,
  read: (setting) => Object.values(load(setting, { schema: CORE_SCHEMA }) as object)[0],
  write(key, value) {
    const name = /^[a-z_][\w-]*$/.test(key) ? key : quoted(key);
    const isList = Array.isArray(value) && value.length > 0;
    return isList
      ? `${name}:\n${value.map((item) => `  - ${inYaml(item)}\n`).join("")}`
      : `${name}: ${inYaml(value)}\n`;
  },
};

/** Only the values that TOML writes as JSON does are read. The others stay in the source. */
const TOML: Format = {
  start: /^\+\+\+[ \t]*\n/,
  end: /^\+\+\+[ \t]*$\n*/m,
  key: /^(\[|[\w."-]+(?=\s*=))/,
  // Three pluses mean nothing else, and a string may hold any line.
  other: /^/,
  read: (setting) =>
    JSON.parse(
      setting.slice(setting.indexOf("=") + 1).replace(/^\s*'([^']*)'/, (_, text) => JSON.stringify(text)),
    ),
  write: (key, value) => `${/^[\w-]+$/.test(key) ? key : quoted(key)} = ${inToml(value)}\n`,
};

/** A setting's `value` is null if it has none that a property can hold. `after` is the comments below it. */
type Setting = { key: string | undefined; value: Json; source: string; after: string };
type FrontMatter = { format: Format; opening: string; settings: Setting[]; closing: string; source: string };

export function readFrontMatter(
  text: string,
  onLoss: (loss: Loss) => void,
): { body: string; properties?: Properties } {
  const found = parse(text);
  if (!found) return { body: text };
  const values = Object.fromEntries(
    found.settings.flatMap(({ key, value }) => (value === null ? [] : [[key, value]])),
  );
  const body = text.slice(found.source.length);
  if (writeFrontMatter(values) === found.source && fit(values)) return { body, properties: values };
  const withSource = { ...values, [SOURCE]: found.source };
  const hasAllValues =
    found.settings.length > 0 && found.settings.every(({ source, value }) => !source || value !== null);
  const properties = fit(withSource) || !hasAllValues ? withSource : values;
  if (fit(properties)) {
    if (writeFrontMatter(properties) !== found.source) onLoss("syntax");
    return { body, properties };
  }
  onLoss("frontMatter");
  return { body: text };
}

export function startsWithFrontMatter(text: string): boolean {
  return parse(text) !== undefined;
}

function fit(properties: Properties): boolean {
  return fitsDocument(properties) && Object.keys(properties).length <= MAX_PROPERTIES;
}

/** "" for no properties. */
export function writeFrontMatter(properties: Properties): string {
  const source = properties[SOURCE];
  const kept = typeof source === "string" ? parse(source) : undefined;
  const { format = YAML, opening = "---\n", settings = [], closing = "---\n\n" } = kept ?? {};
  const unwritten = new Map(
    Object.entries(properties).filter(([key, value]) => value !== null && (key !== SOURCE || !kept)),
  );
  const written = settings.map(({ key, value, source, after }) => {
    const wanted = key === undefined ? null : (unwritten.get(key) ?? null);
    const isKept = sameJson(value, wanted) && (value === null || isHarmless(source));
    unwritten.delete(key!);
    const setting = isKept ? defused(format, source) : wanted === null ? "" : format.write(key!, wanted);
    return setting + defused(format, after);
  });
  const added = [...unwritten]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, value]) => format.write(key, value));
  const all = [...written, ...added];
  // TOML's tables take in all that follows them.
  if (format === TOML && settings.at(-1)?.key === undefined) all.push(...all.splice(written.length - 1, 1));
  if (!all.some((setting) => format.key.test(setting))) return "";
  const text = opening + all.join("") + closing;
  // What is left of the source may look like prose.
  return !kept || parse(text) ? text : writeFrontMatter({ ...properties, [SOURCE]: null });
}

/** Lines that a renderer without front matter would make live are written with escapes, or else become comments. */
function defused(format: Format, source: string): string {
  if (isHarmless(source)) return source;
  const asComment = (line: string) => `# ${quoted(line.trimEnd(), true)}\n`;
  const rewritten = linesOf(source).map((line) => {
    if (isHarmless(line)) return line;
    const key = /^[\w-]+(?= *[:=])/.exec(line)?.[0];
    const value = key && attempt(() => format.read(line));
    return key && typeof value === "string" ? format.write(key, value) : asComment(line);
  });
  return (isHarmless(rewritten.join("")) ? rewritten : linesOf(source).map(asComment)).join("");
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n/g) ?? [];
}

/** Dashes also make rules and headings, so what lies between them must look like settings throughout. */
function parse(text: string): FrontMatter | undefined {
  const format = [YAML, TOML].find(({ start }) => start.test(text));
  if (!format) return undefined;
  const [opening] = format.start.exec(text)!;
  const closing = format.end.exec(text.slice(opening.length));
  const lines = closing ? linesOf(text.slice(opening.length, opening.length + closing.index)) : [];
  const startsWithKey = format.key.test(lines.find((line) => !/^[#\n]/.test(line)) ?? "");
  if (!closing || !startsWithKey || !lines.every((line) => format.key.test(line) || format.other.test(line)))
    return undefined;
  if (format === YAML && isProse(lines)) return undefined;
  const source = text.slice(0, opening.length + closing.index + closing[0].length);
  const settings = source.length > MAX_LENGTH ? [] : settingsOf(format, lines);
  return { format, opening, settings, closing: closing[0].replace(/(?<!\n)$/, "\n"), source };
}

/** Such as "Dear diary: it rained", under a rule and over the dashes that make it a heading. */
function isProse(lines: string[]): boolean {
  const filled = lines.filter((line) => line !== "\n");
  const hasCapital = (line: string) =>
    /^[\p{Lu}\d][^:]*: +[^\s"'[{]/u.test(line) && !/^(title|date|authors?|tags|category):/i.test(line);
  // Settings start right under the dashes, and their keys may have capitals too.
  if (lines[0] === "\n") return !/^[\p{Ll}_]/u.test(filled[0]!);
  if (!filled.every(hasCapital)) return false;
  return (
    filled.every((line) => /[.!?]\n/.test(line)) || (filled.length === 1 && /: +\S+ +\S/.test(filled[0]!))
  );
}

function settingsOf(format: Format, lines: string[]): Setting[] {
  const groups: string[][] = [[]];
  for (const line of lines) {
    const isInTable = groups.at(-1)![0]?.startsWith("[");
    if (format.key.test(line) && !isInTable) groups.push([]);
    groups.at(-1)!.push(line);
  }
  return groups.map((group) => {
    const end = group[0]?.startsWith("[")
      ? group.length
      : group.findLastIndex((line) => !/^(#|\n)/.test(line)) + 1;
    const [source, after] = [group.slice(0, end).join(""), group.slice(end).join("")];
    const name = format.key.exec(source)?.[1];
    if (name === undefined || name === "[") return { key: undefined, value: null, source, after };
    const key = /^["']/.test(name) ? String(attempt(() => load(name)) ?? name) : name;
    const value = attempt(() => format.read(source)) as Json | undefined;
    const isProperty =
      key !== SOURCE && !key.startsWith("\0") && key.length <= 256 && fitsDocument({ value });
    return { key, value: isProperty ? value! : null, source, after };
  });
}

function inYaml(value: Json): string {
  // Older parsers take these words for true and false.
  const mayBePlain =
    typeof value === "string" && /^(?!(y|n|yes|no|on|off)$)[\p{L}\d][\p{L}\d _.,/'’()-]*$/iu.test(value);
  return mayBePlain && attempt(() => YAML.read(`key: ${value}`)) === value ? value : quoted(value);
}

function inToml(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(inToml).join(", ")}]`;
  if (typeof value !== "object") return quoted(value);
  return `{ ${Object.entries(value ?? {})
    .map(([key, inner]) => `${quoted(key)} = ${inToml(inner)}`)
    .join(", ")} }`;
}

/** JSON is YAML too, once what YAML forbids is escaped. So is what a renderer without front matter would make live. */
function quoted(value: Json, isRisky = false): string {
  const json = JSON.stringify(value);
  const special =
    !isRisky && isHarmless(json)
      ? /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g
      : /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff<(]/g;
  return json.replace(special, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Undefined for what the parser refuses. Its source still comes back. */
function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return undefined;
  }
}
