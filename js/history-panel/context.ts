import { momentOf, type PanelContext } from "../panels/context.js";
import type { HistoryStrings } from "./strings.js";

/** What every part of the panel draws with. */
export interface Context extends PanelContext<HistoryStrings> {
  allowImage(address: string): boolean;
}

/** The version of this time, which for the initial one is 0. */
export function versionOf(context: Context, time: number): string {
  return time === 0 ? context.strings.start : momentOf(context, time);
}
