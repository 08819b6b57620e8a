// Fitting blocks into what a schema allows. Peers' edits can combine into any nesting, and other editors have
// other schemas. The repairs depend on the blocks alone, so all editors with one schema show the same.

import { type ContentMatch, Fragment, type Node } from "prosemirror-model";
import { PLAIN_TYPE } from "./names.js";
import { plainTextblocks, type Shape, textblock } from "./shape.js";
import { squareTable } from "./table.js";

/** The content of one node, as it is added. */
export class Fitter {
  readonly shapes: Shape[] = [];
  readonly #markup: Node;
  #match: ContentMatch;
  /** The content of the last shape, while that is a wrapper that the schema demanded and can take more. */
  #wrapper: Fitter | undefined;

  constructor(markup: Node, match = markup.type.contentMatch) {
    this.#markup = markup;
    this.#match = match;
  }

  /** What may come next. */
  get match(): ContentMatch {
    return this.#match;
  }

  /** Adds a block, or as much of its structure as fits. False if even its text has no place here. */
  add(shape: Shape): boolean {
    if (this.#addAsItIs(shape)) return true;
    const isText = shape.node.inlineContent;
    const isPlain = isText && (shape.pieces![0]!.block.type ?? PLAIN_TYPE) === PLAIN_TYPE;
    if (isPlain && this.#addRetyped(shape, (other) => this.#addAsItIs(other))) return true;
    if (this.#addWithRepairs(shape)) return true;
    if (shape.children?.length) return shape.children.every((child) => this.add(child));
    return (
      !shape.pieces ||
      this.#addRetyped(shape, (other) => this.#addAsItIs(other) || this.#addWithRepairs(other))
    );
  }

  /** Adds what the schema demands at the end. False if that is impossible. */
  close(): boolean {
    if (!this.closeWrapper()) return false;
    if (!this.#match.validEnd && !this.#fill(this.#match.fillBefore(Fragment.empty, true))) return false;
    if (this.#markup.type.spec.tableRole === "table") squareTable(this.shapes);
    return true;
  }

  closeWrapper(): boolean {
    const wrapper = this.#wrapper;
    this.#wrapper = undefined;
    return wrapper?.close() ?? true;
  }

  #addAsItIs(shape: Shape): boolean {
    const match = this.#match.matchType(shape.node.type);
    if (!match || !this.closeWrapper()) return false;
    this.#match = match;
    if (shape.node.marks.length > 0)
      shape.node = shape.node.mark(this.#markup.type.allowedMarks(shape.node.marks));
    this.shapes.push(shape);
    return true;
  }

  #addWithRepairs(shape: Shape): boolean {
    const missing = this.#match.fillBefore(Fragment.from(shape.node));
    if (missing) return this.#fill(missing) && this.#addAsItIs(shape);

    const wrapping = this.#match.findWrapping(shape.node.type);
    if (!wrapping?.length) return false;
    // Items that have lost their list share a new one, but paragraphs that have lost their items get one each.
    const isShared = wrapping.length > 1 || !shape.node.inlineContent;
    const open = this.#wrapper;
    if (isShared && open && open.#markup.type === wrapping[0] && open.add(shape)) return true;
    const wrapper = new Fitter(wrapping[0]!.create());
    if (!wrapper.add(shape) || !this.#addAsItIs({ node: wrapper.#markup, children: wrapper.shapes }))
      return false;
    if (!isShared) return wrapper.close();
    this.#wrapper = wrapper;
    return true;
  }

  #addRetyped({ node, pieces }: Shape, add: (shape: Shape) => boolean): boolean {
    return plainTextblocks(node.type).some((type) => {
      const other = textblock(type.create(), pieces!);
      return other && add(other);
    });
  }

  #fill(nodes: Fragment | null): boolean {
    let isFilled = nodes !== null;
    nodes?.forEach((node) => (isFilled &&= this.#addAsItIs({ node })));
    return isFilled;
  }
}
