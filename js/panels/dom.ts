type Properties<Tag extends keyof HTMLElementTagNameMap> = Partial<
  Omit<HTMLElementTagNameMap[Tag], "part"> & { part: string }
>;

/** Strings among the children become text, never markup. */
export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<Tag> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function button(label: string, onclick: () => void, properties?: Properties<"button">) {
  return create("button", { type: "button", part: "button", onclick, ...properties }, label);
}

/** Unlike `append(...children)`, it takes any number. */
export function fragment(children: Iterable<Node | string>): DocumentFragment {
  const result = document.createDocumentFragment();
  for (const child of children) result.append(child);
  return result;
}

/** Scrolls `box` and nothing around it, which `scrollIntoView` cannot promise. */
export function scrollWithin(box: HTMLElement, target: Element, margin: number): void {
  const [outer, inner] = [box.getBoundingClientRect(), target.getBoundingClientRect()];
  const toTop = inner.top - outer.top - margin;
  box.scrollTop += Math.min(toTop, Math.max(0, inner.bottom - outer.bottom + margin));
}

/** The start of a text, on one line. */
export function excerpt(text: string, length: number): string {
  const start = text.trim().slice(0, length + 1);
  const cut = start.length > length ? `${start.slice(0, length).replace(/\p{Cs}$/u, "")}…` : start;
  return cut.replace(/\s+/g, " ").replaceAll("\uFFFC", "▣");
}
