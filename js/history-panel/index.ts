// `varve/history-panel`: importing it defines `<varve-history>`. Without a DOM, as on a server, it does nothing.

import { VarveHistoryElement } from "./element.js";

export { VarveHistoryElement };
export type { HistoryStrings } from "./strings.js";

if (globalThis.customElements && !customElements.get("varve-history")) {
  customElements.define("varve-history", VarveHistoryElement);
}

declare global {
  interface HTMLElementTagNameMap {
    "varve-history": VarveHistoryElement;
  }
}
