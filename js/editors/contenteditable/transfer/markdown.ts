// Pasted text that is meant as Markdown.

import type { Block } from "../../../api.js";
import { propertiesOf } from "../../../blocks/properties.js";
import type { Fragment } from "../editing/content.js";
import type { ContentEditableOptions } from "../types.js";
import { fragmentOf } from "./fragments.js";

/** A heading, an item, a quote, a fence or a table's rule at the start of a line; or emphasis, code or a link. */
const SIGNS =
  /^(?:#{1,6} |[-*+] |\d+[.)] |> |```|\|? *:?-{3,}:? *\|)|(?<![\w*])(?:\*\*?|__|~~|`)[^\s*_~`]|\]\(/m;
/** A line that ends a statement or opens a block, in braces or by indenting the next. */
const CODE = /(?:\);|\{)$|:\r?\n[ \t]+[^\s*+\d>-]/m;
/** A longer text would keep the page waiting. */
const MAX_LENGTH = 200_000;

/** Undefined if it is better left as it is. */
export function markdownIn(
  transfer: DataTransfer,
  read: ContentEditableOptions["fromMarkdown"],
): Fragment | undefined {
  const text = transfer.getData("text/plain");
  if (!read || text.length > MAX_LENGTH || !SIGNS.test(text) || isOtherCode(transfer, text)) return undefined;
  const blocks = read(text, { breaks: true });
  // Front matter has no place in the middle of a text, and must not vanish.
  return !propertiesOf(blocks) && blocks.some(isFormatted) ? fragmentOf(blocks) : undefined;
}

/** VS Code says which language it has copied. */
function isOtherCode(transfer: DataTransfer, text: string): boolean {
  const [, language] = /"mode":"(?!plaintext)(\w+)/.exec(transfer.getData("vscode-editor-data")) ?? [];
  return language ? language !== "markdown" : CODE.test(text) && !/^ *(```|~~~)/m.test(text);
}

function isFormatted({ type, parents, delta }: Block): boolean {
  return (
    type !== "paragraph" ||
    parents.length > 0 ||
    delta.some(({ insert, attributes }) => attributes ?? typeof insert !== "string")
  );
}
