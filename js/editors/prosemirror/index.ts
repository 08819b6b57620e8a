// varve/prosemirror

export type { BindingOptions, SpanOptions } from "../shared/binding.js";
export { fromBlocks, toBlocks } from "./convert.js";
export type { ProseMirrorOptions } from "./link.js";
export { redo, undo, varvePlugin } from "./plugin.js";
export { isVarveTransaction } from "./state.js";
