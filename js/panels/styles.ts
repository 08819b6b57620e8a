// The panels' looks. Every colour is mixed from the page's own, so it suits a light page and a dark one.

export const COMMON_RULES = `
:host {
  --accent: var(--varve-accent, color-mix(in srgb, #0d9488 65%, currentColor));
  --paper: var(--varve-background, Canvas);
  --rule: var(--varve-border, color-mix(in srgb, currentColor 16%, transparent));
  --faint: var(--varve-muted, color-mix(in srgb, currentColor 70%, transparent));
  --wash: color-mix(in srgb, currentColor 7%, transparent);
  --radius: var(--varve-radius, 7px);
  display: block; container-type: inline-size; background: var(--paper);
  font-size: 0.875rem; line-height: 1.4;
}
:host([hidden]), [hidden] { display: none !important; }
* { box-sizing: border-box; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
.status { margin: 0; padding: 8px 16px; background: color-mix(in srgb, var(--accent) 14%, transparent); }
.status { overflow-wrap: anywhere; }
.status.error { background: rgb(220 38 38 / 0.16); }
.status:empty { padding: 0; }
button, select, textarea, input:not([type="checkbox"]) {
  min-width: 0; min-height: 30px; padding: 0 9px; border: 1px solid var(--rule); border-radius: var(--radius);
  background: var(--paper); color: inherit; font: inherit;
}
select { padding-inline: 5px; text-overflow: ellipsis; }
button { flex: none; font-weight: 500; cursor: pointer; }
button:hover { background: var(--wash); }
.primary, .primary:hover {
  border-color: transparent; background: linear-gradient(var(--accent), var(--accent)); outline-offset: 1px;
  -webkit-text-fill-color: var(--paper);
}
[aria-disabled="true"] { opacity: 0.4; cursor: default; }
.up, .down, .back { display: grid; place-items: center; width: 30px; padding: 0; }
.up::before, .down::before, .back::before {
  content: ""; width: 8px; height: 8px; border: solid; border-width: 2px 0 0 2px; rotate: 45deg; translate: 0 2px;
}
.down::before { rotate: 225deg; translate: 0 -2px; }
.author::before {
  content: ""; display: inline-block; width: 0.62em; height: 0.62em; margin-inline-end: 0.4em; border-radius: 50%;
  background: var(--author); forced-color-adjust: none;
}
@media (pointer: coarse) {
  button, select, textarea, input:not([type="checkbox"]) { min-height: 38px; }
  .up, .down, .back { width: 38px; }
  /* Safari zooms in on a field with smaller text. */
  select, textarea, input:not([type="checkbox"]) { font-size: max(1em, 16px); }
}`;

/** A constructed sheet, which a content security policy allows. It belongs to one page. */
export function styleSheet(page: Document, rules: string): CSSStyleSheet {
  const sheet = new (page.defaultView ?? window).CSSStyleSheet();
  sheet.replaceSync(rules);
  return sheet;
}
