// Markdown's markers and addresses, turned into blocks and links as they are typed. The typing is one undo step and
// its result the next, so one undo gives back what was typed.

import type { Block, Document } from "../../../api.js";
import { linkAddress } from "../../../blocks/addresses.js";
import { lineAt, widen } from "../../../document/blocks/walk.js";
import { hasBlock, RULE_AND_LINE } from "./block-commands.js";
import { quote, setType } from "./block-types.js";
import type { Commands } from "./commands.js";
import { contentStart, continues, itemDepth } from "./structure.js";
import { makeList } from "./lists.js";

const MAX_MARKER_LENGTH = 11;
const MAX_ADDRESS_LENGTH = 2048;
const ADDRESS = /^(?:(https?:\/\/[^\s/])|(www\.[^\s.]+\.\S)|[\w.+-]+@[\w-]+(?:\.[\w-]+)*\.[a-z]{2,}$)/i;
/** Any other word after three backticks is the first line of the code. */
const LANGUAGES = new Set(
  `bash c# c++ cpp cs csharp css dart diff elixir go haskell html java javascript js json jsx kotlin lua markdown
   md perl php py python rb rs ruby rust scala sh shell sql swift toml ts tsx typescript xml yaml yml zsh`.split(
    /\s+/,
  ),
);

export class Shortcuts {
  readonly #doc: Document;
  readonly #commands: Commands;
  /** The start of the code block that three backticks have just made, until its language is settled. */
  #fence: { readonly index: number } | undefined;

  constructor(doc: Document, commands: Commands) {
    this.#doc = doc;
    this.#commands = commands;
  }

  /** Call it once typed text is in the document. */
  afterTyping(text: string): void {
    if (!/[ `-]$/.test(text)) return;
    const { start: caret, end } = this.#commands.range;
    if (caret < end || this.#convertMarker(caret)) return;
    if (text.endsWith(" ")) this.linkBefore(caret - 1);
  }

  /**
   * Call it for an Enter or a space. By habit people end three backticks with one, perhaps after a language.
   * True if the key did that, and is to type nothing.
   */
  closeFence(): boolean {
    const [doc, fence] = [this.#doc, this.#fence];
    this.#fence = undefined;
    if (!fence) return false;
    const [line, { start }] = [lineAt(doc, fence.index), this.#commands.range];
    if (line.type !== "codeBlock" || start !== line.end) return false;
    const language = doc.slice(contentStart(line), line.end);
    if (language && !LANGUAGES.has(language)) return false;
    if (language) this.#replaceMarker(line, start, (lines) => setType(doc, lines, "codeBlock", { language }));
    return true;
  }

  /** Links the word that ends at an offset, if it is an address. */
  linkBefore(offset: number): void {
    const doc = this.#doc;
    const line = lineAt(doc, offset);
    if (line.type === "codeBlock") return;
    const before = doc.slice(line.start, offset).slice(-MAX_ADDRESS_LENGTH);
    const word = before
      .split(/[\s\uFFFC]/)
      .at(-1)!
      .replace(/^[(["'<“‘]+/, "");
    const text = withoutPunctuation(word);
    const [start, address] = [offset - word.length, addressOf(text)];
    const end = start + text.length;
    if (address && !doc.marks(start, end).some(({ key }) => key === "link" || key === "code"))
      this.#commands.setMark("link", address, { start, end });
  }

  #convertMarker(caret: number): boolean {
    const line = lineAt(this.#doc, caret);
    if (line.type !== "paragraph" || line.continues || caret - line.start > MAX_MARKER_LENGTH) return false;
    const convert = this.#conversionFor(this.#doc.slice(contentStart(line), caret), line);
    if (convert) this.#replaceMarker(line, caret, convert);
    return convert !== undefined;
  }

  #conversionFor(marker: string, line: Block): ((lines: Block[]) => void) | undefined {
    const doc = this.#doc;
    const list = (type: string, attributes = {}) =>
      hasBlock(line, type)
        ? undefined
        : (lines: Block[]) => makeList(doc, lines, { type, attributes }, "item");
    if (/^#{1,6} $/.test(marker))
      return (lines) => setType(doc, lines, "heading", { level: marker.length - 1 });
    if (/^[-*+] $/.test(marker)) return list("bulletList");
    if (/^\d{1,9}[.)] $/.test(marker)) return list("orderedList", { start: parseInt(marker) });
    if (marker === "> ") return (lines) => quote(doc, lines);
    if (/^\[[ x]?\] $/i.test(marker)) {
      return (lines) => {
        list("taskList")?.(lines);
        const task = lineAt(doc, line.start);
        const item = task.parents[itemDepth(task)];
        if (item?.type !== "taskItem") return;
        item.attributes.checked = /x/i.test(marker);
        doc.setBlock(task.start, task.start, { parents: task.parents });
      };
    }
    if (marker === "```") {
      return (lines) => {
        setType(doc, lines, "codeBlock");
        this.#fence = doc.getCursor(line.start, "before");
      };
    }
    if (marker !== "---" || line.end > contentStart(line) + marker.length) return undefined;
    return () =>
      this.#commands.replace({ start: contentStart(line), end: contentStart(line) }, RULE_AND_LINE);
  }

  #replaceMarker(line: Block, end: number, convert: (lines: Block[]) => void): void {
    const [doc, start] = [this.#doc, contentStart(line)];
    this.#commands.change(() => {
      doc.delete(start, end - start);
      convert(widen(doc, [lineAt(doc, start)], continues));
    });
  }
}

/** Where a word leads, if it is a web or mail address. */
export function addressOf(word: string): string | undefined {
  const [match, withScheme, withoutScheme] = (!/\s/.test(word) && ADDRESS.exec(word)) || [];
  if (!match || word.length >= MAX_ADDRESS_LENGTH) return undefined;
  return linkAddress(withScheme ? word : withoutScheme ? `https://${word}` : `mailto:${word}`);
}

/** A closing bracket is part of an address only if it has its opening one there. */
function withoutPunctuation(word: string): string {
  const count = (character: string) => word.split(character).length;
  while (/[.,;:!?"'>\]”’]$/.test(word) || (word.endsWith(")") && count(")") > count("(")))
    word = word.slice(0, -1);
  return word;
}
