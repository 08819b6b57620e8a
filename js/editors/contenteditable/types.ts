import type { Attributes, Block, BlockFields, BlockParent, Json } from "../../api.js";
import type { Binding, BindingOptions, SpanOptions } from "../shared/binding.js";
import type { Format } from "../shared/formats.js";

type LinkAnswer = string | null | undefined;

type StoredAddress = string | null | undefined;

/** A line's block. `parents` are its containers, outermost first. */
export type ActiveBlock = { type: string; attributes: Attributes; parents: BlockParent[] };

export interface ContentEditableOptions extends BindingOptions, SpanOptions {
  /** Lets the user make and change headings, lists, quotes, code, rules and pictures. They are shown either way. */
  blocks?: boolean;
  /**
   * Stores a pasted or dropped picture and gives its address, or nothing to leave it out. What it throws goes to
   * `onError`. Without it, or without `blocks`, files are ignored.
   */
  storeImage?: (file: File) => StoredAddress | Promise<StoredAddress>;
  /**
   * Whether a picture may load. One that may not stays in the document, and shows its description. It is asked only
   * about relative, http, https and blob addresses and bitmaps' data, since no other ever loads. Default: all may.
   */
  allowImage?: (src: string) => boolean;
  /**
   * Whether a link with another scheme than http, https, mailto and tel shows as one. Otherwise it stays in the document,
   * and shows as text. It is never asked about one that could run a script. Default: none does.
   */
  allowLink?: (href: string) => boolean;
  /**
   * Formats plain text that is pasted, if it looks like Markdown, and one undo gives the plain text. Pass `fromMarkdown`
   * of `varve/markdown`, which this binding does not load by itself. It needs `blocks`.
   */
  fromMarkdown?: (text: string, options: { breaks: boolean }) => Block[];
  /** Called once the text, the selection or its formats may have changed, for a toolbar to follow. */
  onUpdate?: () => void;
  /** Gives the address for `editLink`: "" takes the link off, and nothing cancels. Default: `prompt`. */
  askForLink?: (current: string) => LinkAnswer | Promise<LinkAnswer>;
}

export interface ContentEditableBinding extends Binding {
  /** The marks on all of the selection or, at a caret, those that typed text would get. */
  readonly activeMarks: Attributes;
  /** The block of the line where the selection starts. */
  readonly activeBlock: ActiveBlock;
  /** Sets the selection. It does not move the focus. */
  select(anchor: number, head?: number): void;
  /** Focuses the element, with the selection that it last had. */
  focus(): void;
  /** Marks the selection or, at a caret, what is typed next. Null unmarks. */
  setMark(key: string, value: Json): void;
  /** Takes the format off if all of the selection has it, and otherwise puts it on. */
  toggleMark(key: Exclude<Format, "link">): void;
  /** Asks for an address, and links the selection to it. At a caret, it edits the link there or inserts one. */
  editLink(): Promise<void>;
  /** Whether `activeBlock` has this type and these attributes, or is in such a container. */
  isBlockActive(type: string, attributes?: Attributes): boolean;
  /**
   * Gives the selected lines a type, such as "heading", "codeBlock" or "paragraph". A kind of list or "blockquote"
   * goes around them instead, and "horizontalRule" is inserted.
   *
   * @throws INVALID_ARGUMENT without the option `blocks`, as do `toggleBlock`, `indent`, `outdent` and `insertImage`.
   * @example binding.setBlock("heading", { level: 2 })
   */
  setBlock(type: string, attributes?: Attributes): void;
  /** The same with the fields that `doc.setBlock` takes, so that it can also set parents, or attributes alone. */
  setBlock(fields: BlockFields): void;
  /** As `setBlock`, but if all the selected lines are such already, they become paragraphs or leave the container. */
  toggleBlock(type: string, attributes?: Attributes): void;
  /** Nests the selected list items under the one before, as Tab does. False if there is none. */
  indent(): boolean;
  /** Takes the selected list items one level out, as Shift+Tab does. False if none is selected. */
  outdent(): boolean;
  /** Puts a picture in place of the selection. A file goes through `storeImage`, and its failure rejects. */
  insertImage(source: File | string, alt?: string): Promise<void>;
  /** Where the caret would be drawn at an offset, in the viewport, for placing comments and menus. */
  rectAt(offset: number): DOMRect;
}
