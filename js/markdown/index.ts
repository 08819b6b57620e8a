// `varve/markdown`: blocks from and to CommonMark with GitHub's tables, tasks, strikethrough and bare links.

export type { Loss } from "../html/losses.js";
export { fromMarkdown, type FromMarkdownOptions } from "./from-markdown.js";
export { toMarkdown, type ToMarkdownOptions } from "./to-markdown.js";
export type { Block, BlockInput, Blocks } from "../values/blocks.js";
