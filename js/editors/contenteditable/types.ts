import type { Attributes, Json } from "../../api.js";
import type { Binding, BindingOptions, SpanOptions } from "../shared/binding.js";
import type { Format } from "../shared/formats.js";
import type { Selection } from "../shared/selection.js";

type LinkAnswer = string | null | undefined;

export interface ContentEditableOptions extends BindingOptions, SpanOptions {
  /** Called once the text, the selection or its formats may have changed, for a toolbar to follow. */
  onUpdate?: () => void;
  /** Gives the address for `editLink`: "" takes the link off, and nothing cancels. Default: `prompt`. */
  askForLink?: (current: string) => LinkAnswer | Promise<LinkAnswer>;
}

export interface ContentEditableBinding extends Binding {
  /** In the document's offsets. It is remembered while the focus is elsewhere. */
  readonly selection: Selection;
  /** The marks on all of the selection or, at a caret, those that typed text would get. */
  readonly activeMarks: Attributes;
  /** Does not move the focus. */
  select(anchor: number, head?: number): void;
  /** Focuses the element, with the selection that it last had. */
  focus(): void;
  /** Marks the selection or, at a caret, what is typed next. Null unmarks. */
  setMark(key: string, value: Json): void;
  toggleMark(key: Exclude<Format, "link">): void;
  /** Asks for an address, and links the selection to it. At a caret, it edits the link there or inserts one. */
  editLink(): Promise<void>;
  /** Where the caret would be drawn at an offset, in the viewport, for placing comments and menus. */
  rectAt(offset: number): DOMRect;
}
