/** Sets those attributes that the element lacks. Returns what puts them, and `alsoRestored`, back as they were. */
export function setDefaultAttributes(
  element: Element,
  defaults: Record<string, string>,
  alsoRestored: string[] = [],
): () => void {
  const names = [...Object.keys(defaults), ...alsoRestored];
  const before = names.map((name) => [name, element.getAttribute(name)] as const);
  for (const [name, value] of Object.entries(defaults)) {
    if (!element.hasAttribute(name)) element.setAttribute(name, value);
  }
  return () => {
    for (const [name, value] of before) {
      if (value === null) element.removeAttribute(name);
      else element.setAttribute(name, value);
    }
  };
}
