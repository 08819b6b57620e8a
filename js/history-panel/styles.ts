import { COMMON_RULES } from "../panels/styles.js";

const FRAME = `
:host { height: 32rem; }
.panel { display: grid; grid-template: minmax(0, 1fr) / clamp(16rem, 30%, 19rem) minmax(0, 1fr); height: 100%; }
.side, #side, .main { display: flex; flex-direction: column; min-height: 0; }
#side { flex: 1; }
.side { border-inline-end: 1px solid var(--rule); }
.note { margin: 0; padding: 4px 14px 10px; color: var(--faint); font-size: 0.92em; }
.note:empty { padding: 0; }
.main { overflow-y: auto; }
.main > :not(.page) { flex: none; }`;

const CONTROLS = `
.back { display: none; margin-inline-start: -6px; }
.back::before { rotate: -45deg; translate: 2px 0; }
.back:dir(rtl) { scale: -1 1; }
[role="tablist"] { display: flex; padding: 0 6px; border-bottom: 1px solid var(--rule); }
[role="tab"] { flex: 0 1 auto; min-height: 42px; border: 0; border-radius: 0; color: var(--faint); }
[role="tab"][aria-selected="true"] { color: inherit; box-shadow: inset 0 -2px var(--accent); }
.filters { display: flex; flex-wrap: wrap; gap: 6px; padding: 8px 10px; }
.filters > * { flex: 1 1 auto; max-width: 100%; }
.filters input { width: 12em; }
header, footer, form, .actions, header label { display: flex; align-items: center; gap: 6px; }
header { flex-wrap: wrap; min-height: 43px; padding: 6px 10px; padding-inline-start: 16px; }
header { border-bottom: 1px solid var(--rule); }
header h2 { flex: 1 1 8em; margin: 0; font-size: 1.05em; font-weight: 650; }
header h2 { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
header label { min-width: 0; color: var(--faint); white-space: nowrap; }
header label select { max-width: 16em; }
form { flex-basis: 100%; flex-wrap: wrap; }
form input { flex: 1 1 10em; }
footer { min-height: 47px; padding: 4px 10px; border-top: 1px solid var(--rule); }
footer p { flex: 1; min-width: 0; margin: 0 4px; font-size: 0.92em; }
.description { color: var(--faint); overflow-wrap: anywhere; }
.description, .passage { display: -webkit-box; overflow: hidden; -webkit-box-orient: vertical; -webkit-line-clamp: 3; }`;

const LISTS = `
[role="listbox"] { flex: 1; min-height: 0; padding: 0 6px 6px; overflow-y: auto; }
[role="listbox"]:focus-visible { outline: 0; }
[role="listbox"]:focus-visible [aria-selected="true"] { outline: 2px solid var(--accent); outline-offset: -2px; }
.heading {
  position: sticky; top: 0; padding: 7px 8px 4px; background: var(--paper); color: var(--faint);
  font-size: 0.86em; font-weight: 650;
}
[role="option"] { padding: 6px 8px; border-radius: var(--radius); overflow-wrap: anywhere; cursor: pointer; }
[role="option"]:hover { background: var(--wash); }
[role="option"][aria-selected="true"] { background: color-mix(in srgb, var(--accent) 15%, transparent); }
[role="option"] strong { display: block; font-weight: 650; }
.summary { display: flex; justify-content: space-between; gap: 8px; font-variant-numeric: tabular-nums; }
.counts { margin-inline-start: auto; font-size: 0.92em; white-space: nowrap; }
.plus { color: color-mix(in srgb, #16a34a 60%, currentColor); }
.minus { color: color-mix(in srgb, #ef4444 62%, currentColor); }
.details { display: flex; flex-wrap: wrap; gap: 0 10px; color: var(--faint); font-size: 0.86em; }
.remark { margin-inline-start: auto; }
.remark:first-child { margin: 0; }
.thumbnails { display: flex; gap: 4px; margin: 3px 0; }
.thumbnails img { width: 56px; height: 40px; border-radius: 4px; object-fit: cover; }
.passage mark { background: rgb(245 190 60 / 0.4); color: inherit; }`;

const TEXT = `
.page {
  flex: 1; min-height: 6em; padding: 14px max(16px, 50% - 24em); overflow: auto; overflow-wrap: anywhere;
  font: var(--varve-text-font, 1.1em/1.55 system-ui, sans-serif); white-space: pre-wrap; tab-size: 4;
}
:is(.page, .result) p { min-height: 1.5em; margin: 0 0 var(--varve-paragraph-gap, 0.35em); }
:is(.page, .result) :is(h1, h2, h3, h4, h5, h6) { margin: 0.7em 0 0.3em; font-size: 1em; font-weight: 650; line-height: 1.25; }
:is(.page, .result) h1 { font-size: 1.55em; }
:is(.page, .result) h2 { font-size: 1.28em; }
:is(.page, .result) h3 { font-size: 1.12em; }
:is(.page, .result) > :first-child { margin-top: 0; }
:is(.page, .result) :is(ul, ol) { margin: 0; padding-inline-start: 1.6em; }
:is(.page, .result) [data-type="taskItem"] { list-style: none; }
:is(.page, .result) input { width: 1em; height: 1em; margin: 0; margin-inline: -1.45em 0.45em; font: inherit; vertical-align: -0.12em; }
:is(.page, .result) blockquote { margin: 0.5em 0; padding-inline-start: 0.9em; border-inline-start: 3px solid var(--rule); }
:is(.page, .result) :is(pre, code) { border-radius: 4px; background: var(--wash); font-family: ui-monospace, monospace; }
:is(.page, .result) pre { padding: 0.6em 0.8em; white-space: inherit; }
:is(.page, .result) code { font-size: 0.86em; }
:is(.page, .result) pre code { display: block; background: none; }
:is(.page, .result) hr { margin: 1em 0; border: 0; border-top: 1px solid var(--rule); }
:is(.page, .result) table { margin: 0.5em 0; border-collapse: collapse; overflow-wrap: normal; }
:is(.page, .result) :is(td, th) { padding: 0.2em 0.5em 0; border: 1px solid var(--rule); }
:is(.page, .result) a { color: var(--accent); }
:is(.page, .result) img { max-width: 100%; max-height: 20em; border-radius: 4px; vertical-align: bottom; }
.embed { padding: 0 0.35em; border: 1px solid var(--rule); border-radius: 4px; font-size: 0.86em; }
.fold {
  display: block; width: 100%; margin: 10px 0; border-style: dashed; color: var(--faint); font: 0.8em system-ui, sans-serif;
}
.outcome { border-top: 1px solid var(--rule); background: var(--wash); }
.outcome[aria-busy="true"] > * { opacity: 0.4; }
.choice { display: flex; justify-content: space-between; gap: 14px; padding: 6px 16px 2px; font-size: 0.92em; }
.choice > span { flex: none; color: var(--faint); font-weight: 650; }
.choice label { display: flex; align-items: center; gap: 5px; min-width: 0; cursor: pointer; }
.choice label span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.choice input { flex: none; margin: 0; accent-color: var(--accent); }
.result {
  max-height: 6.6em; padding: 2px 16px 4px; overflow: auto; overflow-wrap: anywhere; white-space: pre-wrap; tab-size: 4;
  font: var(--varve-text-font, 1.1em/1.55 system-ui, sans-serif); font-size: 1em;
}
.result :is(ins, mark) { background: color-mix(in srgb, var(--accent) 20%, transparent); color: inherit; }
.page mark { text-decoration: underline dotted; }
.page [part~="moved"] { text-decoration-style: double; }
.page :is(ins, del, mark) {
  background: color-mix(in srgb, var(--author) var(--tint, 15%), transparent); color: inherit; cursor: pointer;
  text-decoration-color: color-mix(in srgb, var(--author) 80%, currentColor); text-underline-offset: 0.2em;
}
.page del { --tint: 7%; color: color-mix(in srgb, var(--author) 55%, currentColor); text-decoration-color: unset; }
.page del + ins { margin-inline-start: 0.15em; }
.page > :is(ins, del, mark) { display: flow-root; }
.page del hr { border-top-style: dashed; }
.page .current { --tint: 30%; }
.page del.current { --tint: 20%; }
.page :is(ins, del, mark) img { outline: 3px solid var(--author); outline-offset: -3px; }
.page del img { outline-style: dashed; opacity: 0.5; }`;

const ADAPTATIONS = `
@container (width < 56rem) {
  header label, form { flex-basis: 100%; order: 1; }
}
@container (width < 38rem) {
  .panel { grid-template-columns: minmax(0, 1fr); }
  .panel.previewing .side, .panel:not(.previewing) .main { display: none; }
  .side { border-inline-end: 0; }
  .back { display: grid; }
  header h2 { flex-basis: 5em; }
  footer { flex-wrap: wrap; padding-block: 6px; }
  footer p { flex-basis: 100%; order: -1; }
  footer > :last-child { margin-inline-start: auto; }
}
@media (pointer: coarse) {
  .choice label { min-height: 28px; }
}
@media (forced-colors: active) {
  [aria-selected="true"], .page .current { outline: 2px solid Highlight; outline-offset: -2px; }
}`;

export const RULES = COMMON_RULES + FRAME + CONTROLS + LISTS + TEXT + ADAPTATIONS;
