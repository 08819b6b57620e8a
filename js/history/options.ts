import { checkOptionalCount, checkOptions, checkSerial, invalid, isRecord } from "../values/arguments.js";

/** When a history keeps a version by itself. */
export interface LandmarkOptions {
  /** The last version before this long without a change is kept. Default: 10 minutes. */
  pauseMs?: number;
  /** So is the last before the text loses this many units, at once or in a quick run. Default: 200. */
  deletedUnits?: number;
  /** Past this many, landmarks thin by age. Default: 500. */
  keep?: number;
}

/** Which versions a history keeps. */
export interface HistoryOptions {
  /** How many versions each stack holds. A loaded history keeps its own. Default: 100. */
  period?: number;
  /** With false, only the stacks and pins keep versions, and a loaded history drops its landmarks. */
  landmarks?: LandmarkOptions | boolean;
}

/** @internal */
export function historyOptions(options: HistoryOptions | undefined): object {
  const { period, landmarks = true } = checkOptions(options);
  const rules: unknown = landmarks === true ? {} : landmarks === false ? { keep: 0 } : landmarks;
  if (!isRecord(rules)) throw invalid("landmarks", "an object or false", landmarks);
  for (const name of ["pauseMs", "deletedUnits"]) {
    if (rules[name] === 0) throw invalid(name, "at least 1", 0);
  }
  return {
    period: checkOptionalCount("period", period),
    pauseMs: rules.pauseMs === undefined ? undefined : checkSerial("pauseMs", rules.pauseMs),
    deletedUnits: checkOptionalCount("deletedUnits", rules.deletedUnits),
    keep: checkOptionalCount("keep", rules.keep),
  };
}
