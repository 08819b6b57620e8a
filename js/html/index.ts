// `varve/html`: blocks from and to HTML.

export { fromDOM } from "./from-dom.js";
export { fromHTML } from "./from-html.js";
export type { Loss, ReadOptions } from "./losses.js";
export { toHTML, type ToHTMLOptions } from "./to-html.js";
export type { Block, BlockInput } from "../values/blocks.js";
