// From HTML to a document that is only ever read. It has no window, so it runs no script and fetches nothing.

import { VarveError } from "../../../api.js";
import { checkSource } from "../../../blocks/limits.js";
import { withTableAroundRows } from "../../../html/loose-rows.js";

type Policy = { createHTML(html: string): string };
type PolicyFactory = { createPolicy(name: string, rules: Policy): Policy };

/** Pages that were set up for the first release allow only the second name. */
const POLICY_NAMES = ["varve", "dompurify"];
const PASS_THROUGH: Policy = { createHTML: (html) => html };

let policy: Policy | undefined;

export function parseHTML(html: string): Document {
  checkSource("html", html);
  if (typeof DOMParser === "undefined")
    throw new VarveError("DOM_UNAVAILABLE", "fromHTML needs a browser's DOM");
  policy ??= createPolicy();
  return new DOMParser().parseFromString(policy.createHTML(withTableAroundRows(html)), "text/html");
}

function createPolicy(): Policy {
  const { trustedTypes } = globalThis as { trustedTypes?: PolicyFactory };
  for (const name of trustedTypes ? POLICY_NAMES : []) {
    try {
      return trustedTypes!.createPolicy(name, PASS_THROUGH);
    } catch {
      // The page does not allow this name.
    }
  }
  return PASS_THROUGH;
}
