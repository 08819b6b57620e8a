import { PanelElement, type PanelOptions } from "../panels/element.js";
import type { PanelContext } from "../panels/context.js";
import { checkCount, checkFunction, checkRange, invalid } from "../values/arguments.js";
import type { RectAt } from "./layout.js";
import { Panel } from "./panel.js";
import { ENGLISH, type ReviewStrings } from "./strings.js";
import { RULES } from "./styles.js";

/**
 * `<varve-review>` has a card for each thread and each pending suggestion, where a reader can reply, resolve and decide.
 * Setting a property to a value of the wrong type throws INVALID_ARGUMENT.
 *
 * It dispatches `varve-select`, `varve-decide`, `varve-leave` and `varve-error`, which bubble.
 *
 * @example
 * import "varve/review-panel";
 * Object.assign(document.querySelector("varve-review"), { doc, connection, rectAt: (at) => binding.rectAt(at) });
 */
export class VarveReviewElement extends PanelElement<ReviewStrings> {
  #rectAt: RectAt | undefined;
  #caret: number | undefined;
  /** @internal */
  declare protected panel: Panel | undefined;

  /** @internal */
  constructor() {
    super({ english: ENGLISH, rules: RULES, properties: ["rectAt", "caret"] });
  }

  /** Gives the place of an offset in the viewport. With it, a panel that is beside the text has each card level with its own. */
  get rectAt(): RectAt | undefined {
    return this.#rectAt;
  }

  set rectAt(rectAt: RectAt | null | undefined) {
    if (rectAt === this.#rectAt) return;
    this.#rectAt = rectAt ? checkFunction("rectAt", rectAt) : undefined;
    this.panel?.queueDraw();
  }

  /** The offset of the user's caret. The card for the text there stands out, and stepping goes on from it. */
  get caret(): number | undefined {
    return this.#caret;
  }

  set caret(offset: number | null | undefined) {
    if (offset === this.#caret) return;
    this.#caret = offset === null || offset === undefined ? undefined : checkCount("caret", offset);
    this.panel?.follow(this.#caret);
  }

  /**
   * Opens a card in which the user writes the first comment on a range. A second call moves it, with what is written.
   *
   * @throws INVALID_ARGUMENT if the panel shows no document, and OUT_OF_RANGE if that has no such range.
   */
  startThread(start: number, end: number): void {
    this.rebuild();
    if (!this.panel) throw invalid("doc", "set, with the panel on the page", this.doc);
    this.panel.startThread(...checkRange(start, end));
  }

  /** Moves the focus to the card that stands out, or else to the panel. */
  override focus(options?: FocusOptions): void {
    this.rebuild();
    this.panel?.focus(options);
  }

  /** @internal */
  protected open(context: PanelContext<ReviewStrings>, options: PanelOptions): Panel {
    const panel = new Panel(context, { ...options, rectAt: () => this.#rectAt });
    panel.follow(this.#caret);
    return panel;
  }
}
