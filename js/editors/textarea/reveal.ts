/** Scrolls to the caret if it is out of view. A textarea does that only for an edit of its own. */
export function revealCaret(element: HTMLTextAreaElement): void {
  const { value, selectionStart, selectionEnd, selectionDirection, scrollTop, clientHeight } = element;
  const caret = selectionDirection === "backward" ? selectionStart : selectionEnd;
  const [top, bottom] = measureLastLine(element, value.slice(0, caret));
  if (top < scrollTop || bottom > scrollTop + clientHeight)
    element.scrollTop = (top + bottom - clientHeight) / 2;
}

/** A textarea will not say where its text is, but an unseen twin will say how tall some is. */
function measureLastLine(element: HTMLTextAreaElement, text: string): [top: number, bottom: number] {
  const style = getComputedStyle(element);
  const twin = element.ownerDocument.createElement("textarea");
  for (const name of ["font", "letterSpacing", "tabSize", "whiteSpace", "overflowWrap", "padding"] as const) {
    twin.style[name] = style[name];
  }
  twin.style.cssText += `position: fixed; visibility: hidden; overflow: hidden; box-sizing: border-box; border: 0;
    width: ${element.clientWidth}px; height: 0; min-height: 0; max-width: none`;
  element.ownerDocument.body.append(twin);
  const oneLine = twin.scrollHeight;
  twin.value = text;
  const bottom = twin.scrollHeight;
  twin.remove();
  return [bottom - oneLine, bottom];
}
