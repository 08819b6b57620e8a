import type { PanelContext } from "../panels/context.js";
import { PanelElement, type PanelOptions } from "../panels/element.js";
import { checkFunction } from "../values/arguments.js";
import { Panel } from "./panel.js";
import { ENGLISH, type HistoryStrings } from "./strings.js";
import { RULES } from "./styles.js";

/**
 * `<varve-history>` lists a document's versions, compares, names and restores them, and finds deleted text.
 * Setting a property to a value of the wrong type throws INVALID_ARGUMENT.
 *
 * It dispatches `varve-restore`, `varve-name` and `varve-error`, which bubble.
 *
 * @example
 * import "varve/history-panel";
 * Object.assign(document.querySelector("varve-history"), { doc, connection });
 */
export class VarveHistoryElement extends PanelElement<HistoryStrings> {
  #allowImage: ((address: string) => boolean) | undefined;
  /** @internal */
  declare protected panel: Panel | undefined;

  /** @internal */
  constructor() {
    super({ english: ENGLISH, rules: RULES, properties: ["allowImage"] });
  }

  /** Decides which pictures may load. The others show their description. By default, all may. */
  get allowImage(): ((address: string) => boolean) | undefined {
    return this.#allowImage;
  }

  set allowImage(allow: ((address: string) => boolean) | null | undefined) {
    if (allow === this.#allowImage) return;
    this.#allowImage = allow ? checkFunction("allowImage", allow) : undefined;
    this.panel?.redraw();
  }

  /** Reads the history again now. The panel does so by itself after a change, once typing has paused. */
  async refresh(): Promise<void> {
    this.rebuild();
    await this.panel?.refresh();
  }

  /** Moves the focus to the panel's first control, the tab that is showing. Call it when a button opens the panel. */
  override focus(options?: FocusOptions): void {
    this.rebuild();
    this.shadowRoot!.querySelector<HTMLElement>("[role=tab][aria-selected=true]")?.focus(options);
  }

  /** @internal */
  protected open(context: PanelContext<HistoryStrings>, options: PanelOptions): Panel {
    const allowImage = (address: string) => !this.#allowImage || this.#allowImage(address);
    return new Panel({ ...context, allowImage }, options);
  }
}
