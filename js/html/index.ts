// `varve/html`: blocks from and to HTML.

export { fromDOM } from "./from-dom.js";
export { fromHTML } from "./from-html.js";
export { toHTML } from "./to-html.js";
export type { Block, BlockInput } from "../values/blocks.js";
