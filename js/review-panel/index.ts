// `varve/review-panel`: importing it defines `<varve-review>`. Without a DOM, as on a server, it does nothing.

import { VarveReviewElement } from "./element.js";

export { VarveReviewElement };
export type { ReviewStrings } from "./strings.js";

if (globalThis.customElements && !customElements.get("varve-review")) {
  customElements.define("varve-review", VarveReviewElement);
}

declare global {
  interface HTMLElementTagNameMap {
    "varve-review": VarveReviewElement;
  }
}
