import { COMMON_RULES } from "../panels/styles.js";

export const RULES = `${COMMON_RULES}
.panel { display: flex; flex-direction: column; height: 100%; max-height: inherit; outline: 0; }
.top { position: sticky; top: 0; z-index: 1; background: var(--paper); }
header { display: flex; flex-wrap: wrap; align-items: center; gap: 4px; padding: 8px 4px 6px; }
h2 { flex: 1 1 calc(100% - 90px); margin: 0; font-size: 1em; font-weight: 650; }
header > :not(h2, .up, .down) { flex: 1 1 auto; }
.empty h2 { color: var(--faint); font-weight: 400; }
[aria-pressed="true"] { background: color-mix(in srgb, var(--accent) 15%, transparent); }
.status { padding-inline: 10px; border-radius: var(--radius); }
.cards { position: relative; flex: 1; min-height: 0; padding: 4px; overflow-y: auto; }
.level .cards { flex: none; overflow: clip; }
.level .card { position: absolute; inset-inline: 4px; }
.card {
  margin-bottom: 8px; padding: 8px 10px; border: 1px solid var(--rule); border-radius: var(--radius);
  border-inline-start: 3px solid var(--author); background: var(--paper); overflow-wrap: anywhere; scroll-margin: 96px 0 8px;
}
.card[aria-current="true"] { outline: 2px solid var(--author); outline-offset: -1px; box-shadow: 0 2px 8px rgb(0 0 0 / 0.14); }
.card:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
.card p, blockquote { margin: 2px 0 0; }
.byline { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 8px; }
.author { flex: 1 1 auto; min-width: 0; font-weight: 650; }
time, .remark, blockquote { color: var(--faint); font-size: 0.9em; }
blockquote { margin: 0 0 4px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; font-style: italic; }
.text { white-space: pre-wrap; }
.message + .message { margin-top: 7px; padding-top: 7px; border-top: 1px solid var(--rule); }
.actions { display: flex; flex-wrap: wrap; justify-content: end; gap: 4px; margin-top: 7px; }
.actions:empty, .card:has(form) > div > .actions, .card:not([aria-current="true"]) .message .actions { display: none; }
.card button, header > :not(h2, .up, .down) { min-height: 26px; padding: 0 7px; font-size: 0.94em; }
.message .actions { margin: 0; }
.message button { border: 0; color: var(--faint); }
textarea { display: block; width: 100%; margin-top: 7px; padding: 5px 7px; resize: vertical; }
@media (pointer: coarse) {
  .card button, header > :not(h2, .up, .down) { min-height: 38px; padding: 0 12px; }
}
@media (forced-colors: active) {
  [aria-pressed="true"] { outline: 2px solid Highlight; outline-offset: -2px; }
}`;
