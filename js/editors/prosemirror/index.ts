// varve/prosemirror

export type { BindingOptions, SpanOptions } from "../shared/binding.js";
export type { Selection } from "../shared/selection.js";
export { fromBlocks, toBlocks } from "./convert.js";
export type { ProseMirrorOptions } from "./link.js";
export { isSuggesting, redo, setSuggesting, undo, varvePlugin } from "./plugin.js";
export { selectionOf, toOffset, toPosition } from "./positions.js";
export { isVarveTransaction } from "./state.js";
