import { type HistoryOptions, historyOptions } from "../history/options.js";
import type { DocumentHistory } from "../history/history.js";
import {
  checkFlag,
  checkFunction,
  checkOptionalCount,
  checkOptionalString,
  checkOptions,
  checkRange,
  invalid,
  isRecord,
} from "../values/arguments.js";
import type { TextRange } from "../values/types.js";

/** How one replica behaves. None of it is saved, but for the period. */
export interface DocumentOptions extends HistoryOptions {
  /** The name on this replica's edits. Default: none. */
  author?: string;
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
  /** 2 is what the second release can open, and 1 the first, with no landmarks and no blocks. Only 3 holds suggestions. Default: 3. */
  format?: 1 | 2 | 3;
}

/** How an edit is announced and undone. Inside a transaction, the transaction's options count instead. */
export interface EditOptions {
  /** Passed on to listeners, so that an editor can tell its own edits. */
  origin?: unknown;
  /** Whether it may be one undo step with edits that are close in time and place. Default: true, but false for `transact`. */
  group?: boolean;
  /** With false it is no undo step, and the redo stack stays. Default: true. */
  undo?: boolean;
}

/** Which part of a version to bring back, and from where. */
export interface RestoreOptions {
  /** With `start` or `end`, offsets in that version, only that passage returns. */
  start?: number;
  /** Default: the end of that version. */
  end?: number;
  /** In place of those two, a passage of several ranges, as a table's column is. They ascend. */
  parts?: readonly TextRange[];
  /**
   * Makes the passage's place as it was: what was typed there goes, and its formatting and its lines' blocks return.
   * Default: false, with which only what is missing of it returns, and nothing goes.
   */
  replace?: boolean;
  /** The history that the serial belongs to, such as a connection's shared one. Default: this document's. */
  from?: DocumentHistory;
}

/** How a change or a merge from elsewhere is recorded. */
export interface ReceiveOptions {
  /** Passed on to listeners. */
  origin?: unknown;
  /** Credits all that is new to this author, whatever the sender claims. For servers. */
  author?: string;
  /** The time for the history to record, in milliseconds since 1970. Default: now. */
  time?: number;
}

/** @internal */
export function coreOptions(options: DocumentOptions | undefined): object {
  const { author, window, undoDepth, undoGroupMs, maxLength, onError } = checkOptions(options);
  if (onError !== undefined) checkFunction("onError", onError);
  return {
    ...historyOptions(options),
    author: checkOptionalString("author", author),
    window: checkOptionalCount("window", window),
    undoDepth: checkOptionalCount("undoDepth", undoDepth),
    undoGroupMs: checkOptionalCount("undoGroupMs", undoGroupMs),
    maxLength: checkOptionalCount("maxLength", maxLength),
  };
}

/** @internal The start and the end of each part, as the core's `restore` takes them. */
export function passageBounds({ start, end, parts }: RestoreOptions): Uint32Array {
  const [first, last] = [checkOptionalCount("start", start), checkOptionalCount("end", end)];
  if (parts === undefined)
    return Uint32Array.from(last === undefined ? (first === undefined ? [] : [first]) : [first ?? 0, last]);
  if (!Array.isArray(parts) || parts.length === 0 || parts.some((part) => !isRecord(part)))
    throw invalid("parts", "an array of one or more ranges", parts);
  return Uint32Array.from(
    (parts as readonly TextRange[]).flatMap((part) => checkRange(part.start, part.end)),
  );
}

// The core's numbers for how an edit enters the undo stack.
const WITH_NEIGHBOURS = 0;
const ALONE = 1;
const NO_STEP = 2;

/** @internal */
export function groupingOf(options: EditOptions | undefined, groupsByDefault = true): number {
  if (options === undefined) return groupsByDefault ? WITH_NEIGHBOURS : ALONE;
  const { group, undo } = checkOptions(options);
  const grouping = checkFlag("group", group, groupsByDefault) ? WITH_NEIGHBOURS : ALONE;
  return checkFlag("undo", undo, true) ? grouping : NO_STEP;
}
