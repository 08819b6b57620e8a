import { EMBED, sliceLine } from "../blocks/delta.js";
import { propertiesOf, updateOfProperties } from "../blocks/properties.js";
import { Patch } from "../patch/patch.js";
import {
  checkCount,
  checkOptionalString,
  checkOptions,
  checkRange,
  checkString,
} from "../values/arguments.js";
import type { Block, BlockFields, BlockInput } from "../values/blocks.js";
import { VarveError } from "../values/errors.js";
import { attributeEntries, canonicalJson, checkAttributes } from "../values/json.js";
import type { Attributes, Delta, DeltaStep, Expand, Json, Mark, Properties, Side } from "../values/types.js";
import { readBlocks } from "./blocks/read.js";
import { planSetBlock } from "./blocks/set-block.js";
import { planUpdate } from "./blocks/update.js";
import { Cursor } from "./cursor.js";
import { readDelta } from "./delta.js";
import { RichEdit } from "./rich-edit.js";
import { type EditOptions, groupingOf } from "./options.js";
import { PlainText } from "./plain-text.js";
import { propertyEntries, readProperties } from "./properties.js";
import { LiveSpan, type Span } from "./span.js";

/** Formatting is an undo step of its own. */
const ALONE = { group: false };

/**
 * The part of a `Document` that is more than text: properties, cursors, marks, spans, blocks and embeds. A member
 * that takes values throws INVALID_ARGUMENT if one is not JSON, and LIMIT_EXCEEDED if they pass 64 KiB.
 */
export abstract class RichText extends PlainText {
  #properties: { json: string; value: Properties } | undefined;

  /** A small map beside the text, for a title, tags or settings. It is frozen, and one object until it changes. */
  get properties(): Properties {
    const json = this.core.newProperties();
    if (json && json !== this.#properties?.json) this.#properties = { json, value: readProperties(json) };
    return this.#properties!.value;
  }

  /**
   * Sets the properties named, removes those given as null, and leaves the others. For each key the last writer wins.
   * It is an undo step of its own, unless calls in quick succession have `group: true`.
   *
   * @throws INVALID_ARGUMENT if a value is not JSON, and LIMIT_EXCEEDED past 256 keys or 64 KiB in all.
   * @example doc.setProperties({ title: "Monday", draft: null })
   */
  setProperties(properties: Properties, options?: EditOptions): void {
    this.core.setProperties(propertyEntries(properties), groupingOf(options, false), Date.now());
    this.listeners.announceLocal(options?.origin);
  }

  /**
   * A position that follows the character at `index`, or with "before" the one in front of it. An index inside
   * a surrogate pair snaps to the pair's start.
   */
  getCursor(index: number, side: Side = "after"): Cursor {
    return new Cursor(this.handle, this.core.cursor(checkCount("index", index), checkString("side", side)));
  }

  /**
   * The cursor of the character whose id is `elemId`, as `cursor.elemId` gives it on any replica.
   *
   * @throws UNKNOWN_CURSOR if this document has no such character.
   */
  cursorFor(elemId: string, side: Side = "after"): Cursor {
    return new Cursor(
      this.handle,
      this.core.cursorFor(checkString("elemId", elemId), checkString("side", side)),
    );
  }

  /**
   * Reads what `cursor.toString()` gave.
   *
   * @throws UNKNOWN_CURSOR if it is from an unrelated document, or on text that has yet to arrive.
   */
  parseCursor(text: string): Cursor {
    this.core.cursorIndex(checkString("cursor", text));
    return new Cursor(this.handle, text);
  }

  /**
   * Gives a range a value for `key`. Null unmarks. `expand` says which edges take in text typed there: by
   * default the end, but neither for the key "link".
   *
   * @throws LIMIT_EXCEEDED if a character would show over 64 keys.
   * @example doc.mark(0, 5, "bold", true)
   */
  mark(start: number, end: number, key: string, value: Json, options?: { expand?: Expand }): void {
    const expand = checkOptionalString("expand", checkOptions(options).expand);
    const [name, json] = [checkString("key", key), canonicalJson("a mark's value", value)];
    this.announced(this.core.mark(...checkRange(start, end), name, json, expand, Date.now()));
  }

  /**
   * Removes `key` from the range. Pass the `expand` that the mark was made with, so that text typed at the
   * edges behaves the same.
   */
  unmark(start: number, end: number, key: string, options?: { expand?: Expand }): void {
    this.mark(start, end, key, null, options);
  }

  /** The longest stretches with one value for a key, clipped to the range, by start and then key. */
  marks(start = 0, end: number = this.length): Mark[] {
    return this.core.marks(...checkRange(start, end)) as Mark[];
  }

  /** The text with its marks, as a Quill delta. An embed is its U+FFFC here. */
  toDelta(start = 0, end: number = this.length): Delta {
    return this.core.delta(...checkRange(start, end)) as Delta;
  }

  /**
   * Applies a Quill delta as one change. Inserted text gets exactly the attributes that it is given.
   *
   * @throws LENGTH_MISMATCH if it reaches past the text, and INVALID_ARGUMENT if it holds an embed.
   */
  applyDelta(delta: readonly DeltaStep[] | { ops: readonly DeltaStep[] }, options?: EditOptions): Patch {
    return this.edit(readDelta(delta, this.length), options);
  }

  /**
   * Stores a range with attributes, such as a comment. `expand` is "none" by default. An empty span is a
   * stored cursor.
   */
  addSpan(start: number, end: number, attributes: Attributes, options?: { expand?: Expand }): Span {
    const expand = checkOptionalString("expand", checkOptions(options).expand) ?? "none";
    const id = this.core.addSpan(...checkRange(start, end), attributeEntries(attributes), expand, Date.now());
    return this.announced(new LiveSpan(this.handle, this.listeners, id));
  }

  /** The spans that overlap the range, and the empty or deleted ones that touch it, by start. */
  spans(start = 0, end: number = this.length): Span[] {
    return this.core
      .spans(...checkRange(start, end))
      .map((id) => new LiveSpan(this.handle, this.listeners, id));
  }

  /**
   * Each line that the range touches, with its structure and content. A line that only starts at `end` is left
   * out, unless it or the range is empty. It costs the lines read, not the document.
   */
  blocks(start = 0, end: number = this.length): Block[] {
    return readBlocks(this.core.lines(...checkRange(start, end)));
  }

  /**
   * Sets the fields given on each line that the range touches, and leaves the others. A null attribute is removed.
   *
   * @throws LIMIT_EXCEEDED for over 32 parents, or over 64 fields on a line.
   * @example doc.setBlock(0, 0, { type: "heading", attributes: { level: 1 } })
   * @example doc.setBlock(0, doc.length, { parents: [{ type: "bulletList" }, { type: "listItem" }] })
   */
  setBlock(start: number, end: number, fields: BlockFields): void {
    this.edit(planSetBlock(this, ...checkRange(start, end), fields), ALONE);
  }

  /**
   * Inserts something that is not text. It is one unit long, a U+FFFC.
   *
   * @example doc.insertEmbed(0, "image", { src: "/cat.png", alt: "A cat" })
   */
  insertEmbed(index: number, type: string, attributes: Attributes = {}): void {
    const patch = Patch.fromEdits(this.length, [
      { start: checkCount("index", index), end: index, text: EMBED },
    ]);
    this.edit(new RichEdit(patch).setEmbed(index, { type, attributes }), ALONE);
  }

  /**
   * Sets these attributes of the embed at `index`, and leaves the others. A null attribute is removed.
   *
   * @throws INVALID_ARGUMENT if there is no embed there.
   */
  setEmbed(index: number, attributes: Attributes): void {
    const [line] = this.blocks(checkCount("index", index), index + 1);
    if (typeof sliceLine(line!, { start: index, end: index + 1 })[0]?.insert !== "object")
      throw new VarveError("INVALID_ARGUMENT", `there is no embed at offset ${index}`);
    this.edit(
      new RichEdit(Patch.fromEdits(this.length, [])).setEmbed(index, {
        attributes: checkAttributes(attributes) as Attributes,
      }),
      ALONE,
    );
  }

  /**
   * `update` for a whole rich state: changes only the text, marks, blocks and embeds that differ, and returns
   * the patch of the text. Offsets and parents' ids may be left out. If the array has `properties`, as one from a
   * file with front matter does, the document's become just those.
   *
   * @throws INVALID_ARGUMENT if a block's text holds a line end.
   * @example doc.updateBlocks(fromMarkdown("# Monday\n\n- rain"))
   */
  updateBlocks(blocks: readonly BlockInput[], options?: EditOptions): Patch {
    const [edit, properties] = [planUpdate(blocks, this), propertiesOf(blocks)];
    if (!properties) return this.edit(edit, options);
    return this.transact(() => {
      this.setProperties(updateOfProperties(this.properties, properties));
      return this.edit(edit);
    }, options);
  }
}
