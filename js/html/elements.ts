// The small tree that the reader walks, copied from a browser's DOM or from a parser's nodes.

export type HtmlElement = {
  /** In lower case. Empty for a document or fragment. */
  tag: string;
  attribute(name: string): string | undefined;
  children: HtmlNode[];
};

export type HtmlNode = HtmlElement | string;

/** Describes one node of a source: its text, its element, or undefined for a comment or the like. */
export type Describe<Source> = (
  node: Source,
) => string | (Omit<HtmlElement, "children"> & { children: Iterable<Source> }) | undefined;

/** Deep enough for 32 parents among a page's own wrappers, and shallow enough to walk by recursion. */
const MAX_DEPTH = 256;

/** Past `MAX_DEPTH`, elements follow each other instead of nesting, each around a piece of its own text. */
export function copyTree<Source>(root: Source, describe: Describe<Source>): HtmlElement {
  const top: HtmlElement = { tag: "", attribute: () => undefined, children: [] };
  const open = [{ element: top, rest: [root][Symbol.iterator]() as Iterator<Source> }];
  while (open.length > 0) {
    const { element, rest } = open.at(-1)!;
    const next = rest.next();
    if (next.done) {
      open.pop();
      continue;
    }
    const node = describe(next.value);
    const siblings = (open[MAX_DEPTH]?.element ?? element).children;
    if (typeof node === "object") {
      const copy = { tag: node.tag, attribute: node.attribute, children: [] };
      siblings.push(copy);
      open.push({ element: copy, rest: node.children[Symbol.iterator]() });
    } else if (node) {
      if (siblings === element.children || siblings.at(-1) === element) element.children.push(node);
      else siblings.push({ ...element, children: [node] });
    }
  }
  return top;
}

export function isElement(node: HtmlNode | undefined): node is HtmlElement {
  return typeof node === "object";
}

export function classesOf(element: HtmlElement): string[] {
  return element.attribute("class")?.split(/\s+/) ?? [];
}

export function textIn(node: HtmlNode): string {
  return isElement(node) ? node.children.map(textIn).join("") : node;
}

/** The first child that is not white space. */
export function firstContent(element: HtmlElement): HtmlNode | undefined {
  return element.children.find((child) => isElement(child) || child.trim() !== "");
}

/** An attribute that holds a whole number of up to nine digits. */
export function numberIn(element: HtmlElement, name: string): number | undefined {
  const value = element.attribute(name)?.trim() ?? "";
  return /^\d{1,9}$/.test(value) ? Number(value) : undefined;
}

export function tagSet(names: string): Set<string> {
  return new Set(names.split(/\s+/));
}
