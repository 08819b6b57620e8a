// Fitting blocks into what a schema allows. Peers' edits can combine into any nesting, and other editors have
// other schemas. The repairs depend on the blocks alone, so all editors with one schema show the same.

import { type ContentMatch, Fragment, type Node } from "prosemirror-model";
import { PLAIN_TYPE } from "../../../blocks/shapes.js";
import { type Piece, plainTextblocks, type NodePlan, standIn } from "./node-plan.js";
import { squareTable } from "./table.js";

/** The content of one node, as it is added. */
export class Fitter {
  readonly plans: NodePlan[] = [];
  readonly #markup: Node;
  #match: ContentMatch;
  /** The content of the last plan, while that is a wrapper that the schema demanded and can take more. */
  #wrapper: Fitter | undefined;

  constructor(markup: Node, match = markup.type.contentMatch) {
    this.#markup = markup;
    this.#match = match;
  }

  /** What may come next. */
  get match(): ContentMatch {
    return this.#match;
  }

  /** Adds a block, or as much of its structure as fits. Lines with no place here go to `overflow`, which may fail. */
  add(plan: NodePlan, overflow: (pieces: Piece[]) => boolean = () => false): boolean {
    const { node, pieces, children = [] } = plan;
    if (this.#addAsItIs(plan)) return true;
    const isPlain = node.inlineContent && pieces && (pieces[0]!.block.type ?? PLAIN_TYPE) === PLAIN_TYPE;
    if (isPlain && this.#addRetyped(pieces, (other) => this.#addAsItIs(other))) return true;
    if (this.#addWhole(plan)) return true;
    if (pieces) return this.#addRetyped(pieces, (other) => this.#addWhole(other)) || overflow(pieces);
    return children.every((child) => isFiller(child) || this.add(child, overflow));
  }

  /** Adds what the schema demands at the end. False if that is impossible. */
  close(): boolean {
    if (!this.closeWrapper()) return false;
    if (!this.#match.validEnd && !this.#fill(this.#match.fillBefore(Fragment.empty, true))) return false;
    if (this.#markup.type.spec.tableRole === "table") squareTable(this.plans);
    return true;
  }

  closeWrapper(): boolean {
    const wrapper = this.#wrapper;
    this.#wrapper = undefined;
    return wrapper?.close() ?? true;
  }

  #addAsItIs(plan: NodePlan): boolean {
    const match = this.#match.matchType(plan.node.type);
    if (!match || !this.closeWrapper()) return false;
    this.#match = match;
    if (plan.node.marks.length > 0)
      plan.node = plan.node.mark(this.#markup.type.allowedMarks(plan.node.marks));
    this.plans.push(plan);
    return true;
  }

  /** With the nodes before it or around it that the schema demands. */
  #addWhole(plan: NodePlan): boolean {
    if (this.#addAsItIs(plan)) return true;
    const missing = this.#match.fillBefore(Fragment.from(plan.node));
    if (missing) return this.#fill(missing) && this.#addAsItIs(plan);

    const wrapping = this.#match.findWrapping(plan.node.type);
    if (!wrapping?.length) return false;
    // Items that have lost their list share a new one, but paragraphs that have lost their items get one each.
    const isShared = wrapping.length > 1 || !plan.node.inlineContent;
    const open = this.#wrapper;
    if (isShared && open && open.#markup.type === wrapping[0] && open.#addWhole(plan)) return true;
    const wrapper = new Fitter(wrapping[0]!.create());
    if (!wrapper.#addWhole(plan) || !this.#addAsItIs({ node: wrapper.#markup, children: wrapper.plans }))
      return false;
    if (!isShared) return wrapper.close();
    this.#wrapper = wrapper;
    return true;
  }

  #addRetyped(pieces: Piece[], add: (plan: NodePlan) => boolean): boolean {
    return plainTextblocks(this.#markup.type).some((type) => {
      const other = standIn(type, pieces);
      return other && add(other);
    });
  }

  #fill(nodes: Fragment | null): boolean {
    let isFilled = nodes !== null;
    nodes?.forEach((node) => (isFilled &&= this.#addAsItIs({ node })));
    return isFilled;
  }
}

function isFiller({ pieces, children }: NodePlan): boolean {
  return !pieces && !children;
}
