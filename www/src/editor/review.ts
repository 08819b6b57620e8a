// Comments and suggestions: the package's panel, in the margin.

import type { ContentEditableBinding } from "varve/contenteditable";
import "varve/review-panel";
import type { VarveReviewElement } from "varve/review-panel";
import type { Client } from "../client.js";
import { find } from "../dom.js";
import { showError } from "../notice.js";

export function setUpReview({ stored: { doc }, connection }: Client, binding: ContentEditableBinding) {
  const rectAt = (offset: number) => binding.rectAt(offset);
  const panel = Object.assign(find<VarveReviewElement>("varve-review"), { doc, connection, rectAt });
  panel.addEventListener("varve-leave", () => binding.focus());
  panel.addEventListener("varve-select", (event) => {
    const { start, end } = (event as CustomEvent).detail;
    binding.select(start, end);
    binding.focus();
  });
  return {
    followCaret: () => (panel.caret = binding.selection.head),
    startThread() {
      const { anchor, head } = binding.selection;
      if (anchor === head) showError("Select the text to comment on first.");
      else panel.startThread(Math.min(anchor, head), Math.max(anchor, head));
    },
  };
}
