// How the editor looks unless the page says otherwise. Colours are translucent, to suit any background.

import { SECTION_RULES } from "./sections.js";

const EDGE = "rgb(128 128 128 / 0.4)";
const TINT = "rgb(128 128 128 / 0.14)";

export const EDITOR_RULES = `
  :where(.varve-editor) { overflow-wrap: break-word; tab-size: 4; }
  /* The text would read back wrongly if the page let spaces collapse. */
  .varve-editor :is(div, p, h1, h2, h3, h4, h5, h6) { white-space: pre-wrap !important; }
  /* A direction that the page has given the editor holds for every line. */
  :where(.varve-editor:is([dir="ltr" i], [dir="rtl" i]) [dir="auto"]) { direction: inherit; unicode-bidi: isolate; }

  :where(.varve-editor :is(p, ul, ol, blockquote, pre, table, .varve-container)) { margin: 0.5em 0; }
  :where(.varve-editor li > :is(p, ul, ol)) { margin: 0.15em 0; }
  :where(.varve-editor :is(ul, ol)) { padding-inline-start: 1.8em; }
  :where(.varve-editor blockquote) { padding-inline-start: 0.9em; border-inline-start: 3px solid ${EDGE}; }
  :where(.varve-editor pre) { padding: 0.6em 0.8em; border-radius: 4px; background: ${TINT}; white-space: pre-wrap; }
  :where(.varve-editor pre > code) { display: block; }
  :where(.varve-editor img) { max-width: 100%; }

  :where(.varve-editor li[data-checked]) { position: relative; list-style: none; }
  :where(.varve-editor li[data-checked] > input) {
    position: absolute; inset-inline-start: -1.5em; top: 0.15em; top: calc(0.5lh - 0.5em);
    width: 1em; height: 1em; margin: 0; font: inherit; cursor: pointer; user-select: none;
  }

  :where(.varve-rule) { position: relative; }
  :where(.varve-rule > hr) {
    position: absolute; inset: 50% 0 auto; margin: 0; border: 0; border-top: 1px solid ${EDGE};
    pointer-events: none; user-select: none;
  }
  /* It has a direction only if somebody has typed on its line, and must not strike that through. */
  :where(.varve-rule[dir] > hr) { top: 0; }

  :where(.varve-editor table) { display: block; overflow-x: auto; border-collapse: collapse; }
  :where(.varve-editor :is(td, th)) {
    min-width: 1.5em; padding: 0.25em 0.6em; border: 1px solid ${EDGE}; vertical-align: top;
  }
  :where(.varve-editor :is(td, th) > p) { margin: 0; }
  :where(.varve-container) { padding: 0 0.6em; border: 1px dashed ${EDGE}; border-radius: 4px; }
  :where(.varve-embed) { padding: 0 0.35em; border: 1px solid ${EDGE}; border-radius: 4px; background: ${TINT}; }
  ${SECTION_RULES}`;
