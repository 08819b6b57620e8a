import type { CoreOptions } from "../../pkg/varve.js";
import { checkFunction, checkOptionalCount, checkOptionalString, checkOptions } from "../values/arguments.js";
import { engine } from "../wasm/engine.js";

export interface DocumentOptions {
  /** The name on this replica's edits. Default: none. */
  author?: string;
  /** How many versions each stack of the history holds. A loaded history keeps its own. Default: 100. */
  period?: number;
  /** How many recent changes can be reverted, read exactly and rebased over. Default: 1000. */
  window?: number;
  /** How many steps can be undone. Default: 200. */
  undoDepth?: number;
  /** Touching edits less than this far apart in time are one undo step. Default: 500. */
  undoGroupMs?: number;
  /** Refuses any change that would grow the text past this many units. Default, and at most: 100,000,000. */
  maxLength?: number;
  /** Gets what a listener throws. Default: `reportError`, or `console.error` where there is none. */
  onError?: (error: unknown) => void;
}

/** What a save holds beside the text and its formatting. Each brings some deleted text with it. */
export interface SaveOptions {
  /** Default: true. Without it, the loaded document starts again at serial 0. */
  history?: boolean;
  /** The undo and redo stacks. Default: false. */
  undo?: boolean;
  /** The window of recent changes, if the history is saved too. Default: false. */
  window?: boolean;
}

export interface ReceiveOptions {
  /** Passed on to listeners. */
  origin?: unknown;
  /** Credits all that is new to this author, whatever the sender claims. For servers. */
  author?: string;
  /** The time for the history to record, in milliseconds since 1970. Default: now. */
  time?: number;
}

/** @internal */
export function coreOptions(options: DocumentOptions | undefined): CoreOptions {
  const { author, period, window, undoDepth, undoGroupMs, maxLength, onError } = checkOptions(options);
  if (onError !== undefined) checkFunction("onError", onError);
  return engine().CoreOptions.create(
    checkOptionalString("author", author) ?? "",
    checkOptionalCount("period", period),
    checkOptionalCount("window", window),
    checkOptionalCount("undoDepth", undoDepth),
    checkOptionalCount("undoGroupMs", undoGroupMs),
    checkOptionalCount("maxLength", maxLength),
  );
}
