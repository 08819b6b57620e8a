// Telling the application what a reader could not keep.

import { checkFunction } from "../values/arguments.js";

/** A kind of thing that was in the source, and is not in the blocks. `docs/markdown-and-html.md` explains each. */
export type Loss =
  | "address"
  | "comments"
  | "frontMatter"
  | "lineEnds"
  | "linkDefinition"
  | "linkTitle"
  | "media"
  | "nesting"
  | "style"
  | "syntax"
  | "tags";

/** What `fromHTML` and `fromDOM` take. */
export interface ReadOptions {
  /** Called once for each kind of thing that is lost. */
  onLoss?: (loss: Loss) => void;
}

/** @internal The options may be anything, as in `sources.map(fromHTML)`. */
export function lossReporter(options: ReadOptions | undefined): (loss: Loss) => void {
  const [onLoss, reported] = [options?.onLoss, new Set<Loss>()];
  if (onLoss !== undefined) checkFunction("onLoss", onLoss);
  return (loss) => {
    if (reported.has(loss)) return;
    reported.add(loss);
    onLoss?.(loss);
  };
}
