// `varve/markdown`: blocks from and to CommonMark with GitHub's tables, tasks, strikethrough and bare links.

export { fromMarkdown } from "./from-markdown.js";
export { toMarkdown } from "./to-markdown.js";
export type { Block, BlockInput } from "../values/blocks.js";
