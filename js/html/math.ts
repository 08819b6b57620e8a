// MathML as text on one line, so that a half does not read as 12.

import { type HtmlElement, type HtmlNode, isElement } from "./elements.js";

/** A formula's children, with the signs and the <sub> and <sup> that its layout stands for. */
export function spellOutMath({ tag, children }: HtmlElement): HtmlNode[] {
  if (/^m([inos]|text)$/.test(tag)) return children;
  const parts = children.filter((child) => isElement(child) || child.trim() !== "");
  const [base = "", first = "", second = ""] = parts;
  const rest = (used: number) => parts.slice(used);
  switch (tag) {
    case "msub":
    case "munder":
      return [base, wrap("sub", first), ...rest(2)];
    case "msup":
      return [base, wrap("sup", first), ...rest(2)];
    case "msubsup":
    case "munderover":
      return [base, wrap("sub", first), wrap("sup", second), ...rest(3)];
    case "mfrac":
      return [...grouped([base]), "/", ...grouped([first]), ...rest(2)];
    case "msqrt":
      return ["√", ...grouped(parts)];
    case "mroot":
      return [wrap("sup", first), "√", ...grouped([base]), ...rest(2)];
    case "mtable":
    case "mtr":
      return parts.flatMap((part, index) => (index === 0 ? [part] : [tag === "mtr" ? " " : "; ", part]));
    default:
      return parts;
  }
}

function wrap(tag: string, child: HtmlNode): HtmlElement {
  return { tag, attribute: () => undefined, children: [child] };
}

function grouped(parts: HtmlNode[]): HtmlNode[] {
  const [first] = parts;
  const count =
    parts.length === 1 && isElement(first) ? first.children.filter(isElement).length : parts.length;
  return count > 1 ? ["(", ...parts, ")"] : parts;
}
