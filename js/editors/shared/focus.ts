export function hasFocus(element: Element): boolean {
  return (element.getRootNode() as Partial<DocumentOrShadowRoot>).activeElement === element;
}

/** The element with the focus, in any open shadow root, if text can be typed in it. */
export function focusedField(page: Document): HTMLElement | undefined {
  let element = page.activeElement as HTMLElement | null;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement as HTMLElement;
  return element?.matches(":read-write") ? element : undefined;
}
